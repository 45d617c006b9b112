using System.Numerics;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>
/// A region owns whole routes, and a share of each depot's spare capacity, so feasible regions join into a feasible
/// plan.
/// </summary>
internal sealed class RouteRegions(RouteChains routeChains)
    : RegionSearch<RouteUnit, Route[], Solution>(routeChains, routeChains.Network.IsPlain ? PlainRounds : Rounds)
{
    // A region of so many customers stays in the cache. Long routes make it larger, so that it holds enough of them.
    private const double RegionSize = 500;
    private const double RegionRoutes = 28;

    // Spare threads get no region with fewer customers or routes than these, and an infeasible plan none with more
    // customers.
    private const int SmallestRegion = 100;
    private const int FewestRoutes = 4;
    private const int WidestRegion = 10_000;

    // The part of the rounds whose regions are sectors around the depots.
    private const double SectorChance = 0.5;

    // All regions answer the shadow prices at once and would overshoot, so a round moves them only this part of the
    // way.
    private const double PriceDamping = 0.3;

    private static readonly RoundTuning Rounds = new(
        LeastSteps: 1000,
        FewestRounds: 3,
        MostRounds: int.MaxValue,
        Quenching: 0.75
    );

    // Such regions load fast, and their chains need no time to find their penalties.
    private static readonly RoundTuning PlainRounds = Rounds with { Steps = 25 };

    private readonly RouteChains chains = routeChains;
    private readonly Network network = routeChains.Network;
    private double[]? shadowPrices;

    protected override Region<RouteUnit>[] Divide(Solution plan)
    {
        FollowPrices(plan.ShadowPrices);
        var centres = Array.ConvertAll(plan.Routes, route => Bisection.Centre(network.Points, route.Stops));
        if (chains.Random.Chance(SectorChance))
            ToSectors(plan.Routes, centres);
        int[] sizes = Array.ConvertAll(plan.Routes, route => route.Stops.Length);
        var groups = Bisection.Split(centres, sizes, RegionCount(plan), ref chains.Random);
        var routes = groups.ConvertAll(group => Array.ConvertAll(group, route => plan.Routes[route]));
        var usable = chains.UsableDepots(plan, chains.Tuning.CheapDepot);
        var depots = DepotSharing.Divide(network, routes, usable, ref chains.Random);
        var vehicles = FleetSharing.Divide(network, routes, ref chains.Random);
        var unserved = network.UnservedPrices is null
            ? null
            : OptionalCustomers.ByRegion(network, routes, ref chains.Random);

        int[]? routesByHome = network.Ownership?.Count(plan.Routes);

        var regions = new Region<RouteUnit>[routes.Count];
        for (int i = 0; i < regions.Length; i++)
        {
            var unit = new RouteUnit(routes[i], depots[i])
            {
                Unrouted = unserved?[i].ToArray() ?? [],
                Vehicles = vehicles[i],
                OtherRoutes = routesByHome is null ? null : OutsideOf(routes[i], routesByHome),
                ShadowPrices = shadowPrices,
                Supply = plan.Supply,
                IsRegion = true,
            };
            regions[i] = new(unit, routes[i].Sum(route => route.Stops.Length) + unit.Unrouted.Length);
        }

        return regions;
    }

    protected override Route[] StartOf(RouteUnit unit) => unit.Routes;

    /// <summary>Only a whole plan can have its depots' shared limits priced exactly.</summary>
    protected override Route[] BestOf(Route[][] rivals, RouteUnit region, bool isWhole) =>
        isWhole && network.DepotCost is not null
            ? rivals.Select(routes => chains.Price(routes, new(region.Supply))).Best().Routes
            : rivals.MinBy(routes => Standing(routes, region)) ?? region.Routes;

    protected override Route[] Join(Route[][] regions)
    {
        List<Route> routes = [];
        foreach (var region in regions)
            routes.AddRange(region);
        return [.. routes];
    }

    protected override Solution Price(Route[] joined, Solution before) => chains.Price(joined, new(before.Supply));

    protected override Solution Mend(Solution plan, double share) => chains.Repack(plan, share) ?? plan;

    /// <summary>
    /// Moves all centres equally far from their depots. Regions then become sectors, in which a far route meets the
    /// customers that it passes on its way out.
    /// </summary>
    private void ToSectors(Route[] routes, Vector3[] centres)
    {
        var depots = Array.ConvertAll(routes, route => network.PointOf(route.Depot).ToVector());
        float radius = 0;
        for (int i = 0; i < routes.Length; i++)
            radius += Vector3.Distance(centres[i], depots[i]) / routes.Length;
        for (int i = 0; i < routes.Length; i++)
        {
            if (centres[i] != depots[i])
                centres[i] = depots[i] + radius * Vector3.Normalize(centres[i] - depots[i]);
        }
    }

    private int RegionCount(Solution plan)
    {
        int customers = network.Customers;
        int lanes = chains.Budget.Lanes;

        // Only a chain on the whole plan sees the limits that depots share.
        if (customers <= RegionSize && network.DepotCost is { CouplesDepots: true })
            return 1;
        double wanted = Math.Max(1, Math.Min(customers / RegionSize, plan.Routes.Length / RegionRoutes));
        int waves = Math.Max(1, (int)Math.Round(wanted / lanes));
        int most = Math.Max(1, Math.Min(customers / SmallestRegion, plan.Routes.Length / FewestRoutes));
        int count = Math.Min(most, waves * lanes);

        // Under iterations the threads are unknown, and an odd region would run alone on two.
        if (chains.Budget.Repeats && count > 1)
            count -= count % 2;

        // The spare capacity may be far from an overload, so regions double after every second round that ends
        // infeasible.
        int widened = count >> (InfeasibleRounds / 2);
        return Math.Max(widened, Math.Min(count, 1 + customers / WidestRegion));
    }

    private int[] OutsideOf(Route[] region, int[] routesByHome) =>
        [.. routesByHome.Zip(network.Ownership?.Count(region) ?? [], (all, own) => all - own)];

    private void FollowPrices(double[]? latest) =>
        shadowPrices = shadowPrices is null
            ? latest
            : [.. shadowPrices.Select((price, i) => price + PriceDamping * ((latest?[i] ?? 0) - price))];

    /// <summary>
    /// How far a region's routes are over their limits, and what they cost with the depots that its chain had to pay
    /// for.
    /// </summary>
    private (double Excess, double Cost) Standing(Route[] routes, RouteUnit region)
    {
        var depots = region.Depots;
        double excess = routes.Sum(route => route.Excess);
        if (network.HasFleet)
            excess += chains.Engine.Scales.PerBlockedLeg * FleetSharing.Missing(network, routes, region.Vehicles);
        double cost = routes.Sum(route => route.Cost) + (network.Ownership?.Of(routes, region.OtherRoutes) ?? 0);
        var byDepot = routes.ToLookup(route => route.Depot);
        foreach (var share in depots.Where(share => byDepot.Contains(share.Depot)))
        {
            double load = byDepot[share.Depot].Sum(route => route.Load);
            excess += chains.Engine.Scales.PerLoad * Math.Max(0, load - share.Capacity);
            cost += share.OpeningCost;
        }

        // Those of the other regions are missing from every rival alike.
        if (network.UnservedPrices is { } prices)
            cost += OptionalCustomers.Missing(network, routes).Sum(customer => prices[customer]);
        var work = region.AtDepots(isWhole: false, chains.Engine.Scales);
        return (excess, cost + (network.DepotCost?.CostInRegion(routes, work) ?? 0));
    }
}
