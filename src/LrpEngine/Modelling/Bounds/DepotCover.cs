namespace LrpEngine.Modelling.Bounds;

/// <param name="Open">How far each depot is open, from 0 to 1.</param>
internal sealed record Cover(double Cost, double[] Open);

/// <summary>
/// A lower bound on the cheapest set of depots that holds all demand and keeps the limits on their number. It is the
/// better of two: one that knows only the number, and one that knows only the demand.
/// </summary>
internal sealed class DepotCover(double[] capacities, bool[] isRequired, double demand, int fewest, int most)
{
    private readonly int leastOpen = Math.Max(fewest, FewestToHold(capacities, demand));

    /// <param name="values">What each depot costs if it opens.</param>
    public Cover Cheapest(double[] values)
    {
        var byCapacity = new CoverKnapsack(capacities, isRequired, values).Cheapest(demand);
        var byCount = ByCount(values);
        return byCapacity.Cost > byCount.Cost ? byCapacity : byCount;
    }

    private static int FewestToHold(double[] capacities, double demand)
    {
        int count = 0;
        double held = 0;
        foreach (double capacity in capacities.OrderDescending())
        {
            if (held >= demand)
                break;
            held += capacity;
            count++;
        }
        return count;
    }

    private Cover ByCount(double[] values)
    {
        var open = new double[values.Length];
        double cost = 0;
        int count = 0;
        var requiredThenCheapest = Enumerable
            .Range(0, values.Length)
            .OrderBy(depot => isRequired[depot] ? double.NegativeInfinity : values[depot]);
        foreach (int depot in requiredThenCheapest)
        {
            // A depot that gains opens if it may, and one that costs only if it must.
            int limit = values[depot] < 0 ? most : leastOpen;
            if (!isRequired[depot] && count >= limit)
                break;
            open[depot] = 1;
            cost += values[depot];
            count++;
        }
        return new(cost, open);
    }
}
