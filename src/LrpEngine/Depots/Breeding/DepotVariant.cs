using System.Runtime.CompilerServices;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Breeding;

/// <summary>
/// Draws a set of depots one opening, closing, swap or change of size away from a solution's, favouring those that
/// would suit its routes.
/// </summary>
internal static class DepotVariant
{
    // Enough to pass over most bad sets, and too few to pick the same one every time.
    private const int Tries = 12;

    // Of so many kinds of draw, one only opens a depot, one only closes one, and the others swap.
    private const int Kinds = 6;
    private const int OnlyOpen = 0;
    private const int OnlyClose = 1;

    // Where sites have sizes, this part of the variants changes only those. They are drawn apart from the others, which
    // they would always beat, as they leave the routes where they are.
    private const double ResizeChance = 0.3;

    /// <summary>Null if no draw was allowed.</summary>
    [MethodImpl(Compile.Hot)]
    public static int[]? Draw(RouteEngine engine, DepotChoice choice, Solution solution, ref Rng random)
    {
        if (solution.OpenDepots.Length == 0)
            return null;
        var network = engine.Network;
        double demand = 0;
        foreach (var route in solution.Routes)
            demand += route.Load;
        if (network.UnservedPrices is not null)
            demand = network.RequiredDemand.Sum();

        int[]? best = null;
        double least = double.PositiveInfinity;
        bool resizes = network.Sizes.HasSizes && random.Chance(ResizeChance);
        for (int i = 0; i < Tries && !(resizes && best is not null); i++)
        {
            int[] set = resizes
                ? Resized(network.Sizes, solution.OpenDepots, ref random)
                : Neighbour(network, choice, solution.OpenDepots, ref random);
            if (!IsAllowed(network, choice, set, demand) || set.AsSpan().SequenceEqual(solution.OpenDepots))
                continue;
            double cost = 0;
            foreach (int depot in set)
                cost += network.OpeningCost[depot];
            var depotLoads = network.DepotCost?.EmptyLoads(set, solution.ShadowPrices);
            foreach (var route in solution.Routes)
                cost += Approach(engine, route, set, depotLoads);
            cost += depotLoads?.Together(isWhole: true) ?? 0;
            if (cost < least)
            {
                least = cost;
                best = set;
            }
        }

        return best;
    }

    private static int[] Neighbour(Network network, DepotChoice choice, int[] open, ref Rng random)
    {
        int kind = random.Below(Kinds);
        int closed = open[random.Below(open.Length)];
        int opened = choice.Candidates[random.Below(choice.Candidates.Length)];
        List<int> set = [.. open];
        var sizes = network.Sizes;
        if (kind != OnlyOpen && !network.NeedsSiteOf(closed))
            set.Remove(closed);
        if (kind != OnlyClose && !Array.Exists(open, depot => sizes.SiteOf(depot) == sizes.SiteOf(opened)))
            set.Add(sizes.DrawRowAt(opened, ref random));
        set.Sort();
        return sizes.HasSizes && random.Chance(ResizeChance) ? Resized(sizes, [.. set], ref random) : [.. set];
    }

    /// <summary>Draws the sizes of two depots anew, as what one gives up another must hold.</summary>
    private static int[] Resized(DepotSizes sizes, int[] open, ref Rng random)
    {
        int[] set = [.. open];
        for (int i = 0; i < Math.Min(2, set.Length); i++)
        {
            ref int depot = ref set[random.Below(set.Length)];
            depot = sizes.DrawRowAt(depot, ref random);
        }

        Array.Sort(set);
        return set;
    }

    private static bool IsAllowed(Network network, DepotChoice choice, int[] set, double demand)
    {
        double capacity = 0;
        bool serves = false;
        foreach (int depot in set)
        {
            capacity += network.Throughput(depot);
            serves |= network.Depots[depot].MaxRoutes > 0;
        }

        return serves && !(capacity < demand) && set.Length >= choice.Fewest && set.Length <= choice.Most;
    }

    /// <summary>
    /// About what it costs to drive to a route from the best of some depots, and to pass its usage through there.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private static double Approach(RouteEngine engine, Route route, int[] depots, IDepotLoads? depotLoads)
    {
        var points = engine.Network.Points;
        double least = double.PositiveInfinity;
        int chosen = 0;
        for (int place = 0; place < depots.Length; place++)
        {
            var depot = engine.Network.PointOf(depots[place]);
            float nearest = float.PositiveInfinity;
            foreach (int stop in route.Stops)
                nearest = float.MinNative(nearest, depot.SquaredDistanceTo(points[stop]));
            double cost = engine.Price(depots[place], 2 * MathF.Sqrt(nearest), route.Load);
            cost += depotLoads?.Increase(place, engine.Network.UsageOf(route)) ?? 0;
            if (cost < least)
            {
                least = cost;
                chosen = place;
            }
        }

        depotLoads?.Add(chosen, engine.Network.UsageOf(route));
        return least;
    }
}
