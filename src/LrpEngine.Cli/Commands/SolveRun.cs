using LrpEngine.Cli.Display;
using LrpEngine.Formats.Reports;
using LrpEngine.Library;
using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Cli.Commands;

/// <summary>What <c>lrp solve</c> does once its input is read: it searches, and writes and sums up the plan.</summary>
/// <param name="settings">Their time counts from the start of the process.</param>
internal sealed class SolveRun(Terminal terminal, string path, Solver solver, SolveSettings settings, Outputs outputs)
{
    /// <summary>Those that search: this machine's, or the cluster's.</summary>
    public required int Threads { get; init; }

    public required Overrun? Overrun { get; init; }

    public required RoadDrawing? Roads { get; init; }

    public required CancellationToken Cancellation { get; init; }

    /// <summary>Returns the exit code.</summary>
    public int Solve()
    {
        var result = Search(Remaining());
        if (ReportOf(result) is not { } report)
            return TimedSolve.ReportFailure(path, result, terminal);
        Finish(report);
        return ExitCode.Done;
    }

    /// <summary>Returns the exit code. Whatever befalls the bound, the plan is written.</summary>
    public int SolveWithBound(BoundedSearch bounded)
    {
        Report? report = null;
        try
        {
            var result = bounded.Solve(Remaining(), SearchAndSave, () => Remaining().Seconds, Cancellation);
            if (report is null)
                return TimedSolve.ReportFailure(path, result, terminal);
            report = report with { LowerBound = result.LowerBound };
            return ExitCode.Done;
        }
        finally
        {
            if (report is not null)
                Finish(report);
        }

        SearchResult SearchAndSave(SolveSettings budget)
        {
            var result = Search(budget);
            report = ReportOf(result);
            if (report is not null)
                Checkpoints.Save(outputs, report);
            return result;
        }
    }

    private SolveSettings Remaining() =>
        TimedSolve.Remaining(settings, solver.Instance, terminal.Seconds + outputs.SecondsFor(solver.Instance));

    private SearchResult Search(SolveSettings budget)
    {
        var result = SearchWithProgress(budget);
        Overrun?.Dispose();
        foreach (string caveat in result.Caveats)
            terminal.Error.WriteLine($"note: {caveat}");
        if (solver.Method.Rival is null)
            TimedSolve.WarnIfShort(solver.Instance, result, terminal.Seconds, Threads, terminal);
        return result;
    }

    private SearchResult SearchWithProgress(SolveSettings budget)
    {
        double started = terminal.Seconds;
        using var progress = new ProgressDisplay(terminal, solver.Instance, settings with { Threads = Threads });
        using var checkpoints = new Checkpoints(solver.Instance, outputs);
        double setUpSeconds = terminal.Seconds - started;
        var watched = budget with
        {
            Seconds = budget.Seconds - setUpSeconds,
            Found = checkpoints.Offer,
            Improved = OnImproved,
        };
        return solver.Solve(watched, Cancellation);

        void OnImproved(Improvement improvement)
        {
            Overrun?.Dispose();
            progress.Show(improvement);
        }
    }

    /// <summary>Null if there is no plan.</summary>
    private Report? ReportOf(SearchResult result)
    {
        if (result.Plan is not { } plan)
            return null;
        var report = Report.OfSearch(solver.Instance, plan, result, settings, solver.Method.Rival);
        return report with { Proof = solver.Method.IsExact ? Proof.Of(result) : null };
    }

    private void Finish(Report report)
    {
        if (Roads is not null)
        {
            // The server may keep it waiting, and the process may be killed meanwhile.
            Checkpoints.Save(outputs, report);
            report = Roads.Draw(report, Cancellation);
        }
        outputs.Write(report);
        var page = outputs.Page;
        PlanSummary.Print(page, report);
        string verb = report.Origin is { WasCancelled: true } ? "Interrupted after" : "Searched";
        page.Line($"{verb} {report.Origin?.Iterations:N0} steps in {terminal.Seconds:F2} s. {WhereThePlanIs()}");
    }

    private string WhereThePlanIs()
    {
        if (outputs.All.Count == 0)
            return "The plan is checked; --out FILE saves it.";
        if (outputs.Names.Length == 0)
            return "The plan is checked.";
        return $"The plan is checked, and saved as {outputs.Names}.";
    }
}
