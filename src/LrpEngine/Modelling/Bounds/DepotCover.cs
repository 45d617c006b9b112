namespace LrpEngine.Modelling.Bounds;

/// <summary>
/// A lower bound on the cheapest set of depots that holds all demand and keeps the limits on their number.
/// </summary>
internal sealed class DepotCover
{
    // Below this depth a depot may open in part, which keeps the bound valid and the search short.
    private const int Depth = 10;

    private readonly double[] capacities;
    private readonly bool[] isRequired;
    private readonly double demand;
    private readonly int fewest;
    private readonly int most;

    public DepotCover(double[] capacities, bool[] isRequired, double demand, int fewest, int most)
    {
        this.capacities = capacities;
        this.isRequired = isRequired;
        this.demand = demand;
        this.most = most;
        double held = 0;
        this.fewest = Math.Max(
            fewest,
            capacities.OrderDescending().TakeWhile(capacity => (held += capacity) - capacity < demand).Count()
        );
    }

    /// <param name="values">What each depot costs if it opens.</param>
    /// <returns>The bound, and how far each depot is open in it.</returns>
    public (double Cost, double[] Open) Cheapest(double[] values)
    {
        var byCapacity = ByCapacity(values);
        var byCount = ByCount(values);
        return byCapacity.Cost > byCount.Cost ? byCapacity : byCount;
    }

    private (double Cost, double[] Open) ByCount(double[] values)
    {
        var open = new double[values.Length];
        double cost = 0.0;
        int count = 0;
        foreach (
            int depot in Enumerable
                .Range(0, values.Length)
                .OrderBy(depot => isRequired[depot] ? double.NegativeInfinity : values[depot])
        )
        {
            if (!isRequired[depot] && count >= (values[depot] < 0 ? most : fewest))
                break;
            open[depot] = 1;
            cost = cost + values[depot];
            count = count + 1;
        }
        return (cost, open);
    }

    private (double Cost, double[] Open) ByCapacity(double[] values)
    {
        var all = Enumerable.Range(0, values.Length);
        double[] open = [.. all.Select(depot => isRequired[depot] || values[depot] <= 0 ? 1.0 : 0)];
        int[] order =
        [
            .. all.Where(depot => open[depot] == 0 && capacities[depot] > 0)
                .OrderBy(depot => values[depot] / capacities[depot]),
        ];
        var isFixed = new bool[values.Length];
        var best = (Cost: double.PositiveInfinity, Open: open);
        Branch(
            Depth,
            all.Sum(depot => open[depot] * values[depot]),
            demand - all.Sum(depot => open[depot] * capacities[depot])
        );
        return best;

        void Branch(int depth, double paid, double lacking)
        {
            double cost = paid;
            double left = lacking;
            int last = -1;
            double part = 1.0;
            for (int i = 0; i < order.Length && left > 0; i++)
            {
                if (isFixed[order[i]])
                    continue;
                last = i;
                part = Math.Min(1, left / capacities[order[i]]);
                cost = cost + part * values[order[i]];
                left = left - capacities[order[i]];
            }
            if (left > 0 || cost >= best.Cost)
                return;
            if (part == 1 || depth == 0)
            {
                best = (cost, [.. open]);
                for (int i = 0; i <= last; i++)
                    best.Open[order[i]] =
                        isFixed[order[i]] ? open[order[i]]
                        : i == last ? part
                        : 1;
                return;
            }
            int depot = order[last];
            isFixed[depot] = true;
            open[depot] = 1;
            Branch(depth - 1, paid + values[depot], lacking - capacities[depot]);
            open[depot] = 0;
            Branch(depth - 1, paid, lacking);
            isFixed[depot] = false;
        }
    }
}
