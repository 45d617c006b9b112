using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>One period's route outside any chain. It is never changed, so that plans can share it.</summary>
/// <param name="Length">Of the legs that can be driven.</param>
internal sealed record Tour(int Depot, int Period, int[] Stops, double[] Quantities, double Length, int BlockedLegs)
{
    public double Load => Quantities.Sum();

    public static Tour Of(RouteEngine engine, int depot, int period, int[] stops, double[] quantities)
    {
        int home = engine.Network.SiteOf(depot);
        int blocked = 0;
        double length = 0;
        for (int i = 0; i <= stops.Length; i++)
        {
            double leg = engine.Length(i == 0 ? home : stops[i - 1], i < stops.Length ? stops[i] : home);
            if (leg < engine.Blocked)
                length += leg;
            else
                blocked++;
        }
        return new(depot, period, stops, quantities, length, blocked);
    }
}

/// <summary>The tours of all periods, and the depots that are open for them.</summary>
/// <param name="Excess">The moderate price of every limit that it breaks.</param>
internal sealed record Timetable(Tour[] Tours, int[] OpenDepots, double Cost, double Excess) : ISolution
{
    /// <summary>
    /// Opens the depots that the tours use, those that must open, and the cheapest others if that is too few.
    /// </summary>
    public static Timetable Of(Horizon horizon, Tour[] tours)
    {
        var network = horizon.Network;
        var scales = horizon.Scales;
        var lots = new LotSizing(horizon.Periods);
        double cost = horizon.BaseCost;
        double excess = 0;
        var byDepot = new List<Tour>?[horizon.Depots.Length];
        foreach (var tour in tours)
        {
            (byDepot[tour.Depot] ??= []).Add(tour);
            cost += horizon.PerLength * tour.Length + HoldingCost(horizon, tour);
            excess +=
                scales.PerLoad * Math.Max(0, tour.Load - horizon.Rule.MostAllowed)
                + scales.PerBlockedLeg * tour.BlockedLegs;
        }
        List<int> open = [];
        for (int depot = 0; depot < byDepot.Length; depot++)
        {
            if (byDepot[depot] is not null || horizon.Depots[depot].IsRequired)
                open.Add(depot);
        }
        if (open.Count < network.FewestOpen)
            open = TopUp(open);
        foreach (int depot in open)
        {
            var bill = Bill(depot);
            cost = cost + bill.Cost;
            excess = excess + bill.Excess;
        }
        return new(tours, [.. open], cost, excess + scales.PerBlockedLeg * Math.Max(0, open.Count - network.MostOpen));

        List<int> TopUp(List<int> used) =>
            [
                .. used.Concat(
                        Enumerable
                            .Range(0, byDepot.Length)
                            .Except(used)
                            .OrderBy(Bill)
                            .Take(network.FewestOpen - used.Count)
                    )
                    .Order(),
            ];

        (double Excess, double Cost) Bill(int depot)
        {
            var terms = horizon.Depots[depot];
            var own = byDepot[depot] ?? [];
            var routes = new int[horizon.Periods];
            int fleet = 0;
            foreach (var tour in own)
                fleet = Math.Max(fleet, ++routes[tour.Period]);
            var stock = lots.Price(terms, Shipped(horizon, own));
            return (
                scales.PerLoad * stock.Excess + scales.PerBlockedLeg * Math.Max(0, fleet - terms.MaxRoutes),
                terms.OpeningCost + horizon.FleetCost * fleet + stock.Cost
            );
        }
    }

    /// <summary>What some tours carry in each period.</summary>
    public static double[] Shipped(Horizon horizon, IEnumerable<Tour> tours)
    {
        var shipped = new double[horizon.Periods];
        foreach (var tour in tours)
            shipped[tour.Period] += tour.Load;
        return shipped;
    }

    /// <summary>What a tour's deliveries add to <see cref="Horizon.BaseCost"/>.</summary>
    public static double HoldingCost(Horizon horizon, Tour tour)
    {
        double cost = 0;
        for (int i = 0; i < tour.Stops.Length; i++)
            cost += horizon.Rates[tour.Stops[i]][tour.Period] * tour.Quantities[i];
        return cost;
    }
}
