using LrpEngine.Depots.Ranking;
using LrpEngine.Routing.Chains;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots.Ranking;

/// <summary>What a <see cref="DepotEstimate"/> estimates, by brute force: opening costs and radial transport.</summary>
internal static class RadialCosts
{
    public static DepotEstimate EstimateOf(RouteEngine engine, int[] candidates) =>
        new(engine, candidates, engine.AllCustomers(), VehicleShare.ByDemand(engine), reach: 1, shadowPrices: null);

    public static double Uncapacitated(RouteEngine engine, int[] depots) =>
        Opening(engine, depots)
        + engine.AllCustomers().Sum(customer => depots.Min(depot => Of(engine, customer, depot)));

    /// <summary>
    /// Tries every depot for every unit of demand. With whole demands and capacities, no finer split is cheaper.
    /// </summary>
    public static double Capacitated(RouteEngine engine, int[] depots)
    {
        double[] demand = engine.Network.Demand;
        int[] units =
        [
            .. engine.AllCustomers().SelectMany(customer => Enumerable.Repeat(customer, (int)demand[customer])),
        ];
        double[] room = Array.ConvertAll(engine.Network.Depots, depot => depot.Capacity);
        Dictionary<string, double> known = [];
        return Opening(engine, depots) + Least(0);

        double Least(int unit)
        {
            if (unit == units.Length)
                return 0;
            string state = string.Join(' ', room);
            if (known.TryGetValue(state, out double least))
                return least;
            least = double.PositiveInfinity;
            foreach (int depot in depots.Where(depot => room[depot] >= 1))
            {
                room[depot]--;
                least = Math.Min(least, Of(engine, units[unit], depot) / demand[units[unit]] + Least(unit + 1));
                room[depot]++;
            }
            known[state] = least;
            return least;
        }
    }

    private static double Opening(RouteEngine engine, int[] depots) =>
        depots.Sum(depot => engine.Network.OpeningCost[depot]);

    private static double Of(RouteEngine engine, int customer, int depot) =>
        engine.RadialCost(customer, depot, VehicleShare.ByDemand(engine).Of(customer));
}
