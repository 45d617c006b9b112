using System.Runtime.CompilerServices;
using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots;

/// <summary>
/// Draws a set of depots one opening, closing or swap away from a solution's, favouring those that would suit its
/// routes.
/// </summary>
internal static class DepotVariant
{
    // Enough to pass over most bad sets, and too few to pick the same one every time.
    private const int Draws = 12;

    /// <summary>Null if no draw was allowed.</summary>
    [MethodImpl(Compile.Hot)]
    public static int[]? Draw(RouteEngine engine, DepotChoice choice, Solution solution, ref Rng random)
    {
        var network = engine.Network;
        int[] open = solution.OpenDepots;
        int[]? best = null;
        double demand = 0;
        double least = double.PositiveInfinity;
        foreach (var route in solution.Routes)
            demand += route.Load;
        for (int draw = 0; draw < Draws; draw++)
        {
            List<int> set = [.. open];
            int kind = random.Below(6);
            int closed = open[random.Below(open.Length)];
            int opened = choice.Candidates[random.Below(choice.Candidates.Length)];
            if (kind != 0 && !network.MustOpen[closed])
                set.Remove(closed);
            if (kind != 1 && Array.BinarySearch(open, opened) < 0)
                set.Insert(~set.BinarySearch(opened), opened);
            double capacity = 0;
            double cost = 0;
            bool serves = false;
            foreach (int depot in set)
            {
                capacity += network.Throughput(network.Depots[depot]);
                cost += network.OpeningCost[depot];
                serves |= network.Depots[depot].MaxRoutes > 0;
            }
            if (
                !serves
                || capacity < demand
                || set.Count < choice.Fewest
                || set.Count > choice.Most
                || set.ToArray().AsSpan().SequenceEqual(open)
            )
                continue;
            var stores = DepotStores.Of(network, [.. set], solution.PlantPrices);
            foreach (var route in solution.Routes)
                cost += Approach(engine, route, set, stores);
            if (cost < least)
            {
                least = cost;
                best = [.. set];
            }
        }
        return best;
    }

    /// <summary>
    /// About what it costs to drive to a route from the best of some depots, and to put its goods in store there.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private static double Approach(RouteEngine engine, Route route, List<int> depots, DepotStores? stores)
    {
        var points = engine.Network.Points;
        double least = double.PositiveInfinity;
        int chosen = 0;
        for (int i = 0; i < depots.Count; i++)
        {
            var home = points[engine.Network.SiteOf(depots[i])];
            float nearest = float.PositiveInfinity;
            foreach (int stop in route.Stops)
                nearest = float.MinNative(nearest, home.SquaredDistanceTo(points[stop]));
            double cost =
                engine.Price(depots[i], 2 * MathF.Sqrt(nearest), route.Load) + (stores?.Increase(i, route.Usage) ?? 0);
            if (cost < least)
            {
                least = cost;
                chosen = i;
            }
        }
        stores?.Add(chosen, route.Usage);
        return least;
    }
}
