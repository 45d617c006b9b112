using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Formats;
using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;

namespace LrpEngine.Cli.Commands;

internal sealed class ReportCommand : Command
{
    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly SavedOptions savedOptions;
    private readonly OsrmOptions osrm;
    private readonly Argument<string> planFile = Commands.Options.PlanFile("PLAN");
    private readonly Option<string[]> output = Outputs.Option("the plan", Outputs.PlanForms);

    public ReportCommand(Terminal terminal)
        : base("report", "Writes a saved plan as a page, a workbook or another form.")
    {
        this.terminal = terminal;
        Add(output);
        input = new(this);
        savedOptions = new(this, input);
        osrm = new(this);
        Add(planFile);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        string planPath = parsed.GetRequiredValue(planFile);
        var server = osrm.Read(parsed);
        using var outputs = Outputs.ForPlan(terminal, parsed.GetValue(output), input.PathOf(parsed), planPath);
        using var source = new PlanSource(planPath, input.Decoder(parsed));
        var instance = savedOptions.ProblemsOf([source], parsed, terminal)[0];
        if (savedOptions.AreUsed(parsed) && instance.Scenario.Changes.Count > 0)
            terminal.Error.WriteLine(
                $"note: the plan is priced as it was solved, with {Figure.Options(instance.Scenario)}"
            );
        outputs.Require(instance);
        var roads = RoadDrawing.For(server, instance, outputs, terminal);
        var saved = source.Read(instance);
        var report = Report.OfSaved(instance, saved);
        double cost = report.Plan.Cost.Total;
        if (saved.Cost is { } stated && !PlanChecker.IsSameCost(stated, cost))
        {
            terminal.Error.WriteLine(
                $"note: the plan states a cost of {Figure.Money(stated)}; "
                    + "the report has what it costs with these data and options"
            );
        }
        bool canBeWritten = double.IsFinite(cost);
        if (canBeWritten)
            outputs.Write(roads?.Draw(report, CancellationToken.None) ?? report);

        var page = outputs.Page;
        PlanSummary.Print(page, report);
        int exit = PlanSummary.PrintVerdict(page, report.Plan, "The plan");
        if (outputs.All.Count == 0)
            page.Line($"--out FILE writes it; the name ends in {Outputs.PlanForms}.");
        else if (outputs.Names.Length > 0 && canBeWritten)
            page.Line($"Saved as {outputs.Names}.");
        return exit == ExitCode.Done && roads is { HasFailed: true } ? ExitCode.NoRoads : exit;
    }
}
