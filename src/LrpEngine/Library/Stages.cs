using System.Diagnostics;
using LrpEngine.Modelling;

namespace LrpEngine.Library;

/// <summary>
/// A search cools over its whole budget, and has its good plans late. With a target or a rule on stalling, the limits
/// are mere guards; so such a solve is a series of searches, each twice as long as the last and from its plan.
/// </summary>
internal sealed class Stages(Instance problem, SolveOptions options)
{
    // The first search gets this part of the default time, or these steps for each customer.
    private const double FirstShare = 1.0 / 16;
    private const double FirstSteps = 100;

    // A rule in time is met this little before its end, as what is left would not pay for setting up a search.
    private const double StallSlack = 0.02;

    private readonly long started = Stopwatch.GetTimestamp();
    private double reported = double.PositiveInfinity;
    private long steps;

    private double Seconds => Stopwatch.GetElapsedTime(started).TotalSeconds;

    public SearchResult Solve(SolveSettings whole, CancellationToken cancellation)
    {
        if (options is { TargetCost: null, NoImprovementTime: null, NoImprovementIterations: null })
            return problem.Solve(whole, cancellation);
        double limit = whole.SecondsFor(problem);
        double patience = options.NoImprovementTime?.TotalSeconds ?? double.PositiveInfinity;
        double stallsAt = double.PositiveInfinity;
        double stallsAfter = double.PositiveInfinity;
        var best = (CheckedPlan?)null;
        for (int stage = 0; ; stage++)
        {
            double seconds = Math.Min(limit, stallsAt) - Seconds;
            double iterations = Math.Min(whole.Iterations ?? double.PositiveInfinity, stallsAfter) - steps;
            if ((whole.Iterations ?? options.NoImprovementIterations) is null)
                seconds = Grown(FirstShare * problem.DefaultSeconds, stage, seconds);
            else
                iterations = Grown(FirstSteps * (10 + problem.CustomerCount), stage, iterations);
            var result = problem.Solve(
                Watched(whole) with
                {
                    Seconds = seconds,
                    Iterations = double.IsFinite(iterations) ? (long)iterations : null,
                    Seed = unchecked(whole.Seed + stage * 1_000_003L),
                    Start = best?.Source ?? whole.Start,
                },
                cancellation
            );

            // A search that has nothing to do takes no steps, and must still bring the end nearer.
            bool wasIdle = result is { Iterations: 0, StopReason: StopReason.IterationLimit };
            steps += result.Iterations;
            if (result.Plan is { } plan && !(plan.Cost.Total >= best?.Cost.Total * (1 - 1e-9)))
            {
                stallsAt = Seconds + patience;
                stallsAfter = steps + (options.NoImprovementIterations ?? double.PositiveInfinity);
            }
            best = result.Plan;
            StopReason? reason =
                result.StopReason is not (StopReason.TimeLimit or StopReason.IterationLimit) ? result.StopReason
                : steps >= whole.Iterations || wasIdle ? StopReason.IterationLimit
                : steps >= stallsAfter || (double.IsFinite(stallsAt) && Seconds + StallSlack * patience >= stallsAt)
                    ? StopReason.NoImprovement
                : Seconds >= (1 - StallSlack) * limit || problem.CustomerCount == 0 ? StopReason.TimeLimit
                : null;
            if (reason is { } met)
                return result with { StopReason = met, Iterations = steps };
        }
    }

    /// <summary>The last stage takes all that is left, so that none is shorter than the one before.</summary>
    private static double Grown(double first, int stage, double left) =>
        Math.ScaleB(first, stage) is var wanted && left >= 3 * wanted ? wanted : left;

    /// <summary>The caller hears of one solve, whose best cost only falls.</summary>
    private SolveSettings Watched(SolveSettings whole) =>
        whole with
        {
            Improved = improvement =>
                whole.Improved?.Invoke(improvement with { Iterations = steps + improvement.Iterations }),
            Found = (cost, plan) =>
            {
                if (cost < reported * (1 - 1e-9))
                    whole.Found?.Invoke(reported = cost, plan);
            },
        };
}
