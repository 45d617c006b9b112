using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.LocationRouting;

public sealed class FleetGeneratorTests : Scratch
{
    [SeededProperty(MaxTest = 150)]
    public void Every_customer_can_have_a_route_of_its_own_from_its_nearest_depot(
        int seed,
        bool isClustered,
        bool isTight,
        bool hasAllRules
    )
    {
        var random = new Random(seed);
        var tables = new LocationRoutingGenerator(
            random.Next(600),
            1 + random.Next(12),
            isClustered,
            isTight,
            seed
        ).Draw();
        double[] windows = [0, FleetGenerator.NarrowWindow, FleetGenerator.WideWindow];
        new FleetGenerator(windows[random.Next(windows.Length)], random.Next(5), hasAllRules, seed).AddTo(tables);
        var problem = LocationRoutingTables.Bind(tables);

        StatedRoute Alone(CustomerNode customer)
        {
            var nearest = problem.Depots.MinBy(depot => double.Hypot(depot.X - customer.X, depot.Y - customer.Y))!;
            return new(nearest.Id, [customer.Id]) { Vehicle = problem.Vehicle.Id };
        }

        Assert.Empty(problem.Check(new([.. problem.Customers.Select(Alone)])).BrokenRules);
    }

    [Fact]
    public void The_options_add_their_rules_and_move_no_customer()
    {
        var plain = Generated();
        var fleet = Generated("--windows", "narrow", "--kinds", "3", "--rules", "all");
        Assert.False(plain.HasFleetRules);
        Assert.Equal(
            plain.Customers.Select(each => (each.X, each.Y, each.Demand)),
            fleet.Customers.Select(each => (each.X, each.Y, each.Demand))
        );
        Assert.Equal([100, 150, 200], fleet.Vehicles.Select(kind => kind.Capacity));
        Assert.All(fleet.Customers, each => Assert.Equal(2, each.Terms.Latest - each.Terms.Earliest));
        Assert.Contains(fleet.Customers, each => each.Terms.Split);
        Assert.True(fleet.HasClockTimes);
    }

    private LocationRoutingInstance Generated(params string[] options)
    {
        string path = Save("p.json", Run(["generate", "location-routing", .. options]).Output);
        return (LocationRoutingInstance)ProblemSource.Read(path).Problem;
    }
}
