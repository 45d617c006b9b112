using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Formats;
using LrpEngine.Modelling;

namespace LrpEngine.Cli.Commands;

internal sealed class CompareCommand : Command
{
    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly Argument<string> first = Commands.Options.PlanFile("BEFORE");
    private readonly Argument<string> second = Commands.Options.PlanFile("AFTER");

    public CompareCommand(Terminal terminal)
        : base("compare", "Shows what changes from one plan to another, and what it saves.")
    {
        this.terminal = terminal;
        input = new(this);
        Add(first);
        Add(second);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        // A redesign frees the customers that the file ties to today's depots, and that is the point of comparing.
        var tables = input.ReadTables(parsed);
        new SiteChanges(tables).Free(_ => true);
        var instance = ProblemInput.Bind(tables, terminal);
        var decoder = input.Decoder(parsed);
        var before = ReadPlan(parsed.GetRequiredValue(first), instance, decoder);
        var after = ReadPlan(parsed.GetRequiredValue(second), instance, decoder);
        return new ComparisonSummary(Page.OnOutput(terminal), before, after).Print();
    }

    /// <summary>The cost that it states is dropped, as it may come from other data.</summary>
    private static CheckedPlan ReadPlan(string path, Instance instance, TextDecoder decoder) =>
        instance.Check(new PlanSource(path, decoder).Read(instance) with { Cost = null });
}
