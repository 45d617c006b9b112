using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.LocationRouting.Networks;
using LrpEngine.Models.LocationRouting.Search.Calendars;
using LrpEngine.Routing.Chains;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.LocationRouting.Search;

public sealed class CalendarPartsTests
{
    [Fact]
    public void A_full_depot_sheds_its_border_and_the_next_passes_some_on()
    {
        // Depots at 0, 10 and 20, of which the first two hold two orders. The one at 1 orders on a day of its own.
        double[] positions = [0, 1, 2, 4, 9, 13];
        var clients = Array.ConvertAll(positions, x => new Client(
            [x, Math.Abs(x - 10), 20 - x],
            [(x == 1 ? 1 : 0, 1)]
        ));
        var assignment = new Assignment(clients, [2, 2, 9], days: 2);
        Assert.Equal([0, 0, 0, 1, 1, 2], assignment.DepotOf);
        Assert.Equal(0, assignment.Overload);
    }

    [SeededProperty(MaxTest = 30)]
    public void A_sample_has_the_peak_and_as_much_work_as_all_days(int seed)
    {
        var random = new Random(seed);
        var days = Enumerable
            .Range(0, 2 + random.Next(80))
            .Select(day => new OrderDay($"{day}", random.Next(4), Orders(day)));
        var problem = (LocationRoutingInstance)Problems.Parse(Problems.Line);
        var workload = new Workload(problem with { Calendar = new([.. days], HasFixedTerritories: false) });
        var sample = DaySample.Of(workload, strata: 5, hardDays: []);

        Assert.InRange(sample.Days.Length, 1, 7);
        Assert.Contains(sample.Days, day => workload.Demand[day.Day] == workload.Demand.Max());
        Problems.AssertClose(
            workload.Busy.Sum(workload.WorkOfRepeats),
            sample.Days.Sum(day => day.Repeats * workload.Work[day.Day])
        );

        Order[] Orders(int day) =>
            [
                .. Enumerable
                    .Range(0, day == 0 ? 1 : random.Next(4))
                    .Select(row => new Order(row, 1 + random.Next(9), 0, 0, 0)),
            ];
    }

    [SeededProperty(MaxTest = 20)]
    public void A_chain_pays_each_homes_prices_for_its_routes_and_allocates_nothing(int seed)
    {
        var random = new Random(seed);
        VehicleTerms[] kinds =
        [
            new(10)
            {
                Id = "van",
                OwnershipCost = 1,
                MaxTrips = 1 + random.Next(2),
            },
            new(25) { Id = "truck", FixedCost = 20 },
        ];
        DepotNode[] depots = [new("A") { X = 20, Y = 50 }, new("B") { X = 80, Y = 50 }];
        var customers = Enumerable
            .Range(0, 25)
            .Select(row => new CustomerNode($"c{row}", 1 + random.Next(6))
            {
                X = random.Next(100),
                Y = random.Next(100),
            });
        double[][] prices =
        [
            .. Enumerable.Range(0, 4).Select(_ => new double[] { 0, random.Next(30), random.Next(200) }),
        ];
        var problem = new LocationRoutingInstance(depots, [.. customers], kinds[0])
        {
            Vehicles = kinds,
            VehiclePrices = prices,
        };
        using var workers = new WorkerPool(1);
        var search = new DepotSearchProblem(problem, workers);
        var workspace = search.Engine.NewWorkspace(null);
        var budget = new Budget(double.PositiveInfinity);
        var unit = new RouteUnit([], search.Engine.Network.Depots, new(1, 0.01), Effort.OfSteps(1500), (ulong)seed)
        {
            Unrouted = [.. Enumerable.Range(0, 25)],
            PenaltyFactor = ChainUnit.InsertingFactor,
        };

        // The first run lets the runtime load what it needs.
        workspace.Load(unit);
        workspace.Run(budget);
        workspace.Load(unit);
        long before = GC.GetAllocatedBytesForCurrentThread();
        workspace.Run(budget);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        var routes = workspace.Finish();
        int[] kindRows = problem.KindRowsOf(search);
        double ownership = routes
            .GroupBy(route => 2 * route.Depot + kindRows[route.Home.Vehicle])
            .Sum(home => home.Select((_, n) => prices[home.Key][Math.Min(n, 2)]).Sum());
        double cost = routes.Sum(route => route.Cost) + ownership;
        Problems.AssertClose(cost, DepotChoice.Whole(search.Engine).Price(routes).Cost);
        workspace.Load(unit with { Routes = routes, Unrouted = [] });
        Problems.AssertClose(cost, workspace.Cost);
    }
}
