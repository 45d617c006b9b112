using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Formats;
using LrpEngine.Formats.Reports;

namespace LrpEngine.Cli.Commands;

internal sealed class ReportCommand : Command
{
    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly Argument<string> planFile = Commands.Options.PlanFile("PLAN");
    private readonly Option<string[]> output = Outputs.Option("the plan", Outputs.PlanForms);

    public ReportCommand(Terminal terminal)
        : base("report", "Writes a saved plan as a page, a workbook or another form.")
    {
        this.terminal = terminal;
        Add(output);
        input = new(this);
        Add(planFile);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        string planPath = parsed.GetRequiredValue(planFile);
        using var outputs = Outputs.ForPlan(terminal, parsed.GetValue(output), input.PathOf(parsed), planPath);
        var problem = input.Read(parsed, terminal);
        outputs.Require(problem);
        var saved = PlanSource.Read(planPath, problem, input.Decoder(parsed));
        var report = Report.OfSaved(problem, saved);
        var page = outputs.Page;
        if (saved.Cost is { } stated && Math.Abs(stated - report.Plan.Cost.Total) > 1e-6 * stated)
            terminal.Error.WriteLine(
                $"note: the plan states a cost of {Figure.Money(stated, stated)}; the report has what it costs with these data and options"
            );
        if (double.IsFinite(report.Plan.Cost.Total))
            outputs.Write(report);
        PlanSummary.Print(page, report);
        int exit = PlanSummary.PrintVerdict(page, report.Plan, "The plan");
        if (outputs.All.Count == 0)
            page.Line($"--out FILE writes it; the name ends in {Outputs.PlanForms}.");
        else if (outputs.Names.Length > 0 && double.IsFinite(report.Plan.Cost.Total))
            page.Line($"Saved as {outputs.Names}.");
        return exit;
    }
}
