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
        var stated = PlanSource.Read(parsed.GetRequiredValue(planFile), instance, input.Decoder(parsed));
        var plan = instance.Check(stated);
        var page = Page.OnOutput(terminal);
        PlanSummary.Print(page, new(instance, plan));
        return PlanSummary.PrintVerdict(page, plan, "The plan", mostRules: int.MaxValue);
    }
}
