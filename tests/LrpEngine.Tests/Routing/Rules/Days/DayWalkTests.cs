using LrpEngine.Modelling.DepotModels;
using LrpEngine.Routing.Storage;
using LrpEngine.Testing.Drawing;
using LrpEngine.Tests.Support;
using Ground = LrpEngine.Tests.Support.Ground;

namespace LrpEngine.Tests.Routing.Rules.Days;

/// <summary>The search's price of a route against the model's checker, which shares no code with it.</summary>
public sealed class DayWalkTests
{
    private const int Problems = 150;
    private const int RoutesPerProblem = 40;
    private const int MostStops = 5;

    [Theory]
    [InlineData(Ground.Plane)]
    [InlineData(Ground.Sphere)]
    [InlineData(Ground.Table)]
    public void A_route_has_the_checkers_cost_and_an_excess_just_where_it_breaks_a_rule(Ground ground)
    {
        bool[] kept = [.. Enumerable.Range(0, Problems).SelectMany(seed => Compare(seed, ground))];
        Assert.InRange(kept.Count(keepsRules => keepsRules), 0.15 * kept.Length, 0.85 * kept.Length);
    }

    /// <summary>For each route that it tries, whether it keeps the rules.</summary>
    private static IEnumerable<bool> Compare(int seed, Ground ground)
    {
        var problem = Drawn.Fleet(seed, 12, 3, ground, isRoomy: seed % 2 == 0);
        if (!RandomRoutes.ExistFor(problem))
            yield break;
        var search = problem.ToSearch();
        var random = new Random(seed);
        for (int tried = 0; tried < RoutesPerProblem; tried++)
        {
            if (Draw(search, random) is not { } route)
                continue;
            var plan = problem.Check(search.ToPlan(new([route], [route.Depot], 0, 0)));
            string[] faults = [.. plan.BrokenRules.Where(rule => rule.StartsWith("route", StringComparison.Ordinal))];
            Assert.True(
                route.Excess == 0 == (faults.Length == 0),
                $"seed {seed}: an excess of {route.Excess}, and the faults: {string.Join("; ", faults)}"
            );

            // A vehicle that is late goes back in time in the search, so its time costs less there.
            var kind = search.Kinds[route.Home.Vehicle];
            var driven = plan.Routes[0];
            Assert.Equal(driven.Load, route.Load, 1e-9);
            if (plan.IsWhole)
                Assert.Equal(driven.Length, route.Length, 1e-6);
            if (plan.IsWhole && (faults.Length == 0 || kind.CostPerTime == 0))
                Assert.Equal(driven.Cost + kind.OwnershipCost, route.Cost, 1e-7 * (1 + route.Cost));
            yield return faults.Length == 0;
        }
    }

    /// <summary>It keeps the customers' ties, which no route of a chain breaks, and no other rule.</summary>
    private static Route? Draw(DepotSearchProblem search, Random random)
    {
        var network = search.Engine.Network;
        var home = new Home(random.Next(network.Depots.Length), random.Next(network.Vehicles.Length));
        int[] customers = [.. Enumerable.Range(0, network.Customers).Where(each => network.MayServe(home.Depot, each))];
        random.Shuffle(customers);
        var stops = new StopList(network.HasVisits);
        foreach (int customer in customers.Take(1 + random.Next(MostStops)))
        {
            double share = network.IsSplit(customer) ? random.Next(1, 101) / 100.0 : 1;
            stops.Add(customer, new(share, Reloads: random.Next(3) == 0));
        }

        return stops.Count == 0 ? null : search.Engine.Evaluate(home, stops.Customers, stops.Visits);
    }
}
