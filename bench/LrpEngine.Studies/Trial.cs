using LrpEngine.Baselines;
using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Studies;

/// <summary>One method's checked plan for one problem, on one thread.</summary>
/// <param name="Seconds">Of CPU time. It is that of the whole process, so trials run one after another.</param>
/// <param name="Steps">For a published method, the plans that it priced.</param>
internal sealed record Trial(CheckedPlan Plan, double Seconds, long Steps, IReadOnlyList<Improvement> Improvements)
{
    public const string Engine = "engine";

    /// <summary>The headers of <see cref="Cells"/>.</summary>
    public const string Columns = "cost,steps,cpuSeconds";

    public double Cost => Plan.Cost.Total;

    public string[] Cells => [$"{Cost:F2}", $"{Steps}", $"{Seconds:F3}"];

    /// <summary>A budget in steps, so that the cost repeats. A published method stops by its own rule.</summary>
    public static Trial Of(string method, Instance instance, long steps = 0, long seed = 1) =>
        Of(Find(method, instance), instance, steps, seed);

    /// <param name="rival">Null for the engine.</param>
    public static Trial Of(Method? rival, Instance instance, long steps = 0, long seed = 1)
    {
        List<Improvement> improvements = [];
        var settings = new SolveSettings
        {
            Iterations = steps,
            Seed = seed,
            Threads = 1,
            Improved = improvements.Add,
        };
        var before = Environment.CpuUsage.TotalTime;
        var result = rival is null ? instance.Solve(settings) : rival.Solve(instance, settings, default);
        var spent = Environment.CpuUsage.TotalTime - before;
        var plan = result.Plan
            ?? throw new InvalidOperationException($"{rival?.Name ?? Engine} found no plan for {instance.Name}.");
        return new(plan, spent.TotalSeconds, result.Iterations, improvements);
    }

    /// <summary>How far a cost is above another, as "+1.25%".</summary>
    public static string Above(double cost, double reference) => Above(cost / reference);

    public static string Above(double ratio)
    {
        double percent = Math.Round(100 * (ratio - 1), 2);
        return percent == 0 ? "0%" : $"{percent:+0.00;−0.00}%";
    }

    /// <summary>The cost that it would have had if it had been stopped after so many steps.</summary>
    public double CostAfter(long steps) => Improvements.Last(found => found.Iterations <= steps).Cost;

    private static Method? Find(string method, Instance instance)
    {
        if (method == Engine)
            return null;
        return Method.Find(method, instance.Model)
            ?? throw new ArgumentException($"No method {method} solves {instance.Model}.", nameof(method));
    }
}
