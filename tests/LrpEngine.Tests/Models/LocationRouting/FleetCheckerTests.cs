using LrpEngine.Modelling;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.LocationRouting;

public sealed class FleetCheckerTests
{
    private const string Both = "'stops': ['a', 'b']";
    private const string TwoTrips = Both + ", 'trips': [1, 2]";

    [Theory]
    [MemberData(nameof(SmallFleet.Feasible), MemberType = typeof(SmallFleet))]
    public void An_optimal_plan_keeps_every_rule_at_its_stated_cost(string name)
    {
        var problem = Problems.Read(File.ReadAllText(SmallFleet.ProblemPath(name)));
        var plan = problem.Check(File.ReadAllText(SmallFleet.PlanPath(name)));
        Assert.Empty(plan.BrokenRules);
        Problems.AssertClose(plan.Source.Cost!.Value, plan.Cost.Total);
    }

    [Fact]
    public void Every_part_of_the_cost_is_priced_and_only_ownership_is_not_repeated()
    {
        var plan = Check(
            "problem: 'routeRepeats': 3 | D: 'openingCost': 100, 'handlingCost': 0.5, 'loadTime': 1 | b: 'skipCost': 7 "
                + "| van: 'fixedCost': 5, 'costPerDistance': 2, 'costPerTime': 4, 'ownershipCost': 1000, 'speed': 2",
            "'stops': ['a']"
        );
        CostPart[] parts =
        [
            new("depots", 100),
            new("vehicles", 3 * 5),
            new("ownership", 1000),
            new("distance", 3 * 2 * 20),
            new("time", 3 * 4 * 11),
            new("handling", 3 * 5),
            new("skipped", 3 * 7),
        ];
        Assert.Empty(plan.BrokenRules);
        Assert.Equal(parts, plan.Cost.Parts);
        Assert.Equal(3 * (5 + 40 + 44 + 5), plan.Routes[0].Cost);
        Assert.Equal([new FleetRow("D", "van", 1, 1000)], plan.Fleet);
        Assert.Equal("b", Assert.Single(plan.Skipped).Customer.Id);
    }

    [Fact]
    public void A_problem_has_no_cost_parts_that_it_cannot_use() =>
        Assert.Equal(
            ["depots", "vehicles", "distance", "handling"],
            Check("a: 'latest': 50", Both).Cost.Parts.Select(part => part.Name)
        );

    [Theory]
    [InlineData(0, 40, "a: 'latest': 50", Both)]
    [InlineData(40, 40, "a: 'earliest': 50", Both)]
    [InlineData(5, 85, "a: 'latest': 15 | b: 'earliest': 70", Both)]
    [InlineData(7, 40, "D: 'earliest': 3 | vehicle: 'earliest': 7", Both)]
    [InlineData(5, 42, "D: 'loadTime': 2 | b: 'ready': 5", Both)]
    [InlineData(0, 45, "b: 'ready': 5", Both + ", 'start': 0")]
    [InlineData(8.5, 41.5, "a: 'earliest': 20", Both + ", 'start': '08:30'")]
    [InlineData(28, 64, "D: 'loadTime': 2 | b: 'ready': 50 | vehicle: 'maxTrips': 2", TwoTrips)]
    [InlineData(2, 88, "a: 'latest': 12 | b: 'ready': 50 | vehicle: 'maxTrips': 2", TwoTrips)]
    [InlineData(0, 60, "vehicle: 'maxTrips': 2", Both + ", 'trips': [1, 3]")]
    [InlineData(4, 56, "D: 'latest': 4 | a: 'earliest': 50 | vehicle: 'returns': false", Both)]
    [InlineData(5, 95, "D: 'latest': 25 | b: 'earliest': 100 | vehicle: 'returns': false, 'maxTrips': 2", TwoTrips)]
    [InlineData(0, 36, "a: 'serviceTime': 1, 'unloadTime': 0.5 | vehicle: 'speed': 2, 'timeFactor': 1.5", Both)]
    [InlineData(
        0,
        52,
        "a: 'split': true, 'serviceTime': 1, 'unloadTime': 1",
        "'stops': ['a', 'b', 'a'], 'shares': [0.5, 1, 0.5]"
    )]
    [InlineData(
        0,
        14,
        "vehicle: 'speed': 2, 'timeFactor': 2 | problem: 'distances': [{'from': 'D', 'to': 'a', 'distance': 5, "
            + "'duration': 1}, {'from': 'a', 'to': 'b', 'distance': 5}, {'from': 'b', 'to': 'D', 'distance': 7}]",
        Both
    )]
    public void A_route_starts_at_the_earliest_time_that_makes_it_shortest(
        double start,
        double duration,
        string problem,
        string stated
    )
    {
        var plan = Check(problem, stated);
        var route = (FleetRoute)plan.Routes[0];
        Assert.Empty(plan.BrokenRules);
        Assert.Equal((start, duration, start + duration), (route.Start, route.Duration, route.End));
    }

    [Fact]
    public void Each_call_has_its_times_and_what_is_then_on_board()
    {
        var plan = Check(
            "D: 'loadTime': 1 | a: 'latest': 11, 'pickup': 3, 'volume': 8, 'pickupVolume': 1 "
                + "| b: 'split': true, 'earliest': 30, 'volume': 4 | vehicle: 'maxTrips': 2, 'volumeCapacity': 18",
            "'stops': ['a', 'b', 'b'], 'trips': [1, 1, 2], 'shares': [1, 0.25, 0.75]"
        );
        var route = (FleetRoute)plan.Routes[0];
        Assert.Empty(plan.BrokenRules);
        Assert.Equal(["D", "a", "b", "D", "b", "D"], route.Calls.Select(call => call.Site.Id));
        Assert.Equal([0, 11, 21, 50, 71, 91], route.Calls.Select(call => call.Arrival));
        Assert.Equal([0, 0, 9, 0, 0, 0], route.Calls.Select(call => call.Wait));
        Assert.Equal([12.5, 5.5, 3, 7.5, 0, 0], route.Calls.Select(call => call.Load));
        Assert.Equal([9, 2, 1, 3, 0, 0], route.Calls.Select(call => call.Volume));
        Assert.Equal((20, 0.5, 2), (route.Load, route.Fullness, plan.OpenDepots[0].Customers));
    }

    [Theory]
    [InlineData(
        "route 1 carries 21 after customer 'a', over the vehicle's capacity of 20",
        "a: 'pickup': 11 | vehicle: 'capacity': 20",
        Both
    )]
    [InlineData(
        "route 1 carries a volume of 6 on trip 2, over vehicle 'van''s volumeCapacity of 5",
        "b: 'volume': 6 | van: 'volumeCapacity': 5, 'maxTrips': 2",
        TwoTrips
    )]
    [InlineData("route 1 is 40 long, over the vehicle's maxDistance of 39", "vehicle: 'maxDistance': 39", Both)]
    [InlineData(
        "route 1 takes 45, over the vehicle's maxDuration of 44",
        "a: 'ready': 5 | vehicle: 'maxDuration': 44",
        Both + ", 'start': 0"
    )]
    [InlineData("route 1 has 2 trips, over the vehicle's maxTrips of 1", "a: 'latest': 50", TwoTrips)]
    [InlineData("route 1 has 2 trips, over the vehicle's maxTrips of 1", "problem:", TwoTrips)]
    [InlineData("route 1 starts at depot 'D', but vehicle 'van' is based at 'E'", "E: | van: 'depot': 'E'", Both)]
    [InlineData(
        "vehicle 'van' has 2 routes, over its count of 1",
        "van: 'count': 1",
        "'stops': ['a']",
        "'stops': ['b']"
    )]
    [InlineData(
        "route 1 calls at customer 'a' with vehicle 'van', but its vehicles are 'bike'",
        "van: | bike: | a: 'vehicles': ['bike']",
        Both + ", 'vehicle': 'van'"
    )]
    [InlineData("route 1 names no vehicle, and there are 2 kinds", "van: | bike: | a: 'vehicles': ['bike']", Both)]
    [InlineData(
        "route 1 names 'bus', which is not a vehicle",
        "van: 'capacity': 1 | a: 'vehicles': ['van']",
        Both + ", 'vehicle': 'bus'"
    )]
    [InlineData(
        "route 1 serves customer 'b' from depot 'D', which is 20 away, over its maxDepotDistance of 19",
        "b: 'maxDepotDistance': 19",
        Both
    )]
    [InlineData(
        "route 1 serves customer 'a' from depot 'D', which takes 20, over its maxDepotTime of 15",
        "a: 'maxDepotTime': 15 | vehicle: 'timeFactor': 2",
        Both
    )]
    [InlineData("route 1 serves customer 'a' from 'D', but only 'E' may", "E: | a: 'depot': 'E', 'skipCost': 1", Both)]
    [InlineData(
        "route 1 starts at 05:45, before depot 'D''s earliest of 06:00",
        "D: 'earliest': '06:00'",
        Both + ", 'start': 5.75"
    )]
    [InlineData(
        "route 1 starts at 2, before the vehicle's earliest of 3",
        "vehicle: 'earliest': 3",
        Both + ", 'start': 2"
    )]
    [InlineData("route 1 reaches customer 'a' at 10:00, after its latest of 09:30", "a: 'latest': '09:30'", Both)]
    [InlineData(
        "route 1 reaches customer 'a' at 10.00001, after its latest of 10",
        "a: 'latest': '10:00'",
        Both + ", 'start': 1e-5"
    )]
    [InlineData("route 1 is back at depot 'D' at 40:00, after its latest of 26:00", "D: 'latest': '26:00'", Both)]
    [InlineData(
        "route 1 loads at depot 'D' at 5, when the goods are ready, after its latest of 4",
        "D: 'latest': 4 | a: 'ready': 5 | vehicle: 'returns': false",
        Both
    )]
    [InlineData(
        "route 1 ends at 80, after the vehicle's latest of 60",
        "a: 'earliest': 50 | vehicle: 'latest': 60",
        Both
    )]
    [InlineData(
        "route 1 goes back to an earlier trip at 'b': trips may never fall",
        "vehicle: 'maxTrips': 2",
        Both + ", 'trips': [2, 1]"
    )]
    [InlineData(
        "route 1 needs a number in trips for each stop: it has 1 for 2",
        "vehicle: 'maxTrips': 2",
        Both + ", 'trips': [1]"
    )]
    [InlineData(
        "route 1 needs a number in shares for each stop: it has 0 for 2",
        "a: 'split': true",
        Both + ", 'shares': []"
    )]
    [InlineData(
        "route 2 gives customer 'a' a share of 0.005, under the least of 0.01",
        "a: 'split': true",
        Both + ", 'shares': [0.995, 1]",
        "'stops': ['a'], 'shares': [0.005]"
    )]
    [InlineData(
        "customer 'a' has shares that add up to 0.5, not 1",
        "a: 'split': true, 'skipCost': 1",
        Both + ", 'shares': [0.5, 1]"
    )]
    [InlineData(
        "customer 'a' is visited 2 times",
        "b: 'split': true",
        "'stops': ['a', 'b', 'a'], 'shares': [0.5, 1, 0.5]"
    )]
    [InlineData("customer 'a' is on no route", "b: 'skipCost': 1", "'stops': ['b']")]
    [InlineData("route 2 has no stop", "vehicle: 'returns': false", Both, "'stops': []")]
    public void One_fault_breaks_one_rule_which_says_where(string rule, string problem, params string[] routes) =>
        Assert.Equal([rule], Check(problem, routes).BrokenRules.Select(broken => broken.Replace('"', '\'')));

    [Theory]
    [InlineData(null, "")]
    [InlineData(null, "a b")]
    [InlineData("customer \"b\" is on no route, and is not listed as skipped", "a")]
    [InlineData("customer \"a\" is listed as skipped 2 times", "a a b")]
    [InlineData("skipped lists \"z\", which is not a customer", "a b z")]
    public void A_plan_lists_all_of_its_skipped_customers_or_none(string? rule, string listed)
    {
        var stated = new StatedPlan([])
        {
            Skipped = [.. listed.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(id => new StatedSkip(id))],
        };
        var plan = TwoStops.With("a: 'skipCost': 3 | b: 'skipCost': 4").Check(stated);
        Assert.Equal(rule, plan.BrokenRules.SingleOrDefault());
        Assert.Equal(7, plan.Cost.Total);
    }

    [Theory]
    [InlineData("customer \"a\" is on a route, but is listed as skipped", "a: 'skipCost': 3", "a", "b")]
    [InlineData("customer \"a\" is skipped, but has no skipCost", "b: 'skipCost': 3", "b")]
    public void Only_an_optional_customer_on_no_route_may_be_listed(string rule, string problem, params string[] stops)
    {
        var plan = TwoStops.With(problem).Check(new StatedPlan([new("D", stops)]) { Skipped = [new("a")] });
        Assert.Equal([rule], plan.BrokenRules);
    }

    [Theory]
    [InlineData(true, "a: 'latest': 9.999999991")]
    [InlineData(false, "a: 'latest': 9.999999989")]
    [InlineData(true, "vehicle: 'earliest': 1e8 | a: 'latest': 100000009.9991")]
    [InlineData(false, "vehicle: 'earliest': 1e8 | a: 'latest': 100000009.998")]
    public void A_time_may_be_late_by_a_billionth_but_not_by_minutes_on_a_large_clock(bool isKept, string problem) =>
        Assert.Equal(isKept, Check(problem, Both).BrokenRules.Count == 0);

    /// <summary>All times are whole, so the best start is too.</summary>
    [SeededProperty]
    public void No_other_start_makes_a_route_shorter_or_as_short_and_earlier(int seed)
    {
        var (problem, plan) = TightFleet.Draw(seed);
        foreach (var (index, route) in problem.Check(plan).Routes.Cast<FleetRoute>().Index())
        {
            var feasible =
                from start in Enumerable.Range(0, (int)route.End + 1)
                let routes = plan.Routes.Select((each, i) => i == index ? each with { Start = start } : each)
                let tried = problem.Check(plan with { Routes = [.. routes] })
                where tried.BrokenRules.Count == 0
                select (tried.Routes[index].Duration, (double)start);
            Assert.Equal(feasible.Min(), (route.Duration, route.Start));
        }
    }

    private static CheckedPlan Check(string problem, params string[] routes)
    {
        string rows = string.Join(", ", routes.Select(route => $"{{'depot': 'D', {route}}}"));
        return TwoStops.With(problem).Check($"{{'routes': [{rows}]}}");
    }
}
