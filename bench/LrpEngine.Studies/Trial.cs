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
    public static Trial Of(string method, Instance problem, long steps, long seed = 1) =>
        Of(
            method,
            problem,
            new SolveSettings
            {
                Iterations = steps,
                Threads = 1,
                Seed = seed,
            }
        );

    public static Trial Within(string method, Instance problem, double seconds) =>
        Of(method, problem, new SolveSettings { Seconds = seconds, Threads = 1 });

    private static Trial Of(string method, Instance problem, SolveSettings options)
    {
        long start = Stopwatch.GetTimestamp();
        var result = Method.Find(method, problem.Model) is { } rival
            ? rival.Solve(problem, options, default)
            : problem.Solve(options);
        return new(
            result.Plan?.Cost.Total
                ?? throw new InvalidOperationException($"{method} found no plan for {problem.Name}."),
            Stopwatch.GetElapsedTime(start).TotalSeconds
        );
    }

    /// <summary>Runs one case on each core at a time.</summary>
    public static TResult[] ForAll<TCase, TResult>(IEnumerable<TCase> cases, Func<TCase, TResult> run)
    {
        TCase[] listed = [.. cases];
        using var workers = new WorkerPool(Environment.ProcessorCount);
        return workers.Map(listed.Length, (_, i) => run(listed[i]));
    }

    public static string Above(double cost, double reference) =>
        $"{Math.Round(100 * (cost / reference - 1), 2) + 0.0:+0.00;−0.00;0}%";
}
