using System.Diagnostics;
using LrpEngine.Baselines;
using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Studies;

/// <summary>One method's checked cost on one problem, on one thread.</summary>
internal sealed record Trial(double Cost, double Seconds)
{
    public const string Engine = "engine";

    /// <summary>A budget in steps, so that the cost repeats. A published method stops by its own rule.</summary>
    public static Trial Of(string method, Instance instance, long steps, long seed = 1) =>
        Of(
            method,
            instance,
            new SolveSettings
            {
                Iterations = steps,
                Threads = 1,
                Seed = seed,
            }
        );

    public static Trial Within(string method, Instance instance, double seconds) =>
        Of(method, instance, new SolveSettings { Seconds = seconds, Threads = 1 });

    /// <summary>Runs one case on each core at a time.</summary>
    public static TResult[] ForAll<TCase, TResult>(IEnumerable<TCase> cases, Func<TCase, TResult> run)
    {
        TCase[] listed = [.. cases];
        using var workers = new WorkerPool(Environment.ProcessorCount);
        return workers.Map(listed.Length, (_, i) => run(listed[i]));
    }

    /// <summary>How far a cost is above another, as "+1.25%".</summary>
    public static string Above(double cost, double reference) => Above(cost / reference);

    public static string Above(double ratio)
    {
        double percent = Math.Round(100 * (ratio - 1), 2);
        return percent == 0 ? "0%" : $"{percent:+0.00;−0.00}%";
    }

    private static Trial Of(string method, Instance instance, SolveSettings settings)
    {
        long start = Stopwatch.GetTimestamp();
        var rival = Method.Find(method, instance.Model);
        var result = rival is null ? instance.Solve(settings) : rival.Solve(instance, settings, default);
        var plan = result.Plan ?? throw new InvalidOperationException($"{method} found no plan for {instance.Name}.");
        return new(plan.Cost.Total, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
