using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

/// <summary>Benchmark files with windows and fleets, and their <c>.sol</c> files.</summary>
public sealed class FleetBenchmarkTests : Scratch
{
    // From node 1, node 2 is 14.142 away and node 3 is 50. They are 36.056 apart.
    private const string Windows = """
        NAME : w
        TYPE : VRPTW
        DIMENSION : 3
        VEHICLES : 3
        CAPACITY : 10
        SERVICE_TIME : 5
        EDGE_WEIGHT_TYPE : EUC_2D
        NODE_COORD_SECTION
        1 0 0
        2 10 10
        3 30 40
        DEMAND_SECTION
        1 0
        2 4
        3 6
        TIME_WINDOW_SECTION
        1 0 500
        2 20 30
        3 0 400
        DEPOT_SECTION
        1
        -1
        EOF
        """;

    private const string CordeauDepots =
        "6 1 2 2\n500 80\n500 80\n1 30 0 5 2 1 2 1 2 0 40\n2 30 40 5 3 1 2 1 2 60 90\n"
        + "3 0 0 0 0 0 0 0 500\n4 90 0 0 0 0 0 10 400\n";

    private const string CordeauWindows =
        "4 2 2 1\n0 10\n0 0 0 0 0 0 0 0 500\n1 30 0 5 2 1 1 1 0 40\n2 30 40 5 3 1 1 1 60 90\n";

    private static readonly Dictionary<string, string> Files = new()
    {
        ["VRPTW"] = Windows,
        ["PCVRPTW"] = Typed("PCVRPTW", "PRIZE_SECTION\n1 0\n2 30\n3 9"),
        ["MTVRPTWR"] = Typed(
            "MTVRPTWR",
            "RELEASE_TIME_SECTION\n1 0\n2 0\n3 60\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1\n3"
        ),
        ["MDVRPTW"] = Typed("MDVRPTW", "VEHICLES_MAX_DURATION: 90\nVEHICLES_DEPOT_SECTION\n1 1\n2 1\n3 2")
            .With("2 4\n", "2 0\n", "2 20 30", "2 0 300", "1\n-1", "1\n2"),
        ["SDVRPTW"] = Typed("SDVRPTW", "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2\n2 3 2\n3 2"),
        ["HFVRP"] = Typed(
                "HFVRP",
                "CAPACITY_SECTION\n1 5\n2 5\n3 10\nVEHICLES_FIXED_COST_SECTION\n1 100\n2 100\n3 900\n"
                    + "VEHICLES_UNIT_DISTANCE_COST_SECTION\n1 50\n2 50\n3 100"
            )
            .With("CAPACITY : 10\n", ""),
    };

    /// <summary>
    /// Each plan is as the engine writes it. The last column is its cost as published files state it.
    /// </summary>
    public static TheoryData<string, string, double, string> Plans =>
        new()
        {
            { "VRPTW", "Route #1: 1 2\n", 14.1 + 36 + 50, "100.1" },
            { "PCVRPTW", "Route #1: 1\n", 28.2 + 9, "372" },
            { "MTVRPTWR", "Route #1: 1 0 2\n", 28.2 + 100, "1282" },
            { "MDVRPTW", "Route #1:\nRoute #2:\nRoute #3: 2\n", 2 * 36.056, "72112" },
            { "SDVRPTW", "Route #1: 1\nRoute #2: 2\n", 2 * 14.142 + 100, "128284" },
            { "HFVRP", "Route #1: 1\nRoute #2:\nRoute #3: 2\n", 100 + 100 * Math.Sqrt(200) + 900 + 10_000, "124.14" },
        };

    [Theory]
    [MemberData(nameof(Plans))]
    public void Each_type_gives_a_published_plan_its_cost(string type, string routes, double cost, string published)
    {
        var plan = Check(Files[type], $"{routes}Cost: {published}\n");
        Assert.Empty(plan.BrokenRules);
        Problems.AssertClose(cost, plan.Cost.Total);
        Assert.NotEmpty(Check(Files[type], $"{routes}Cost: 1{published}\n").BrokenRules);
    }

    [Theory]
    [MemberData(nameof(Plans))]
    public void A_problem_and_its_plan_are_written_as_they_were_read(string type, string routes, double cost, string _)
    {
        string original = Save("p.vrp", Files[type]);
        Run("convert", original, PathOf("p.json"));
        Assert.Equal(0, Run("convert", PathOf("p.json"), PathOf("again.vrp")).Exit);
        Assert.Contains($"TYPE : {type}\n", File.ReadAllText(PathOf("again.vrp")));
        Assert.Equivalent(Meaning(Files[type]), Meaning(File.ReadAllText(PathOf("again.vrp"))), strict: true);

        Assert.Equal(0, Run("report", PathOf("again.vrp"), Save("p.sol", routes), "--out", PathOf("again.sol")).Exit);
        string written = File.ReadAllText(PathOf("again.sol"));
        Assert.StartsWith($"{routes}Cost ", written);
        Problems.AssertClose(cost, double.Parse(written.Split("Cost ")[1]));
    }

    [Theory]
    [InlineData("VRPTW", "Route #1: 2 1")]
    [InlineData("MTVRPTWR", "Route #1: 1 2")]
    [InlineData("MTVRPTWR", "Route #3: 1 0 2")]
    [InlineData("MDVRPTW", "Route #1: 2")]
    [InlineData("SDVRPTW", "Route #3: 1 2")]
    [InlineData("HFVRP", "Route #2: 1 2")]
    public void A_plan_that_ignores_a_section_breaks_one_rule(string type, string routes) =>
        Assert.Single(Check(Files[type], routes).BrokenRules);

    [Fact]
    public void Vehicles_that_are_alike_become_one_kind_wherever_they_are_listed()
    {
        var problem = Fleet(Files["SDVRPTW"]);
        Assert.Equal([("1", 2), ("2", 1)], problem.Vehicles.Select(kind => (kind.Id!, kind.Count!.Value)));
        Assert.Equal(["2"], problem.Customers[1].Terms.Vehicles);
    }

    [Theory]
    [InlineData("Route #3: 1 2")]
    [InlineData("Route #0:\nRoute #1:\nRoute #2: 0 1 2 0")]
    [InlineData("Route:\r\nRoute:\r\nRoute: 1 2\r\n")]
    public void A_route_is_its_vehicles_by_its_label_or_else_by_its_place(string routes) =>
        Assert.Equal("3", Assert.Single(Check(Files["HFVRP"], routes).Routes).Route.Vehicle);

    [Theory]
    [InlineData("HFVRP", "Route #4: 1 2", "line 1: there is no vehicle 4: the problem has 3")]
    [InlineData("VRPTW", "Route #1: 1\nRoute #2: 3", "line 2: there is no node 3: they count from 0 to 2")]
    [InlineData("MDVRPTW", "Route #1: 2 1", "line 1: the route is of depot \"1\", but calls at \"2\"")]
    public void A_fault_in_a_plan_is_refused_with_its_line(string type, string routes, string error) =>
        Assert.Contains(error, Run("check", Save("p.vrp", Files[type]), Save("p.sol", routes)).Error);

    [Fact]
    public void Kinds_without_counts_or_bases_come_back_from_a_sol_file()
    {
        string problem = Save("p.json", FleetDay.Problem.With("12, 'split': true", "9"));
        string plan = Save(
            "plan.json",
            FleetDay.Plan.With(", 'shares': [1, 0.5]", "", "['c2'], 'shares': [0.5]", "['c4']")
        );
        Run("report", problem, plan, "--out", PathOf("p.sol"));
        Assert.StartsWith(
            "Route #1: 2 0 3\nRoute #2:\nRoute #3:\nRoute #4:\nRoute #5: 5\nRoute #6: 4\nDepots 1 1 1 1 1 2\n",
            File.ReadAllText(PathOf("p.sol"))
        );
        Assert.Equal(0, Run("check", problem, PathOf("p.sol")).Exit);
    }

    [Fact]
    public void A_sol_file_is_refused_before_a_search_that_may_split_a_customer() =>
        Assert.Contains(
            "a .sol file has no shares, and customer \"c2\" may be split",
            Run("solve", Save("p.json", FleetDay.Problem), "--out", PathOf("p.sol")).Error
        );

    [Theory]
    [InlineData("VRPTW", "line 18: the line ends where the latest time should be", "2 20 30", "2 20")]
    [InlineData("VRPTW", "line 18: the window ends before it begins", "2 20 30", "2 40 30")]
    [InlineData("VRPTW", "TIME_WINDOW_SECTION: has 2 nodes, but DIMENSION is 3", "3 0 400\n", "")]
    [InlineData("VRPTW", "line 4: VEHICLES is 0", "VEHICLES : 3", "VEHICLES : 0")]
    [InlineData("VRPTW", "PRIZE_SECTION is missing; the file may be cut off", "VRPTW", "PCVRPTW", "EOF", "")]
    [InlineData("PCVRPTW", "line 21: the depot has a prize of 7", "1 0\n2 30", "1 7\n2 30")]
    [InlineData("MTVRPTWR", "line 26: a reload at another node", "2 1\n3\n", "2 3\n3\n")]
    [InlineData("MDVRPTW", "line 24: node 3 is not a depot", "\n3 2\n", "\n3 3\n")]
    [InlineData("MDVRPTW", "line 24: there is no vehicle 4", "\n3 2\n", "\n4 2\n")]
    [InlineData("MDVRPTW", "VEHICLES_DEPOT_SECTION has 2 vehicles, but VEHICLES is 3", "\n3 2\n", "\n")]
    [InlineData("MDVRPTW", "VEHICLES_DEPOT_SECTION needs a line VEHICLES", "VEHICLES : 3\n", "")]
    [InlineData("SDVRPTW", "may visit node 3", "2 3 2", "2 2")]
    [InlineData("SDVRPTW", "line 22: node 9 is not a customer", "2 3 2", "2 3 9")]
    [InlineData("HFVRP", "CAPACITY_SECTION gives again what CAPACITY gives", "VEHICLES :", "CAPACITY : 1\nVEHICLES :")]
    public void A_fault_in_a_problem_is_refused_by_name(string type, string error, params string[] changes) =>
        Assert.Contains(error, Assert.Single(JsonProblemTests.Errors(Files[type].With(changes))));

    [Theory]
    [InlineData("none", "EXACT_2D")]
    [InlineData("up", "CEIL_2D")]
    [InlineData("nearest", "EXPLICIT")]
    public void Legs_keep_their_lengths_where_the_type_rounds_otherwise(string rounding, string weights)
    {
        string[] set = ["--set", $"distance.rounding={rounding}", "--set", "distance.decimals=0"];
        Run(["convert", Save("p.vrp", Windows), PathOf("p.json"), .. set]);
        Run("convert", PathOf("p.json"), PathOf("again.vrp"));
        string written = File.ReadAllText(PathOf("again.vrp"));
        Assert.Contains($"EDGE_WEIGHT_TYPE : {weights}", written);
        const string Route = "Route #1: 1 2";
        Assert.Equal(Check(File.ReadAllText(PathOf("p.json")), Route).Cost.Total, Check(written, Route).Cost.Total);
    }

    [Fact]
    public void A_plain_problem_is_written_so_that_it_stays_plain()
    {
        Run("convert", Fault("vrplib-distance.vrp"), PathOf("again.vrp"));
        string written = File.ReadAllText(PathOf("again.vrp"));
        Assert.False(Fleet(written).HasFleetRules);
        Assert.Equivalent(Meaning(File.ReadAllText(Fault("vrplib-distance.vrp"))), Meaning(written), strict: true);
    }

    [Fact]
    public void What_VRPLIB_cannot_hold_is_named_and_no_file_is_written()
    {
        string error = Run("convert", Save("p.json", FleetDay.Problem), PathOf("p.vrp")).Error;
        string[] lost =
        [
            "vehicles.speed",
            "vehicles.returns",
            "depots.loadTime",
            "customers.split",
            "only some customers",
        ];
        Assert.All(lost, each => Assert.Contains(each, error));
        Assert.Contains("depots.openingCost", Run("convert", Example, PathOf("p.vrp")).Error);
        Assert.Contains(
            "a multi-period problem",
            Run("convert", Save("p.json", Problems.Periods), PathOf("p.vrp")).Error
        );
        Assert.False(File.Exists(PathOf("p.vrp")));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData(" \r\n")]
    public void Solomons_files_have_windows_a_fleet_and_legs_in_tenths(string end)
    {
        var problem = Fleet(File.ReadAllText(Fault("solomon.txt")).Replace("\n", end));
        Assert.Equal(("own", 2, 10.0), (problem.Name, problem.Vehicle.Count, problem.Vehicle.Capacity));
        Assert.Equal(new() { Rounding = Rounding.Down, Decimals = 1 }, problem.Distances);
        Assert.Equal(120, problem.Solve().Plan().Cost.Total);
        Assert.NotEmpty(problem.Check("{'routes': [{'depot': '0', 'stops': ['2', '1']}]}").BrokenRules);
    }

    [Theory]
    [InlineData("line 12: the line ends where the service time should be", "90 5", "90")]
    [InlineData("line 10: the first site is the depot", " 0 0 0 0 0 500 0\n", "")]
    public void A_fault_in_a_Solomon_file_names_its_line(string error, params string[] changes) =>
        Assert.Contains(error, JsonProblemTests.Errors(File.ReadAllText(Fault("solomon.txt")).With(changes))[0]);

    [Theory]
    [InlineData(CordeauWindows, "0", 2)]
    [InlineData(CordeauDepots, "3", 1)]
    public void Cordeaus_files_with_windows_are_not_rounded(string text, string depot, int routes)
    {
        var problem = Fleet(text);
        Assert.Equal(new(), problem.Distances);
        Assert.Equal(
            (depot, 500.0, routes),
            (problem.Depots[0].Id, problem.Depots[0].Latest, problem.Depots[0].MaxRoutes)
        );
        var last = problem.Customers[1];
        Assert.Equal((3.0, 5.0, 60.0, 90.0), (last.Demand, last.ServiceTime, last.Terms.Earliest, last.Terms.Latest));
    }

    [Fact]
    public void Cordeaus_depots_with_different_vehicles_each_have_a_kind()
    {
        var kinds = Fleet(CordeauDepots.With("500 80\n1", "0 90\n1")).Vehicles;
        Assert.Equal(
            new(80)
            {
                Id = "3",
                Depot = "3",
                Count = 1,
                MaxDuration = 500,
            },
            kinds[0]
        );
        Assert.Equal(
            new(90)
            {
                Id = "4",
                Depot = "4",
                Count = 1,
            },
            kinds[1]
        );
    }

    [Fact]
    public void A_depots_limit_on_routes_is_written_as_vehicles_that_are_based_there()
    {
        Run("convert", Save("p", CordeauDepots), PathOf("p.vrp"));
        var kinds = Fleet(File.ReadAllText(PathOf("p.vrp"))).Vehicles;
        Assert.Equal([("3", 1), ("4", 1)], kinds.Select(kind => (kind.Depot!, kind.Count!.Value)));
    }

    private static string Typed(string type, string sections) =>
        Windows.With("VRPTW", type, "\nDEPOT_SECTION", $"\n{sections}\nDEPOT_SECTION");

    private static LocationRoutingInstance Fleet(string text) => (LocationRoutingInstance)Problems.Read(text);

    private static object Meaning(string text)
    {
        var problem = Fleet(text);
        return new
        {
            problem.Name,
            problem.Distances,
            problem.Vehicles,
            problem.Depots,
            problem.Customers,
        };
    }

    private CheckedPlan Check(string text, string sol)
    {
        var problem = Problems.Read(text);
        using var source = new PlanSource(Save("plan.sol", sol), TextDecoder.Silent);
        return problem.Check(source.Read(problem));
    }
}
