using System.Diagnostics;
using System.Globalization;
using LrpEngine.Modelling;
using LrpEngine.Models;
using LrpEngine.Tables;

namespace LrpEngine.Library;

/// <summary>
/// One call of a solve through the library: from the caller's problem to the engine's, and from the engine's result
/// back.
/// </summary>
internal sealed class SolveCall
{
    // Set aside from the time for copying the plan.
    private const double CopySecondsPerStop = 0.1e-6;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Action<SolveProgress>? report;
    private readonly ProblemTables tables;
    private readonly List<Diagnostic> warnings = [];
    private long iterations;

    private SolveCall(Problem problem, Action<SolveProgress>? report)
    {
        this.report = report;
        tables = ProblemMapping.ToTables(problem);
        Instance = ModelCatalog.Bind(tables);
    }

    /// <summary>For a problem that is bound already.</summary>
    public SolveCall(ProblemTables tables, Instance instance, Action<SolveProgress>? report)
    {
        this.report = report;
        this.tables = tables;
        Instance = instance;
    }

    public Instance Instance { get; }

    private TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    public static SolveResult Run(
        Problem problem,
        IProgress<SolveProgress>? progress,
        Func<SolveCall, SearchResult> solve
    )
    {
        var report = InCallersCulture(progress);
        return Invariant.Run(() =>
        {
            var call = new SolveCall(problem, report);
            return call.Present(solve(call));
        });
    }

    /// <summary>To be called before the culture is changed.</summary>
    public static Action<SolveProgress>? InCallersCulture(IProgress<SolveProgress>? progress)
    {
        var culture = CultureInfo.CurrentCulture;
        return progress is null ? null : found => Invariant.In(culture, () => progress.Report(found));
    }

    /// <summary>A solve would hold a thread of the shared pool for far too long.</summary>
    public static Task<T> OnOwnThread<T>(Func<T> solve) =>
        Task.Factory.StartNew(solve, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>The engine's settings, with what is left of the time.</summary>
    public SolveSettings Settings(SolveOptions options) =>
        new()
        {
            Seconds = SecondsLeft(options),
            Iterations = options.IterationLimit,
            TargetCost = options.TargetCost,
            Threads = options.Threads,
            Lanes = options.Lanes,
            Seed = options.Seed,
            Search = options.Search,
            Start = options.Start is { } start ? PlanMapping.ToStated(start) : null,
            Operators = options.Operators,
            Profile = options.RecordProfile ? new() : null,
            Improved = improvement => iterations = improvement.Iterations,
            Found = report is null ? null : ReportFound,
        };

    public SearchResult Search(SolveOptions options, CancellationToken cancellation)
    {
        OperatorFit.Require(options.Operators, Instance);
        var bounded = options.FindLowerBound ? new BoundedSearch(Instance, "") : null;
        if (bounded is not null && options is { TimeLimit: null, IterationLimit: null })
            options = options with { TimeLimit = Elapsed + TimeSpan.FromSeconds(bounded.DefaultSeconds) };

        var settings = Settings(options);
        SearchResult SearchInStages(SolveSettings budget) => new Stages(Instance, options, budget).Solve(cancellation);
        var result = bounded is null
            ? SearchInStages(settings)
            : bounded.Solve(settings, SearchInStages, () => SecondsLeft(options), cancellation);
        WarnIfShort(result, options.Threads);
        return result with { Profile = settings.Profile?.Finish() };
    }

    /// <summary>Counted from 1; 0 if no row has those keys.</summary>
    private static int RowWithKeys(Table table, IEnumerable<string> keys)
    {
        var columns = Array.ConvertAll(table.Schema.Keys, table.Texts);
        for (int row = 0; row < table.Rows; row++)
        {
            if (keys.Zip(columns).All(pair => pair.Second[row] == pair.First))
                return row + 1;
        }
        return 0;
    }

    private double? SecondsLeft(SolveOptions options) =>
        options.TimeLimit?.TotalSeconds - Elapsed.TotalSeconds - CopySecondsPerStop * Instance.PlanSize;

    private void ReportFound(double cost, Func<CheckedPlan> plan)
    {
        Plan Present() => Invariant.Run(() => PlanMapping.FromChecked(plan(), Instance.Scenario));
        report?.Invoke(new(cost, Elapsed, iterations, Present));
    }

    private void WarnIfShort(SearchResult result, int threads)
    {
        if (ShortSearch.SecondsWanted(Instance, result, Elapsed.TotalSeconds, threads) is not { } wanted)
            return;
        string cause = $"{ShortSearch.Cause(Instance, result)}; a TimeLimit of {wanted} s would do";
        warnings.Add(new(DiagnosticCode.Suspicious, "", default, cause) { Severity = Severity.Warning });
    }

    private SolveResult Present(SearchResult result) =>
        new()
        {
            Status = result.Status,
            StopReason = result.StopReason,
            Plan = result.Plan is { } plan ? PlanMapping.FromChecked(plan, Instance.Scenario) : null,
            LowerBound = result.LowerBound,
            VisitCap = result.VisitCap,
            Diagnostics = DiagnosticsOf(result),
            Iterations = result.Iterations,
            Profile = result.Profile,
            Elapsed = Elapsed,
        };

    private List<Diagnostic> DiagnosticsOf(SearchResult result)
    {
        var code = result.Status == SolveStatus.Infeasible ? DiagnosticCode.Infeasible : DiagnosticCode.NotFound;
        List<Diagnostic> found = [];
        foreach (var reason in result.Reasons)
            found.Add(new(code, "", PlaceOf(reason), reason.Text));
        foreach (string caveat in result.Caveats)
            found.Add(new(DiagnosticCode.NoProof, "", default, caveat) { Severity = Severity.Note });
        if (result.Plan is { } plan && EstimatedLegs.Describe(Instance, plan) is { } estimates)
            found.Add(new(DiagnosticCode.Estimated, "", default, estimates) { Severity = Severity.Note });
        return [.. found, .. tables.Diagnostics.Notes, .. warnings];
    }

    private Place PlaceOf(Reason reason) =>
        reason.Table is null
            ? new(Field: reason.Field)
            : new(reason.Table, RowWithKeys(tables[reason.Table], reason.Keys), reason.Field);
}
