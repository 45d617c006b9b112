using System.Text;
using LrpEngine.Formats;
using LrpEngine.Formats.Bench;
using LrpEngine.Formats.Json;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>
/// Runs the cases of a benchmark that its results folder does not have yet, and saves the results after each.
/// </summary>
internal sealed class Bench(
    Terminal terminal,
    string problems,
    string? bestKnownPath,
    string results,
    bool keepsPlans,
    ClusterUse? cluster,
    TextDecoder decoder
)
{
    /// <summary>
    /// Ends the name of a search in a cluster, so that its runs are not taken for local ones. Their threads are 0, as
    /// workers come and go.
    /// </summary>
    public const string InCluster = "-cluster";

    // Nearer than this, a plan differs from a best-known cost only by how that was rounded.
    private const double RecordGapPercent = -0.01;

    private readonly BestKnownCosts? bestKnown = bestKnownPath is null
        ? null
        : BestKnownCosts.Read(bestKnownPath, decoder);

    // Files are named with their folder, so that several sets can share one results folder.
    private readonly string set = new DirectoryInfo(problems).Name;

    public int Run(List<BenchCase> wanted)
    {
        var cases = wanted.ConvertAll(each => each with { File = $"{set}/{each.File}" });
        var runs = BenchLog
            .Read(Path.Join(results, "runs.csv"))
            .ConvertAll(run =>
                run.Case.File.StartsWith($"{set}/", StringComparison.Ordinal) && bestKnown is not null
                    ? run with
                    {
                        BestKnown = bestKnown.Of(PathOf(run.Case)),
                    }
                    : run
            );
        var waiting = cases.Except(runs.Select(run => run.Case)).ToList();
        Save(runs);
        if (waiting.Count < cases.Count)
            terminal.Error.WriteLine(
                $"{Quote.Printable(results)} already has {cases.Count - waiting.Count} of the {cases.Count} runs."
            );

        using var interruption = new Interruption();
        cluster?.Await(null, interruption.Token);
        HashSet<(string File, string Search)> unreadable = [];
        foreach (var each in waiting.Where(each => !unreadable.Contains((each.File, each.Search))))
        {
            if (RunCase(each, interruption.Token) is { } run)
                runs.Add(run);
            else if (IsStopped())
                break;
            else
                unreadable.Add((each.File, each.Search));
            Save(runs);
        }
        var asked = runs.IntersectBy(cases, run => run.Case).ToList();
        var report = new BenchReport(asked);
        terminal.Output.Write($"{report.FilesAsMarkdown()}\n{report.MeansAsMarkdown()}");
        if (IsStopped())
            terminal.Error.WriteLine(
                $"Interrupted after {asked.Count} of {cases.Count} runs. The same command resumes."
            );
        if (unreadable.Count > 0)
            terminal.Error.WriteLine(
                $"Files that could not be read or run, and are left out: {unreadable.DistinctBy(each => each.File).Count()}."
            );
        return cluster is { IsLost: true } ? ExitCode.ClusterLost
            : unreadable.Count > 0 ? ExitCode.BadInput
            : asked.Exists(run => run.Cost is null) ? ExitCode.NotFound
            : ExitCode.Done;

        bool IsStopped() => interruption.Token.IsCancellationRequested || cluster is { IsLost: true };
    }

    /// <summary>Null if the file cannot be read or run, or the run was interrupted.</summary>
    private BenchRun? RunCase(BenchCase each, CancellationToken cancellation)
    {
        // A run is charged for reading its file, but not for the garbage of the run before.
        GC.Collect();
        double start = terminal.Seconds;
        if (Refusing(() => Read(each)) is not var (problem, method, tables))
            return null;
        var kind = SearchOptions.KindOf(each.Search.Replace(InCluster, ""));
        int threads = cluster is null ? each.Threads : SearchOptions.AllCores;
        var options = new SolveSettings
        {
            Seconds = each.Time,
            Threads = threads,
            Seed = each.Seed,
            Search = kind,
        };
        var remaining = TimedSolve.Remaining(options, problem, terminal.Seconds - start);
        var result = Refusing(() =>
            cluster is not null && tables is not null
                ? cluster.Solve(problem, tables, remaining, cancellation)
                : method.Solve(remaining, cancellation)
        );
        if (result is null || result.WasCancelled || cluster is { WasInVain: true })
            return null;

        var run = new BenchRun(
            each,
            result.Plan?.Cost.Total,
            bestKnown?.Of(PathOf(each)),
            terminal.Seconds - start,
            result.Iterations
        );
        string outcome = run.Cost is null
            ? "no plan"
            : $"{run.Cost:0.##}{(run.GapPercent is { } gap ? $", gap {gap:F3}%" : bestKnown is null ? "" : ", no best-known cost")}";
        terminal.Error.WriteLine(
            $"{Quote.Printable(each.File)}, {each.Time} s, {each.Search}, seed {each.Seed}: {outcome}"
        );
        if (result.Plan is { } plan && (keepsPlans || run.GapPercent < RecordGapPercent))
        {
            string name = $"{each.File}.{each.Time}s.{each.Threads}t.{each.Search}.{each.Seed}.plan.json";
            Write(Path.Join("plans", name), stream =>
                PlanWriter.Write(
                    stream,
                    new(problem, plan) { Origin = new(options, method.Rival, result.Iterations, false) }
                )
            );
        }
        return run;
    }

    private Input Read(BenchCase each)
    {
        var tables = ProblemSource.ReadTables(PathOf(each), decoder);
        var problem = ProblemInput.Bind(tables, terminal);
        return new(
            problem,
            new(MethodChoice.IsKnown(each.Search) ? each.Search : null, PathOf(each), problem),
            cluster is null ? null : tables
        );
    }

    /// <summary>A file that is refused does not end the benchmark.</summary>
    private T? Refusing<T>(Func<T> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (InvalidInputException invalid)
        {
            terminal.Report(invalid);
            return null;
        }
    }

    private string PathOf(BenchCase each) => Path.Join(problems, each.File[(set.Length + 1)..]);

    private void Save(List<BenchRun> runs)
    {
        var report = new BenchReport(runs);
        (string Name, string Text)[] files =
        [
            ("runs.csv", BenchLog.Format(runs)),
            ("means.csv", report.MeansAsCsv()),
            ("gaps.md", $"{report.MeansAsMarkdown()}\n{report.FilesAsMarkdown()}"),
        ];
        foreach (var (name, text) in files)
            Write(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
    }

    private void Write(string name, Action<Stream> write)
    {
        string path = Path.Join(results, name);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? results);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(results, $"cannot be made a folder for the results: {failure.Message}");
        }
        using var file = OutputFile.Claim(path, bestKnownPath ?? "");
        file.Write(write);
    }

    /// <param name="Tables">Kept only for a cluster.</param>
    private sealed record Input(Instance Problem, MethodChoice Method, ProblemTables? Tables);
}
