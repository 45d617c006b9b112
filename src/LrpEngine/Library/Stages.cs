using System.Diagnostics;
using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Library;

/// <summary>
/// A search cools over its whole budget, and has its good plans late. With a target or a rule on stalling, the limits
/// are mere guards; so such a solve is a series of searches, each twice as long as the last and from its plan.
/// </summary>
/// <param name="whole">The settings for all stages together.</param>
internal sealed class Stages(Instance instance, SolveOptions options, SolveSettings whole)
{
    // The first search gets this part of the default time.
    private const double FirstShare = 1.0 / 16;

    // Or it gets steps: some for each customer, and some more, so that a tiny problem is searched too.
    private const double FirstStepsPerCustomer = 100;
    private const double FirstExtraSteps = 1000;

    // A rule in time is met this little before its end, as what is left would not pay for setting up a search.
    private const double StallSlack = 0.02;

    // A plan is better only if it saves more than rounding could.
    private const double LeastGain = 1e-9;

    // Far apart, so that the stages of nearby seeds do not share one.
    private const long SeedStride = 1_000_003;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly double timeLimit = whole.SecondsFor(instance);
    private readonly double patienceSeconds = options.NoImprovementTime?.TotalSeconds ?? double.PositiveInfinity;
    private readonly double patienceSteps = options.NoImprovementIterations ?? double.PositiveInfinity;
    private double stallsAtSeconds = double.PositiveInfinity;
    private double stallsAtSteps = double.PositiveInfinity;
    private double reportedCost = double.PositiveInfinity;
    private CheckedPlan? best;
    private long steps;

    private double Seconds => Stopwatch.GetElapsedTime(started).TotalSeconds;

    public SearchResult Solve(CancellationToken cancellation)
    {
        if (options is { TargetCost: null, NoImprovementTime: null, NoImprovementIterations: null })
            return instance.Solve(whole, cancellation);
        int stage = 0;
        while (true)
        {
            var result = instance.Solve(SettingsOf(stage), cancellation);
            Record(result);
            if (ReasonToStop(result) is { } reason)
                return result with { StopReason = reason, Iterations = steps };
            stage++;
        }
    }

    /// <summary>The last stage takes all that is left, so that none is shorter than the one before.</summary>
    private static double LengthOf(int stage, double first, double left)
    {
        double length = Math.ScaleB(first, stage);
        double withNext = 3 * length;
        return left >= withNext ? length : left;
    }

    private static bool IsBetter(double cost, double than) => cost < than * (1 - LeastGain);

    private SolveSettings SettingsOf(int stage)
    {
        double seconds = Math.Min(timeLimit, stallsAtSeconds) - Seconds;
        double iterations = Math.Min(whole.Iterations ?? double.PositiveInfinity, stallsAtSteps) - steps;
        bool countsSteps = whole.Iterations is not null || options.NoImprovementIterations is not null;
        if (countsSteps)
            iterations = LengthOf(stage, FirstExtraSteps + FirstStepsPerCustomer * instance.CustomerCount, iterations);
        else
            seconds = LengthOf(stage, FirstShare * instance.DefaultSeconds, seconds);
        return whole with
        {
            Seconds = seconds,
            Iterations = double.IsFinite(iterations) ? (long)iterations : null,
            Seed = unchecked(whole.Seed + stage * SeedStride),
            Start = best?.Source ?? whole.Start,
            Improved = ReportImproved,
            Found = ReportFound,
        };
    }

    private void Record(SearchResult result)
    {
        steps += result.Iterations;
        if (result.Plan is { } plan && (best is null || IsBetter(plan.Cost.Total, best.Cost.Total)))
        {
            stallsAtSeconds = Seconds + patienceSeconds;
            stallsAtSteps = steps + patienceSteps;
        }
        best = result.Plan;
    }

    /// <summary>Null if another stage follows.</summary>
    private StopReason? ReasonToStop(SearchResult result)
    {
        if (result.StopReason is not (StopReason.TimeLimit or StopReason.IterationLimit))
            return result.StopReason;

        // A search that has nothing to do takes no steps, and must still bring the end nearer.
        bool wasIdle = result is { Iterations: 0, StopReason: StopReason.IterationLimit };
        if (steps >= whole.Iterations || wasIdle)
            return StopReason.IterationLimit;
        bool isStalledInTime =
            double.IsFinite(stallsAtSeconds) && Seconds + StallSlack * patienceSeconds >= stallsAtSeconds;
        if (steps >= stallsAtSteps || isStalledInTime)
            return StopReason.NoImprovement;
        if (Seconds >= (1 - StallSlack) * timeLimit || instance.CustomerCount == 0)
            return StopReason.TimeLimit;
        return null;
    }

    /// <summary>The caller hears of one solve, whose steps only rise.</summary>
    private void ReportImproved(Improvement improvement) =>
        whole.Improved?.Invoke(improvement with { Iterations = steps + improvement.Iterations });

    /// <summary>The caller hears of one solve, whose best cost only falls.</summary>
    private void ReportFound(double cost, Func<CheckedPlan> plan)
    {
        if (!IsBetter(cost, reportedCost))
            return;
        reportedCost = cost;
        whole.Found?.Invoke(cost, plan);
    }
}
