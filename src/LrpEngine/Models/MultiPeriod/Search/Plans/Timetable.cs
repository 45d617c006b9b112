using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>The tours of all periods, and the depots that are open for them.</summary>
/// <param name="Excess">The moderate price of every limit that it breaks.</param>
internal sealed record Timetable(Tour[] Tours, int[] OpenDepots, double Cost, double Excess) : ISolution
{
    /// <summary>By depot and period, the orders that its cost is for. Null if those are the cheapest.</summary>
    public double[][]? Receipts { get; init; }

    /// <summary>
    /// Opens the depots that the tours use, those that must open, and the cheapest others if that is too few.
    /// </summary>
    public static Timetable Of(Horizon horizon, Tour[] tours)
    {
        var total = new Charge(horizon.BaseCost, 0);
        var byDepot = new List<Tour>?[horizon.Depots.Length];
        foreach (var tour in tours)
        {
            byDepot[tour.Depot] ??= [];
            byDepot[tour.Depot]?.Add(tour);
            total += PriceTour(horizon, tour);
        }

        var lots = new LotSizing(horizon.Periods);
        int[] open = DepotsToOpen(horizon, byDepot, lots);
        foreach (int depot in open)
            total += PriceDepot(horizon, depot, byDepot[depot] ?? [], lots);
        var network = horizon.Network;
        int surplusDepots = Math.Max(0, open.Length - network.MostOpen);
        if (network.Sizes.HasSizes)
            surplusDepots += network.Sizes.Clashes(open) + Math.Max(0, network.FewestOpen - open.Length);
        return new(tours, open, total.Cost, total.Excess + horizon.Scales.PerBlockedLeg * surplusDepots);
    }

    /// <summary>What some tours carry in each period.</summary>
    public static double[] Shipped(Horizon horizon, IEnumerable<Tour> tours)
    {
        var shipped = new double[horizon.Periods];
        foreach (var tour in tours)
            shipped[tour.Period] += tour.Load;
        return shipped;
    }

    /// <summary>How many of some tours each period has.</summary>
    public static int[] Routes(Horizon horizon, IEnumerable<Tour> tours)
    {
        var routes = new int[horizon.Periods];
        foreach (var tour in tours)
            routes[tour.Period]++;
        return routes;
    }

    /// <summary>What a tour's deliveries add to <see cref="Horizon.BaseCost"/>.</summary>
    public static double HoldingCost(Horizon horizon, Tour tour)
    {
        double cost = 0;
        for (int i = 0; i < tour.Stops.Length; i++)
            cost += horizon.Rates[tour.Stops[i]][tour.Period] * tour.Quantities[i];
        return cost;
    }

    /// <summary>What one depot and all its tours cost.</summary>
    public static Charge PriceDistrict(Horizon horizon, List<Tour> tours, LotSizing lots) =>
        tours.Aggregate(PriceDepot(horizon, tours[0].Depot, tours, lots), (sum, tour) =>
            sum + PriceTour(horizon, tour)
        );

    private static int[] DepotsToOpen(Horizon horizon, List<Tour>?[] byDepot, LotSizing lots)
    {
        var all = Enumerable.Range(0, byDepot.Length);
        int[] used = [.. all.Where(depot => byDepot[depot] is not null || horizon.Depots[depot].IsRequired)];
        int missing = horizon.Network.FewestOpen - used.Length;
        if (missing <= 0)
            return used;
        var sizes = horizon.Network.Sizes;
        var cheapest = sizes.OnePerSite(sizes.AtClosedSites(all, used).OrderBy(IdleRank)).Take(missing);
        return [.. used.Concat(cheapest).Order()];

        (double, double) IdleRank(int depot)
        {
            var idle = PriceDepot(horizon, depot, [], lots);
            return (idle.Excess, idle.Cost);
        }
    }

    private static Charge PriceTour(Horizon horizon, Tour tour)
    {
        double overload = Math.Max(0, tour.Load - horizon.Rule.MostAllowed);
        return new(
            horizon.PerLength * tour.Length + HoldingCost(horizon, tour),
            horizon.Scales.PerLoad * overload + horizon.Scales.PerBlockedLeg * tour.BlockedLegs
        );
    }

    private static Charge PriceDepot(Horizon horizon, int depot, List<Tour> tours, LotSizing lots)
    {
        int fleet = Routes(horizon, tours).Max();
        var terms = horizon.Depots[depot];
        var stock = lots.Price(terms, Shipped(horizon, tours));
        int surplusRoutes = Math.Max(0, fleet - terms.MaxRoutes);
        return new(
            terms.OpeningCost + horizon.FleetCost * fleet + stock.Cost,
            horizon.Scales.PerLoad * stock.Excess + horizon.Scales.PerBlockedLeg * surplusRoutes
        );
    }
}
