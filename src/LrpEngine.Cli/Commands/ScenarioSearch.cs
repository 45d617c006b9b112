using LrpEngine.Cli.Display;
using LrpEngine.Formats.Reports;
using LrpEngine.Library;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>Runs the searches of <c>lrp scenarios</c>, and tells of each plan and saves it as it comes.</summary>
internal sealed class ScenarioSearch(
    Terminal terminal,
    ProblemVariants variants,
    SolveSettings settings,
    ClusterUse? cluster
)
{
    private readonly HashSet<int> told = [];
    private bool hasWarned;

    public required PlanFolder? Folder { get; init; }

    /// <summary>After Ctrl-C or the loss of the cluster, the scenarios that are left have no plan.</summary>
    public Comparison Solve(ScenarioRun run)
    {
        using var interruption = new Interruption();
        int threads = cluster?.Await(null, interruption.Token) ?? settings.Threads;
        run.Solved = Record;
        return run.Solve(Search, interruption.Token);

        SearchResult Search(StatedScenario scenario, Instance problem)
        {
            double started = terminal.Seconds;
            var result = cluster?.Solve(problem, variants.TablesUnder(scenario), settings, interruption.Token)
                ?? problem.Solve(settings, interruption.Token);
            if (!hasWarned)
                hasWarned = TimedSolve.WarnIfShort(problem, result, terminal.Seconds - started, threads, terminal);
            return result;
        }
    }

    private void Record(int index, ScenarioPlan side)
    {
        string outcome = side.Plan is null ? side.Outcome : Figure.Money(side.Plan.Cost.Total);
        string origin = told.Add(index) ? "" : ", with a plan that was found for another scenario";
        terminal.Error.WriteLine($"{Quote.Printable(side.Name)}: {outcome}{origin}");
        if (side.Plan is not { } plan)
        {
            Folder?.NoteStale(index);
            return;
        }
        var report = side.Result is { } result
            ? Report.OfSearch(side.Problem, plan, result, settings)
            : new(side.Problem, plan);
        Folder?.Save(index, report);
    }
}
