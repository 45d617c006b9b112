using LrpEngine.Tables;
using MathNet.Numerics.Distributions;

namespace LrpEngine.Modelling;

/// <summary>Solves a problem for some seeds with all operators, and then without each in turn.</summary>
/// <param name="settings">Of each solve, but for its seed.</param>
internal sealed class AblationRun(Instance instance, SolveSettings settings, IReadOnlyList<long> seeds)
{
    public static IReadOnlyList<long> UsualSeeds => [1, 2, 3, 4, 5, 6, 7, 8];

    /// <summary>Is told of each operator before its solves: its name, its number from 1, and their count.</summary>
    public Action<string, int, int>? Began { get; init; }

    /// <summary>Sets the solves without an operator against those with it, seed by seed.</summary>
    public static AblationEntry Compare(string name, IReadOnlyList<double?> with, IReadOnlyList<double?> without)
    {
        var pairs = with.Zip(without, (all, rest) => (With: all, Without: rest)).ToList();
        double? usual = pairs.Where(pair => pair.Without is not null).Average(pair => pair.With);
        double[] changes =
            usual > 0 ? [.. pairs.Select(pair => (pair.Without - pair.With) / usual).OfType<double>()] : [];
        return new()
        {
            Name = name,
            Costs = without,
            CostChange = changes.Length > 0 ? changes.Average() : null,
            Margin = changes.Length > 1 ? MarginOf(changes) : null,
            PlansLost = pairs.Count(pair => pair is { With: not null, Without: null }),
            PlansWon = pairs.Count(pair => pair is { With: null, Without: not null }),
        };
    }

    /// <param name="chosen">The operators to leave out; none for all that the chains use.</param>
    /// <exception cref="InvalidInputException">The chains do not use one of them.</exception>
    public Ablation Run(IReadOnlyList<string> chosen, CancellationToken cancellation)
    {
        // Cold code would slow the first seed's solve, and so favour every operator's absence.
        instance.Solve(settings with { Profile = new() }, cancellation);
        if (Solve(leftOut: null, cancellation) is not { } baseline)
            return new() { WasCancelled = true };

        string[] names = Choose(chosen, [.. baseline.Used.Union(settings.Operators.Select(added => added.Name))]);
        List<AblationEntry> entries = [];
        foreach (string name in names)
        {
            Began?.Invoke(name, entries.Count + 1, names.Length);
            if (Solve(name, cancellation) is not { } trial)
                break;
            var entry = Compare(name, baseline.Costs, trial.Costs);
            entries.Add(entry with { StepTimeChange = trial.StepTime / baseline.StepTime - 1 });
        }

        return new()
        {
            Seeds = seeds,
            Costs = baseline.Costs,
            Operators = entries,
            WasCancelled = entries.Count < names.Length,
        };
    }

    /// <summary>Half the width of the confidence interval of their mean, by Student's t.</summary>
    private static double MarginOf(double[] values)
    {
        double mean = values.Average();
        int freedom = values.Length - 1;
        double variance = values.Sum(value => (value - mean) * (value - mean)) / freedom;
        return StudentT.InvCDF(0, 1, freedom, (1 + AblationEntry.Confidence) / 2) * Math.Sqrt(variance / values.Length);
    }

    private static string[] Choose(IReadOnlyList<string> chosen, string[] used)
    {
        foreach (string stranger in chosen.Except(used))
        {
            string others = used.Length > 0 ? string.Join(", ", used.Select(Quote.Text)) : "none";
            throw new InvalidInputException(
                "",
                $"this search uses no operator called {Quote.Text(stranger)}; it uses {others}"
            );
        }
        return chosen.Count > 0 ? [.. chosen.Distinct()] : used;
    }

    /// <summary>Null if it was cancelled.</summary>
    private Trial? Solve(string? leftOut, CancellationToken cancellation)
    {
        // The steps of an added operator go back to the built-in ones, even if it had them all.
        var trial = settings with
        {
            Operators = [.. settings.Operators.Where(added => added.Name != leftOut)],
            Profile = new() { LeftOut = leftOut },
        };
        List<double?> costs = [];
        long steps = 0;
        foreach (long seed in seeds)
        {
            var result = instance.Solve(trial with { Seed = seed }, cancellation);
            if (result.WasCancelled)
                return null;
            costs.Add(result.Plan?.Cost.Total);
            steps += result.Iterations;
        }

        double seconds = trial.Profile.Finish().Operators.Sum(entry => entry.Time.TotalSeconds);
        return new(costs, steps > 0 && seconds > 0 ? seconds / steps : null, [.. trial.Profile.Drawn]);
    }

    /// <summary>The solves of all seeds with one set of operators.</summary>
    /// <param name="Used">The operators that its chains drew.</param>
    private sealed record Trial(List<double?> Costs, double? StepTime, string[] Used);
}
