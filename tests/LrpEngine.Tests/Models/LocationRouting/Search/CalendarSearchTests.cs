using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Operators;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.LocationRouting.Search;

public sealed class CalendarSearchTests : Scratch
{
    // Two sizes at 0 and a depot at 100, with customers on the line between them.
    private const string Line = """
        {
          "model": "location-routing",
          "vehicle": {"capacity": 10},
          "depots": [
            {"id": "small", "site": "A", "x": 0, "y": 0, "openingCost": 100, "capacity": 10},
            {"id": "large", "site": "A", "x": 0, "y": 0, "openingCost": 150, "capacity": 30},
            {"id": "B", "x": 100, "y": 0, "openingCost": 400}
          ],
          "customers": [{"id": "a", "x": 10, "y": 0}, {"id": "m", "x": 45, "y": 0}, {"id": "b", "x": 90, "y": 0}]
        }
        """;

    [Theory]
    [InlineData("09")]
    [InlineData("15")]
    [InlineData("21")]
    public void Fixed_territories_and_kept_vehicles_come_out_as_enumeration_found_best(string name)
    {
        double best = (double)JsonNode.Parse(File.ReadAllText(SmallNetwork.PlanPath(name)))!["cost"]!;
        var problem = ProblemSource.Read(SmallNetwork.ProblemPath(name)).Problem;
        Problems.AssertClose(best, problem.Solve(60_000).Plan().Cost.Total);
    }

    [Fact]
    public void A_peak_that_is_never_paid_for_still_decides_the_size()
    {
        var plan = WithOrders(Line, ("usual", 3, "a=5"), ("peak", 0, "a=10 m=10")).Solve().Plan();
        Assert.Equal(["large"], plan.Sites);
        Assert.Equal(150 + 3 * 20, plan.Cost.Total, 1e-9);
    }

    [Theory]
    [InlineData(1, 100 + 180)]
    [InlineData(50, 400 + 50 * 20)]
    public void A_day_weighs_as_often_as_it_repeats(double repeats, double cost) =>
        Assert.Equal(cost, WithOrders(Line, ("only", repeats, "b=5"), ("idle", 9, "")).Solve().Plan().Cost.Total, 1e-9);

    [Fact]
    public void Without_any_order_only_what_must_open_is_paid_for()
    {
        var json = JsonNode.Parse(Line)!;
        json["depotCount"] = new JsonObject { ["min"] = 2 };
        var problem = WithOrders(json.ToJsonString(), ("first", 1, "a=1"));
        var idle = problem with { Calendar = new([new("first", 1, [])], HasFixedTerritories: true) };
        Assert.Equal(100 + 400, idle.Solve().Plan().Cost.Total);
    }

    // Midway, m shares a route with a for 100, or with b for 100. From the other depot, its day costs 120.
    [Theory]
    [InlineData("free", 30, 10, 30 * 100 + 10 * 100)]
    [InlineData("fixed", 30, 10, 30 * 100 + 10 * 120)]
    [InlineData("fixed", 10, 40, 10 * 120 + 40 * 100)]
    public void A_fixed_territory_goes_to_the_depot_that_suits_most_days(
        string territories,
        double daysWithA,
        double daysWithB,
        double routing
    )
    {
        var json = JsonNode.Parse(Line)!;
        json["territories"] = territories;
        json["customers"]![1]!["x"] = 50;
        var problem = WithOrders(json.ToJsonString(), ("x", daysWithA, "a=1 m=1"), ("y", daysWithB, "b=1 m=1"));
        Assert.Equal(100 + 400 + routing, problem.Solve(20_000).Plan().Cost.Total, 1e-9);
    }

    // The busy day needs the truck. A van would save the quiet day 10 each time, but must be kept as well.
    [Theory]
    [InlineData(20, 300 + 40 + 20 * 40)]
    [InlineData(30, 300 + 250 + 40 + 30 * 30)]
    public void A_vehicle_is_kept_only_if_all_days_together_pay_for_it(int quietDays, double cost)
    {
        const string Fleet = """
            {
              "model": "location-routing",
              "vehicles": [
                {"id": "van", "capacity": 5, "fixedCost": 10, "ownershipCost": 250},
                {"id": "truck", "capacity": 20, "fixedCost": 20, "ownershipCost": 300}
              ],
              "depots": [{"id": "A", "x": 0, "y": 0}],
              "customers": [{"id": "a", "x": 10, "y": 0}]
            }
            """;
        var quiet = Enumerable.Range(0, quietDays).Select(day => ($"quiet{day}", 1.0, "a=2"));
        Assert.Equal(cost, WithOrders(Fleet, [("busy", 1, "a=20"), .. quiet]).Solve(20_000).Plan().Cost.Total, 1e-9);
    }

    [Theory]
    [InlineData("free", 0)]
    [InlineData("fixed", 0)]
    [InlineData("free", 3000)]
    [InlineData("fixed", 3000)]
    public void A_quiet_day_that_needs_another_depot_gets_it(string territories, long iterations)
    {
        var json = JsonNode.Parse(Line)!;
        json["territories"] = territories;
        json["customers"]![2]!["maxDepotDistance"] = 20;
        var usual = Enumerable.Range(0, 60).Select(day => ($"day{day}", 1.0, $"a={2 + day % 3} m=3"));
        var plan = WithOrders(json.ToJsonString(), [.. usual, ("odd", 1, "b=1")]).Solve(iterations).Plan();
        Assert.Equal(["small", "B"], plan.Sites);
        Assert.Equal(61, plan.Days.Count(day => day.Orders > 0));
    }

    [Theory]
    [InlineData("free")]
    [InlineData("fixed")]
    public void The_plan_is_the_same_on_any_number_of_threads_and_a_start_is_improved(string territories)
    {
        var problem = Generated("--customers 40 --depots 4 --sizes 2 --plants 2 --kinds 2 --days 16", territories);
        var first = problem.Solve(iterations: 0).Plan();
        var result = problem.Solve(30_000, threads: 3);
        Assert.Equal(problem.Solve(30_000, threads: 1).Plan().Cost.Total, result.Plan().Cost.Total);
        Assert.InRange(result.Iterations, 29_000, 30_000);
        Assert.True(result.Plan().Cost.Total < first.Cost.Total);

        var start = result.Plan().Source;
        var again = problem.Solve(
            new()
            {
                Iterations = 30_000,
                Threads = 1,
                Seed = 2,
                Start = start,
            }
        );
        Assert.True(again.Plan().Cost.Total < result.Plan().Cost.Total);
    }

    [Fact]
    public void A_solve_that_is_cancelled_at_its_first_plan_returns_every_day()
    {
        var problem = Generated("--customers 40 --depots 4 --days 20", "free");
        using var cancellation = new CancellationTokenSource();
        List<double> costs = [];
        var settings = new SolveSettings
        {
            Iterations = 200_000,
            Threads = 2,
            Found = OnFound,
        };
        var result = problem.Solve(settings, cancellation.Token);
        Assert.True(result.WasCancelled);
        Assert.Equal(costs[^1], result.Plan().Cost.Total, 1e-6);

        void OnFound(double cost, Func<CheckedPlan> plan)
        {
            Assert.Empty(plan().BrokenRules);
            costs.Add(cost);
            cancellation.Cancel();
        }
    }

    [Fact]
    public void An_operator_sees_the_rows_of_the_customers_table()
    {
        var problem = Generated("--customers 30 --depots 2 --days 5", "free");
        ConcurrentBag<(int A, int B, double Distance)> seen = [];
        problem.Solve(
            new()
            {
                Iterations = 3000,
                Threads = 1,
                Operators = [AddedOperator.Move(new Spy(seen))],
            }
        );
        Assert.NotEmpty(seen);
        Assert.All(seen, each =>
        {
            var (a, b) = (problem.Customers[each.A], problem.Customers[each.B]);
            Assert.Equal(double.Hypot(a.X - b.X, a.Y - b.Y), each.Distance, 1e-9);
        });
    }

    /// <param name="days">Each with its orders, as "a=5 b=2".</param>
    private static LocationRoutingInstance WithOrders(
        string text,
        params (string Id, double Repeats, string Orders)[] days
    )
    {
        var json = JsonNode.Parse(text)!;
        json["days"] = new JsonArray([
            .. days.Select(day => new JsonObject { ["id"] = day.Id, ["repeats"] = day.Repeats }),
        ]);
        var orders =
            from day in days
            from order in day.Orders.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            let parts = order.Split('=')
            select new JsonObject
            {
                ["customer"] = parts[0],
                ["day"] = day.Id,
                ["demand"] = JsonNode.Parse(parts[1]),
            };
        json["orders"] = new JsonArray([.. orders]);
        return (LocationRoutingInstance)Problems.Parse(json);
    }

    private LocationRoutingInstance Generated(string options, string territories)
    {
        Assert.Equal(0, Run(["generate", "location-routing", .. options.Split(' '), "--out", PathOf("p.json")]).Exit);
        var tables = ProblemSource.ReadTables(PathOf("p.json"));
        tables.Set("territories", territories);
        return (LocationRoutingInstance)ProblemSource.Of(tables).Problem;
    }

    private readonly struct Spy(ConcurrentBag<(int, int, double)> seen) : IOperator
    {
        public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
            where TMoves : struct, IMoves => seen.Add((moves.IndexOf(a), moves.IndexOf(b), moves.Distance(a, b)));
    }
}
