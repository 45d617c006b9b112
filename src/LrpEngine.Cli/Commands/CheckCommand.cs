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
        var problem = input.Read(parsed, terminal);
        var plan = problem.Check(PlanSource.Read(parsed.GetRequiredValue(planFile), problem, input.Decoder(parsed)));
        var page = new Page(terminal.Output, terminal.OutputIsTerminal);
        PlanSummary.Print(page, new(problem, plan));
        return PlanSummary.PrintVerdict(page, plan, "The plan", int.MaxValue);
    }
}
