using LrpEngine.Formats.Bench;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>
/// Runs the cases of a benchmark that its results folder does not have yet, and saves the results after each.
/// </summary>
internal sealed class Bench(Terminal terminal, BenchSet set, BenchResults results, bool keepsPlans, ClusterUse? cluster)
{
    /// <summary>
    /// Ends the name of a search in a cluster, so that its runs are not taken for local ones. Their threads are 0, as
    /// workers come and go.
    /// </summary>
    public const string InCluster = "-cluster";

    // Nearer than this, a plan differs from a best-known cost only by how that was rounded.
    private const double RecordGapPercent = -0.01;

    // A file that a search has refused is not tried with it again.
    private readonly HashSet<(string File, string Search)> refused = [];

    /// <summary>Returns the exit code.</summary>
    public int Run(List<BenchCase> wanted)
    {
        var cases = wanted.ConvertAll(set.WithFolder);
        var runs = results.ReadRuns().ConvertAll(set.Refreshed);
        var waiting = cases.Except(runs.Select(run => run.Case)).ToList();
        results.Save(runs);
        int done = cases.Count - waiting.Count;
        if (done > 0)
            terminal.Error.WriteLine(
                $"{Quote.Printable(results.Folder)} already has {done} of the {cases.Count} runs."
            );

        using var interruption = new Interruption();
        cluster?.Await(null, interruption.Token);
        RunAll(waiting, runs, interruption.Token);
        var asked = runs.IntersectBy(cases, run => run.Case).ToList();
        PrintSummary(asked, cases.Count, IsStopped(interruption.Token));
        return ExitCodeOf(asked);
    }

    private static SolveSettings SettingsOf(BenchCase benchCase, bool isInCluster) =>
        new()
        {
            Seconds = benchCase.Time,
            Threads = isInCluster ? SolveOptions.AllCores : benchCase.Threads,
            Seed = benchCase.Seed,
            Search = SearchOptions.KindOf(benchCase.Search.Replace(InCluster, "")),
        };

    private bool IsStopped(CancellationToken cancellation) =>
        cancellation.IsCancellationRequested || cluster is { IsLost: true };

    private void RunAll(List<BenchCase> waiting, List<BenchRun> runs, CancellationToken cancellation)
    {
        foreach (var benchCase in waiting)
        {
            if (refused.Contains((benchCase.File, benchCase.Search)))
                continue;
            if (RunCase(benchCase, cancellation) is { } run)
                runs.Add(run);
            else if (IsStopped(cancellation))
                return;
            else
                refused.Add((benchCase.File, benchCase.Search));
            results.Save(runs);
        }
    }

    /// <summary>Null if the file cannot be read or run, or the run was interrupted.</summary>
    private BenchRun? RunCase(BenchCase benchCase, CancellationToken cancellation)
    {
        // A run is charged for reading its file, but not for the garbage of the run before.
        GC.Collect();
        double start = terminal.Seconds;
        var settings = SettingsOf(benchCase, isInCluster: cluster is not null);
        Solver solver;
        SearchResult result;
        try
        {
            solver = ReadProblem(benchCase);
            var remaining = TimedSolve.Remaining(settings, solver.Instance, terminal.Seconds - start);
            result = solver.Solve(remaining, cancellation);
        }
        catch (InvalidInputException invalid)
        {
            // A file that is refused does not end the benchmark.
            terminal.Report(invalid);
            return null;
        }
        if (result.WasCancelled || cluster is { GotNoResult: true })
            return null;

        double? bestKnown = set.BestKnownOf(benchCase);
        var run = new BenchRun(
            benchCase,
            result.Plan?.Cost.Total,
            bestKnown,
            terminal.Seconds - start,
            result.Iterations
        );
        PrintRun(run);
        if (result.Plan is { } plan && (keepsPlans || run.GapPercent < RecordGapPercent))
        {
            results.SavePlan(
                benchCase,
                new(solver.Instance, plan) { Origin = new(settings, solver.Method.Rival, result.Iterations, false) }
            );
        }
        return run;
    }

    private Solver ReadProblem(BenchCase benchCase)
    {
        var tables = set.ReadTables(benchCase);
        var instance = ProblemInput.Bind(tables, terminal);

        // A case's search is either a method, or a kind of the engine's chains.
        string? method = MethodChoice.IsKnown(benchCase.Search) ? benchCase.Search : null;
        return new(instance, tables, new MethodChoice(method, set.PathOf(benchCase), instance), cluster);
    }

    private void PrintRun(BenchRun run)
    {
        var (file, time, _, search, seed) = run.Case;
        terminal.Error.WriteLine($"{Quote.Printable(file)}, {time} s, {search}, seed {seed}: {OutcomeOf(run)}");
    }

    private string OutcomeOf(BenchRun run)
    {
        if (run.Cost is not { } cost)
            return "no plan";
        if (run.GapPercent is { } gap)
            return $"{cost:0.##}, gap {gap:F3}%";
        return set.HasBestKnown ? $"{cost:0.##}, no best-known cost" : $"{cost:0.##}";
    }

    private void PrintSummary(List<BenchRun> runs, int cases, bool wasStopped)
    {
        var report = new BenchReport(runs);
        terminal.Output.Write($"{report.FilesAsMarkdown()}\n{report.MeansAsMarkdown()}");
        if (wasStopped)
            terminal.Error.WriteLine($"Interrupted after {runs.Count} of {cases} runs. The same command resumes.");
        int refusedFiles = refused.DistinctBy(each => each.File).Count();
        if (refusedFiles > 0)
            terminal.Error.WriteLine($"Files that could not be read or run, and are left out: {refusedFiles}.");
    }

    private int ExitCodeOf(List<BenchRun> runs)
    {
        if (cluster is { IsLost: true })
            return ExitCode.ClusterLost;
        if (refused.Count > 0)
            return ExitCode.BadInput;
        return runs.Exists(run => run.Cost is null) ? ExitCode.NotFound : ExitCode.Done;
    }
}
