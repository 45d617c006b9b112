using System.Diagnostics;
using System.Globalization;
using LrpEngine.Modelling;
using LrpEngine.Modelling.Bounds;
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

    public Instance Instance { get; }

    private TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    public static SolveResult Run(
        Problem problem,
        IProgress<SolveProgress>? progress,
        Func<SolveCall, SearchResult> solve
    )
    {
        var callers = CultureInfo.CurrentCulture;
        return Invariant.Run(() =>
        {
            var call = new SolveCall(
                problem,
                progress is null ? null : found => Invariant.In(callers, () => progress.Report(found))
            );
            return call.Present(solve(call));
        });
    }

    /// <summary>A solve would hold a thread of the shared pool for far too long.</summary>
    public static Task<SolveResult> OnOwnThread(Func<SolveResult> solve) =>
        Task.Factory.StartNew(solve, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>The engine's settings, with what is left of the time.</summary>
    public SolveSettings Settings(SolveOptions options) =>
        new()
        {
            Seconds = Left(options.TimeLimit?.TotalSeconds),
            Iterations = options.IterationLimit,
            TargetCost = options.TargetCost,
            Threads = options.Threads,
            Seed = options.Seed,
            Search = options.Search,
            Start = options.Start is { } start ? PlanMapping.ToStated(start) : null,
            Operators = options.Operators,
            Profile = options.RecordProfile ? new() : null,
            Improved = improvement => iterations = improvement.Iterations,
            Found = report is null
                ? null
                : (cost, plan) =>
                    report(new(cost, Elapsed, iterations, () => Invariant.Run(() => PlanMapping.FromChecked(plan())))),
        };

    public SearchResult Search(SolveOptions options, CancellationToken cancellation)
    {
        OperatorFit.Require(options.Operators, Instance);
        if (options.FindLowerBound && LowerBound.Refusal(Instance, "") is { } refusal)
            throw refusal;
        if (options is { FindLowerBound: true, TimeLimit: null, IterationLimit: null })
            options = options with { TimeLimit = Elapsed + TimeSpan.FromSeconds(LowerBound.DefaultSeconds(Instance)) };

        var settings = Settings(options);
        var result = new Stages(Instance, options).Solve(
            options.FindLowerBound ? LowerBound.LeavingTime(settings) : settings,
            cancellation
        );
        if (options.FindLowerBound && result.Plan is { } plan)
            result = result.WithBound(
                LowerBound.Of(Instance, plan, Left(options.TimeLimit?.TotalSeconds), options.Threads, cancellation)
            );
        if (ShortSearch.SecondsWanted(Instance, result, Elapsed.TotalSeconds, options.Threads) is { } wanted)
        {
            string cause = $"{ShortSearch.Cause(Instance, result)}; a TimeLimit of {wanted} s would do";
            warnings.Add(new(DiagnosticCode.Suspicious, "", default, cause) { Severity = Severity.Warning });
        }

        return result with
        {
            Profile = settings.Profile,
        };
    }

    private static IEnumerable<ProfileEntry> Entries(IEnumerable<(string Name, Search.Activity Activity)> activities) =>
        activities.Select(each => new ProfileEntry
        {
            Name = each.Name,
            Evaluations = each.Activity.Evaluations,
            Time = TimeSpan.FromSeconds(each.Activity.Seconds),
            Accepted = each.Activity.Accepted,
            Gain = each.Activity.Gain,
        });

    private double? Left(double? seconds) => seconds - Elapsed.TotalSeconds - CopySecondsPerStop * Instance.PlanSize;

    private SolveResult Present(SearchResult result)
    {
        var code = result.Status == SolveStatus.Infeasible ? DiagnosticCode.Infeasible : DiagnosticCode.NotFound;
        return new()
        {
            Status = result.Status,
            StopReason = result.StopReason,
            Plan = result.Plan is { } plan ? PlanMapping.FromChecked(plan) : null,
            LowerBound = result.LowerBound,
            VisitCap = result.VisitCap,
            Diagnostics =
            [
                .. result.Reasons.Select(reason => new Diagnostic(code, "", PlaceOf(reason), reason.Text)),
                .. result.Caveats.Select(text => new Diagnostic(DiagnosticCode.NoProof, "", default, text)
                {
                    Severity = Severity.Note,
                }),
                .. tables.Diagnostics.Notes,
                .. warnings,
            ],
            Iterations = result.Iterations,
            Profile = result.Profile is not { } profile
                ? null
                : new()
                {
                    Operators = [.. Entries(profile.Operators)],
                    Phases = [.. Entries(profile.Phases)],
                    BytesAllocatedInChains = profile.BytesAllocatedInChains,
                },
            Elapsed = Elapsed,
        };
    }

    private Place PlaceOf(Reason reason)
    {
        if (reason.Table is null)
            return new(Field: reason.Field);
        var table = tables[reason.Table];
        var keys = Array.ConvertAll(table.Schema.Keys, table.Texts);
        int row = Enumerable
            .Range(0, table.Rows)
            .FirstOrDefault(row => keys.Zip(reason.Keys).All(key => key.First[row] == key.Second), -1);
        return new(reason.Table, row + 1, reason.Field);
    }
}
