using LrpEngine.Depots.Trunks;
using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots.Trunks;

public sealed class TrunkPlannerTests
{
    private const double Unlimited = double.PositiveInfinity;

    private static readonly PlantTerms Free = new(0, Unlimited, 0, PlantUse.Optional);

    [Fact]
    public void Full_trucks_go_direct_and_what_is_left_shares_one()
    {
        var network = On([(8, 6), (8, -6), (0, 0)], Free) with { Capacity = 10, PerLength = 1 };
        var plan = new TrunkPlanner(network).Plan([44, 14]);
        Assert.Equal(5 * 20 + 32, plan.Cost, 1e-9);
        Assert.Equal(6, plan.Routes.Sum(route => route.Trucks));
    }

    [Fact]
    public void A_load_that_rounding_has_made_a_little_larger_needs_no_further_truck()
    {
        var network = On([(3, 4), (0, 0)], Free) with { Capacity = 0.1, PerLength = 1 };
        var plan = new TrunkPlanner(network).Plan([0.1 + 0.2]);
        Assert.True(plan.IsFeasible);
        Assert.Equal(3, plan.Routes.Sum(route => route.Trucks));
    }

    [Fact]
    public void The_heavy_depot_comes_first_where_what_is_on_board_costs_money()
    {
        var network = On([(8, 6), (8, -6), (0, 0)], Free) with { FixedCost = 100, PerUnitLength = 0.01 };
        Assert.Equal([1, 0], Assert.Single(new TrunkPlanner(network).Plan([1, 50]).Routes).Depots);
    }

    /// <summary>Moving the middle depot on is cheaper than sending the first one to the far plant.</summary>
    [Fact]
    public void A_freight_rate_is_solved_as_a_transport_problem()
    {
        var limited = Free with { Capacity = 10 };
        var network = On([(4, 0), (14, 0), (0, 0), (10, 0), (20, 0)], limited, limited, Free) with
        {
            PerUnitLength = 1,
        };
        var plan = new TrunkPlanner(network).Plan([16, 10], steps: 0);
        Assert.Equal(10 * 4 + 6 * 6 + 4 * 4 + 6 * 6, plan.Cost, 1e-9);
    }

    [Fact]
    public void A_near_plant_opens_if_it_saves_more_than_it_costs()
    {
        var network = On([(50, 0), (0, 0), (40, 0)], Free, Free with { OpeningCost = 90 }) with { PerLength = 1 };
        static double CostOn(TrunkNetwork network) => new TrunkPlanner(network).Plan([10]).Cost;
        Assert.Equal(100, CostOn(network));
        Assert.Equal(90 + 2 * 20, CostOn(network.Repeated(2)));
        Assert.Equal(20, CostOn(network.WithPlants([PlantUse.Paid, PlantUse.Paid])));
        Assert.Equal(2 * 100, CostOn(network.Repeated(2).WithPlants([PlantUse.Paid, PlantUse.Closed])));
    }

    [Fact]
    public void Every_truck_to_a_depot_behind_another_leaves_something_there()
    {
        var open = On([(10, 0), (20, 0), (0, 0)], Free);
        double Length(int from, int to) => (from, to) is (2, 1) ? Unlimited : open.Legs.Between(from, to);
        var network = open with { Legs = new(open.Legs.Points, 2, Length), Capacity = 10, PerLength = 1 };
        var plan = new TrunkPlanner(network).Plan([3, 45]);
        Assert.True(plan.IsFeasible);
        Assert.Equal(5 * 40, plan.Cost, 1e-9);
    }

    [Fact]
    public void What_the_plants_cannot_supply_is_excess()
    {
        var network = On([(3, 4), (0, 0)], Free with { Capacity = 7 }) with { PerLength = 1 };
        Assert.Equal(3, new TrunkPlanner(network).Plan([10]).Excess.Load, 1e-9);
        Assert.Equal(10, new TrunkPlanner(network.WithPlants([PlantUse.Closed])).Plan([10]).Excess.Load);
    }

    [SeededProperty(MaxTest = 60)]
    public void Each_depot_gets_its_load_within_all_limits_from_any_start(int seed)
    {
        var random = new Random(seed);
        int depots = 1 + random.Next(seed % 10 == 0 ? 150 : 15);
        var network = Draw(random, depots);
        double[] Loads() => [.. Enumerable.Range(0, depots).Select(_ => Math.Max(0, 25 * random.NextDouble() - 5))];

        double[] before = Loads();
        var first = new TrunkPlanner(network).Plan(before);
        AssertSupplies(network, before, first);
        Assert.InRange(new TrunkPlanner(network).Plan(before, first.Routes, steps: 0).Cost, 0, first.Cost * (1 + 1e-9));

        double[] after = Loads();
        AssertSupplies(network, after, new TrunkPlanner(network).Plan(after, first.Routes, steps: seed % 2 * 100));
    }

    private static void AssertSupplies(TrunkNetwork network, double[] loads, TrunkPlan plan)
    {
        Assert.True(plan.IsFeasible);
        Assert.All(plan.Routes, route => Assert.InRange(route.Depots.Length, 1, network.MaxStops));
        Assert.All(plan.Routes, route => Assert.All(route.Quantities, quantity => Assert.True(quantity > 0)));
        foreach (var (depot, load) in loads.Index())
        {
            SupplyRoute[] calls = Array.FindAll(plan.Routes, route => route.Depots.Contains(depot));
            Problems.AssertClose(
                load,
                calls.Sum(route => route.Trucks * route.Quantities[route.Depots.IndexOf(depot)])
            );
            Assert.True(network.Splits || calls.Sum(route => route.Trucks) <= 1);
        }
    }

    /// <summary>Its first plant, and without splits any truck, can take any load.</summary>
    private static TrunkNetwork Draw(Random random, int depots)
    {
        double Maybe(double most) => random.Next(2) * most * random.NextDouble();
        var others = Enumerable
            .Range(0, random.Next(4))
            .Select(_ => new PlantTerms(Maybe(300), 5 * depots * random.NextDouble(), Maybe(2), PlantUse.Optional));
        PlantTerms[] plants = [Free with { OpeningCost = Maybe(900) }, .. others];
        var sites = Enumerable.Range(0, depots + plants.Length).Select(_ => (random.Next(100), random.Next(100)));
        bool splits = random.Next(3) > 0;
        return On([.. sites], plants) with
        {
            Capacity = random.Next(4) == 0 ? Unlimited : (splits ? 3 : 20) + 40 * random.NextDouble(),
            MaxStops = random.Next(2) == 0 ? int.MaxValue : 1 + random.Next(3),
            Splits = splits,
            FixedCost = Maybe(50),
            PerLength = Maybe(2),
            PerUnitLength = Maybe(0.1),
        };
    }

    /// <param name="sites">The depots, and then the plants.</param>
    private static TrunkNetwork On((int X, int Y)[] sites, params PlantTerms[] plants)
    {
        Point[] points = Array.ConvertAll(sites, site => new Point(site.X, site.Y, 0));
        double Length(int from, int to) => double.Hypot(sites[from].X - sites[to].X, sites[from].Y - sites[to].Y);
        return new(new(points, sites.Length - plants.Length, Length), plants);
    }
}
