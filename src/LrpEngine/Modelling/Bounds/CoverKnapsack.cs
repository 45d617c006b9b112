namespace LrpEngine.Modelling.Bounds;

/// <summary>A lower bound on the cheapest depots that hold a demand: a knapsack, by a short branch and bound.</summary>
internal sealed class CoverKnapsack
{
    // Below this depth a depot may open in part, which keeps the bound valid and the search short.
    private const int MostDepth = 10;

    private readonly double[] capacities;
    private readonly double[] values;

    // The depots that are open for sure or in the present branch, and those that the branch has decided.
    private readonly double[] open;
    private readonly bool[] isFixed;

    // The depots that there is a choice about, with the cheapest capacity first.
    private readonly int[] candidates;
    private Cover best;

    /// <param name="values">What each depot costs if it opens.</param>
    public CoverKnapsack(double[] capacities, bool[] isRequired, double[] values)
    {
        this.capacities = capacities;
        this.values = values;
        open = [.. Depots.Select(depot => isRequired[depot] || values[depot] <= 0 ? 1.0 : 0)];
        isFixed = new bool[values.Length];
        var undecided = Depots.Where(depot => open[depot] == 0 && capacities[depot] > 0);
        candidates = [.. undecided.OrderBy(depot => values[depot] / capacities[depot])];
        best = new(double.PositiveInfinity, open);
    }

    private IEnumerable<int> Depots => Enumerable.Range(0, values.Length);

    public Cover Cheapest(double demand)
    {
        double paid = Depots.Sum(depot => open[depot] * values[depot]);
        double held = Depots.Sum(depot => open[depot] * capacities[depot]);
        Branch(depth: 0, paid, demand - held);
        return best;
    }

    private void Branch(int depth, double paid, double lacking)
    {
        if (FillGreedily(paid, lacking) is not { } fill || fill.Cost >= best.Cost)
            return;
        if (fill.LastPart == 1 || depth == MostDepth)
        {
            Keep(fill);
            return;
        }

        int split = candidates[fill.Last];
        isFixed[split] = true;
        open[split] = 1;
        Branch(depth + 1, paid + values[split], lacking - capacities[split]);
        open[split] = 0;
        Branch(depth + 1, paid, lacking);
        isFixed[split] = false;
    }

    /// <summary>The linear relaxation of the branch; null if its depots cannot hold the demand.</summary>
    private Fill? FillGreedily(double paid, double lacking)
    {
        var fill = new Fill(paid, Last: -1, LastPart: 1);
        for (int i = 0; i < candidates.Length && lacking > 0; i++)
        {
            int depot = candidates[i];
            if (isFixed[depot])
                continue;
            double part = Math.Min(1, lacking / capacities[depot]);
            fill = new(fill.Cost + part * values[depot], i, part);
            lacking -= capacities[depot];
        }
        return lacking > 0 ? null : fill;
    }

    private void Keep(Fill fill)
    {
        best = new(fill.Cost, [.. open]);
        for (int i = 0; i <= fill.Last; i++)
        {
            if (!isFixed[candidates[i]])
                best.Open[candidates[i]] = i == fill.Last ? fill.LastPart : 1;
        }
    }

    /// <summary>Opens the candidates that are not fixed, up to a last one that may open in part.</summary>
    private readonly record struct Fill(double Cost, int Last, double LastPart);
}
