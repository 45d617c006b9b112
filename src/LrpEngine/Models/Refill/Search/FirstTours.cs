using LrpEngine.Search;

namespace LrpEngine.Models.Refill.Search;

/// <summary>
/// Makes a first plan of an order of customers: it starts a new tour when time runs out, and finds the best refills.
/// </summary>
internal static class FirstTours
{
    /// <param name="usable">The facilities to use, by site; null for all.</param>
    public static RefillPlan Of(RefillNetwork network, int[] order, bool[]? usable = null, Budget? budget = null)
    {
        var refills = new BestRefills(network, usable, budget);
        List<int[]> tours = [];
        for (int first = 0, end; first < order.Length; first = end)
        {
            end =
                tours.Count + 1 == network.Vehicles
                    ? order.Length
                    : first + Reach(network, refills, order.AsMemory(first), network.Vehicles - tours.Count);
            tours.Add(refills.For(order[first..end], keepsTime: false) ?? order[first..end]);
        }
        // These are the best refills already, unless some facilities were barred or a tour is late.
        var plan = RefillPlan.Whole(network, tours);
        return usable is null && plan.IsFeasible ? plan : BestRefills.Improve(network, plan, budget);
    }

    /// <summary>
    /// How many of the customers one tour can serve, by doubling and halving; at least its share, if vehicles are
    /// short.
    /// </summary>
    private static int Reach(RefillNetwork network, BestRefills refills, ReadOnlyMemory<int> order, int vehicles)
    {
        if (!network.IsTimed && network.Facilities.Length > 1)
            return order.Length;
        int fits = (order.Length + vehicles - 1) / vehicles;
        int fails = order.Length + 1;
        while (fits + 1 < fails)
        {
            int tried = Math.Min(2 * fits, (fits + fails) / 2);
            (fits, fails) = refills.For(order[..tried].ToArray(), keepsTime: true) is null
                ? (fits, tried)
                : (tried, fails);
        }
        return fits;
    }
}
