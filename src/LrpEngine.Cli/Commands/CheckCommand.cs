using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Formats;

namespace LrpEngine.Cli.Commands;

internal sealed class CheckCommand : Command
{
    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly Argument<string> planFile = Commands.Options.PlanFile("PLAN");

    public CheckCommand(Terminal terminal)
        : base("check", "Prices a plan, and lists every rule that it breaks.")
    {
        this.terminal = terminal;
        input = new(this);
        Add(planFile);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var instance = input.Read(parsed, terminal);
        using var source = new PlanSource(parsed.GetRequiredValue(planFile), input.Decoder(parsed));
        var plan = instance.Check(source.Read(instance));
        NoteOptions(source.Scenario, instance.Scenario);
        var page = Page.OnOutput(terminal);
        PlanSummary.Print(page, new(instance, plan));
        return PlanSummary.PrintVerdict(page, plan, "The plan", mostRules: int.MaxValue);
    }

    private void NoteOptions(Scenario saved, Scenario given)
    {
        if (saved.Changes.Count == 0 || saved.Changes.SequenceEqual(given.Changes))
            return;
        string used = given.Changes.Count == 0 ? "without them" : "with those that are given here";
        terminal.Error.WriteLine($"note: the plan was solved with {Figure.Options(saved)}, and is checked {used}");
    }
}
