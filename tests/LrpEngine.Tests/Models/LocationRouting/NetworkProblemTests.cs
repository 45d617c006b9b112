using System.Text;
using LrpEngine.Formats;
using LrpEngine.Formats.Json;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.LocationRouting.Networks;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.LocationRouting;

public sealed class NetworkProblemTests : Scratch
{
    private const string Order = "{'customer': 'a', 'day': 'Mon', 'demand': 1}";
    private const string Orders = $"'orders': [{Order}, {{'customer': 'b', 'day': 'Tue', 'demand': 1}}]";

    private const string Roads =
        "'distances': [{'from': 'D', 'to': 'a', 'distance': 10}, {'from': 'D', 'to': 'b', 'distance': 20}]";

    /// <summary>As JSON, as a workbook and as a folder, none of which is ever written anew.</summary>
    private static string Stored => Path.Join(AppContext.BaseDirectory, "Formats", "Stored", "2", "network");

    [Theory]
    [InlineData(".json")]
    [InlineData(".xlsx")]
    [InlineData("")]
    public void Every_stored_field_reaches_its_term(string form)
    {
        var problem = (LocationRoutingInstance)ProblemSource.Read(Stored + form).Problem;
        Assert.Equal(["West", "West", "East"], problem.Depots.Select(depot => depot.Place));
        var terms = new DepotNode("")
        {
            OpeningCost = 70,
            Capacity = 25,
            HandlingCost = 0.5,
            MaxRoutes = 3,
        };
        Assert.Equal(new(2, terms with { Earliest = 6, Latest = 90, LoadTime = 0.25 }), problem.NewDepots);
        var plant = new PlantNode("P")
        {
            X = 0,
            Y = 30,
            OpeningCost = 11,
            Capacity = 100,
            HandlingCost = 0.25,
        };
        Assert.Equal([plant with { Status = SiteStatus.Required }], problem.Plants);
        var trunk = new TrunkTerms
        {
            Capacity = 40,
            MaxStops = 2,
            Splits = false,
            DistanceScale = 2,
        };
        Assert.Equal(trunk with { FixedCost = 7, CostPerDistance = 1.5, CostPerUnitDistance = 0.01 }, problem.Trunk);
        var (days, isFixed) = problem.Calendar!;
        Assert.True(isFixed);
        Assert.Equal(
            [("2026-03-09", 3), ("2026-03-10", 1), ("holiday", 4.0)],
            days.Select(day => (day.Id, day.Repeats))
        );
        Assert.Equal([new(0, 8, 0, 0, 0), new(1, 5, 3, 3, 0.5)], days[0].Orders);
        Assert.Empty(days[2].Orders);
        Assert.Equal(
            12,
            new CheckedLegs(problem.Distances, 1).Between(problem.Depots[1], problem.Customers[0])?.Length
        );
    }

    [Fact]
    public void A_day_is_a_problem_of_its_own_and_the_customers_hold_the_average_day()
    {
        var problem = (LocationRoutingInstance)ProblemSource.Read($"{Stored}.json").Problem;
        Assert.Equal([3, 19.0 / 8, 0], problem.Customers.Select(customer => customer.Demand));
        Assert.Equal(8, problem.RouteRepeats);
        var second = problem.OnDay(1);
        var customer = Assert.Single(second.Customers);
        Assert.Equal(("b", 4, 1, null), (customer.Id, customer.Demand, second.RouteRepeats, second.Calendar));
        Assert.Same(ServiceTerms.Plain, customer.Terms);
        Assert.Equal(3, problem.OnDay(0).Customers[1].Terms.Pickup);
    }

    [Theory]
    [InlineData("p.json")]
    [InlineData("p.xlsx")]
    [InlineData("p/")]
    public void Every_form_holds_a_network_whole_for_the_command_and_the_library(string name)
    {
        var problem = (LocationRoutingProblem)ProblemFile.Read($"{Stored}.json");
        Assert.Equal(
            ("West", 2, 40, Territories.Fixed),
            (problem.Depots[0].Site, problem.NewDepots?.Max, problem.Trunk?.Capacity, problem.Territories)
        );
        Assert.Contains("ale", problem.Orders[0].Extra);
        Assert.Equal(0, Run("convert", $"{Stored}.json", PathOf(name)).Exit);
        ProblemFile.Write(PathOf($"again-{name}"), ProblemFile.Read(PathOf(name)));
        Assert.Equal(Run("convert", $"{Stored}.json", "-").Output, Run("convert", PathOf($"again-{name}"), "-").Output);
    }

    [Fact]
    public void A_worker_is_sent_the_days_but_not_the_own_data_of_their_lines()
    {
        using MemoryStream json = new();
        JsonTablesWriter.Write(json, ProblemSource.ReadTables($"{Stored}.xlsx"));
        Assert.DoesNotContain("product", Encoding.UTF8.GetString(json.ToArray()));
        var received = (LocationRoutingInstance)ProblemSource.Parse(json.ToArray(), "p").Problem;
        Assert.Equal([2, 1, 0], received.Calendar!.Days.Select(day => day.Orders.Length));
    }

    [Fact]
    public void A_program_may_leave_out_depots_and_demands_and_spell_its_dates_as_it_likes()
    {
        var problem = new LocationRoutingProblem
        {
            Vehicle = new() { Capacity = 10 },
            Depots = [],
            NewDepots = new() { Max = 1 },
            Customers =
            [
                new()
                {
                    Id = "a",
                    X = 0,
                    Y = 0,
                },
            ],
            Orders =
            [
                new()
                {
                    Customer = "a",
                    Day = "9 March 2026 14:00",
                    Demand = 11,
                },
            ],
        };
        Assert.Empty(problem.Validate());
        var reason = Assert.Single(problem.Solve().Diagnostics);
        Assert.Equal(("orders", 1, "demand"), (reason.Table, reason.Row, reason.Field));
        Assert.StartsWith("on day \"2026-03-09\"", reason.Message);
        Assert.Equal("demand", Assert.Single((problem with { Orders = [] }).Validate()).Field);
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData(", 'routeRepeats': 300", 150)]
    [InlineData(", 'routeRepeats': 300, 'days': [{'id': 'Mon'}, {'id': 'Tue'}, {'id': 'Wed'}]", 100)]
    public void Days_without_repeats_share_the_route_repeats(string settings, double repeats)
    {
        var problem = (LocationRoutingInstance)TwoStops.With($"problem: {Orders}{settings}");
        Assert.All(problem.Calendar!.Days, day => Assert.Equal(repeats, day.Repeats));
    }

    [Theory]
    [InlineData(
        "'z' is not in customers",
        "problem: 'orders': [{'customer': 'z', 'day': 1, 'demand': 1}, {'customer': 'z', 'day': 2, 'demand': 1}]"
    )]
    [InlineData("day: 'Tue' is not in days", $"problem: {Orders}, 'days': [{{'id': 'Mon'}}]")]
    [InlineData("there are days, but no orders", "problem: 'days': [{'id': 'Mon'}]")]
    [InlineData(
        "row 1 has it, so every day needs it",
        $"problem: {Orders}, 'days': [{{'id': 'Mon', 'repeats': 2}}, {{'id': 'Tue'}}]"
    )]
    [InlineData("'Mon' is a duplicate", $"problem: 'orders': [{Order}], 'days': [{{'id': 'Mon'}}, {{'id': 'Mon'}}]")]
    [InlineData("demand: is missing", "problem: 'orders': [] | a: 'demand': null")]
    [InlineData("demand: is missing", "a: 'demand': null, 'extra': {'orders': 3}")]
    [InlineData("site: 'S' is at another position in row 1", "D: 'site': 'S' | E: 'site': 'S'")]
    [InlineData("site: 'D' is also the id of row 1, which is not of that site", "E: 'site': 'D'")]
    [InlineData("depot: 'T' is not in depots", "D: 'site': 'S' | a: 'depot': 'T'")]
    [InlineData(
        "'D' is a row of the site 'S'; distances names the site",
        "D: 'site': 'S' | problem: 'distances': [{'from': 'D', 'to': 'a', 'distance': 1}]"
    )]
    [InlineData("set distance.missing to estimate", $"problem: {Roads}, 'newDepots': {{'max': 1}}")]
    [InlineData(
        "its distance from a new depot cannot be estimated",
        $"problem: {Roads}, 'newDepots': {{'max': 1}}, 'distance': {{'missing': 'estimate'}} | a: 'x': null, 'y': null"
    )]
    [InlineData("newDepots.max: is missing", "problem: 'newDepots': {'capacity': 5}")]
    [InlineData(
        "newDepots.latest: 5 is before earliest, 6",
        "problem: 'newDepots': {'max': 1, 'earliest': 6, 'latest': 5}"
    )]
    [InlineData("the table is missing, and so is newDepots.max", "problem: 'depots': null")]
    [InlineData("the table is missing, and so is newDepots.max", "problem: 'depots': null, 'newDepots': null")]
    [InlineData(
        "'D' names two sites at different positions",
        $"problem: {Roads}, 'plants': [{{'id': 'D', 'x': 5, 'y': 5}}]"
    )]
    [InlineData("'P' is a duplicate", "problem: 'plants': [{'id': 'P', 'x': 5, 'y': 5}, {'id': 'P', 'x': 5, 'y': 5}]")]
    [InlineData(
        "trunk.distanceScale: makes legs longer",
        "problem: 'plants': [{'id': 'P', 'x': 5, 'y': 5}], 'trunk': {'distanceScale': 1e17}"
    )]
    [InlineData("site: is not in format version 1", "problem: 'formatVersion': 1 | D: 'site': 'S'")]
    public void A_fault_is_one_error_that_names_its_cause(string cause, string changes)
    {
        var errors = Assert.Throws<InvalidInputException>(() => TwoStops.With(changes)).Errors;
        Assert.Contains(cause, $"{Assert.Single(errors)}".Replace('"', '\''));
    }

    [Fact]
    public void More_days_than_the_limit_are_refused()
    {
        var lines = Enumerable.Range(0, NetworkSchema.MostDays + 1).Select(day => Order.Replace("Mon", $"d{day}"));
        var refusal = Assert.Throws<InvalidInputException>(() =>
            TwoStops.With($"problem: 'orders': [{string.Join(',', lines)}]")
        );
        Assert.Equal(DiagnosticCode.TooLarge, Assert.Single(refusal.Errors).Code);
    }

    [Fact]
    public void A_matrix_names_the_site_and_not_its_rows()
    {
        Assert.Equal(0, Run("convert", Save("p.json", TwoStops.Text("D: 'site': 'S'")), PathOf("p/")).Exit);
        Save("p/distances.csv", ",S,a,b\nS,0,7,8\na,7,0,9\nb,8,9,0\n");
        var problem = (LocationRoutingProblem)ProblemFile.Read(PathOf("p"));
        Assert.Contains(problem.Distances, road => road is { From: "S", To: "a", Distance: 7 });
        var matrix = new DistanceMatrix(
            ["S", "a", "b"],
            new double[,]
            {
                { 0, 7, 8 },
                { 7, 0, 9 },
                { 8, 9, 0 },
            }
        );
        Assert.Empty((problem with { Distances = [], Matrix = matrix }).Validate());
    }

    [Fact]
    public void Vrplib_says_what_it_cannot_hold()
    {
        var outcome = Run("convert", $"{Stored}.json", PathOf("p.vrp"));
        Assert.All(["VRPLIB cannot hold", "newDepots.max", "depots.site", "plants, orders, days"], part =>
            Assert.Contains(part, outcome.Error)
        );
        Assert.False(File.Exists(PathOf("p.vrp")));
    }

    [Fact]
    public void The_template_has_the_columns_that_a_plant_needs()
    {
        Assert.Equal(0, Run("template", "location-routing", "--out", PathOf("p/")).Exit);
        Assert.StartsWith("id,latitude,longitude,openingCost", File.ReadAllText(PathOf("p/plants.csv")));
        Assert.Empty(ProblemSource.Read(PathOf("p")).Notes);
    }
}
