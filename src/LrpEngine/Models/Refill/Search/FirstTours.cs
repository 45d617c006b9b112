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
        ReadOnlySpan<int> waiting = order;
        while (!waiting.IsEmpty)
        {
            int count = TourSize(network, refills, waiting, network.Vehicles - tours.Count);
            int[] customers = waiting[..count].ToArray();
            tours.Add(refills.For(customers, keepsTime: false) ?? customers);
            waiting = waiting[count..];
        }

        // These are the best refills already, unless some facilities were barred or a tour is late.
        var plan = RefillPlan.Whole(network, tours);
        return usable is null && plan.IsFeasible ? plan : BestRefills.Improve(network, plan, budget);
    }

    /// <summary>
    /// How many of the customers one tour can serve, by doubling and halving; at least its share, if vehicles are
    /// short.
    /// </summary>
    private static int TourSize(RefillNetwork network, BestRefills refills, ReadOnlySpan<int> order, int vehiclesLeft)
    {
        bool isUnlimited = !network.IsTimed && network.FacilityCount > 0;
        if (vehiclesLeft == 1 || isUnlimited)
            return order.Length;
        int fits = (order.Length + vehiclesLeft - 1) / vehiclesLeft;
        int fails = order.Length + 1;
        while (fits + 1 < fails)
        {
            int tried = Math.Min(2 * fits, (fits + fails) / 2);
            if (refills.For(order[..tried].ToArray(), keepsTime: true) is null)
                fails = tried;
            else
                fits = tried;
        }

        return fits;
    }
}
