using System.Text.Json.Nodes;
using LrpEngine.Formats;
using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

/// <summary>Plans with sizes, new depots, trunk routes and days, in files, summaries and the library.</summary>
public sealed class NetworkPlanTests : Scratch
{
    private const string OnGlobe = """
        {
          "model": "location-routing",
          "vehicle": {"capacity": 10},
          "newDepots": {"max": 1},
          "customers": [
            {"id": "Suva", "latitude": -18, "longitude": 178, "demand": 1},
            {"id": "Apia", "latitude": -14, "longitude": -172, "demand": 1}
          ]
        }
        """;

    private const string GlobePlan = """
        {
          "newDepots": [{"id": "N", "latitude": -15, "longitude": -179.5}],
          "routes": [{"depot": "N", "stops": ["Suva", "Apia"]}]
        }
        """;

    private string problemText = TwoDays.Problem;

    private string Problem => Save("p.json", problemText);

    [Theory]
    [InlineData("plan.json")]
    [InlineData("plan.xlsx")]
    [InlineData("plan/")]
    public void A_file_gives_back_the_plan(string name)
    {
        var (plan, notes) = Read(Report(name));
        Assert.Empty(plan.BrokenRules);
        Assert.Empty(notes);
        Problems.AssertClose(TwoDays.Cost, plan.Cost.Total);
    }

    [Theory]
    [InlineData("plan.json")]
    [InlineData("plan/")]
    public void On_the_globe_a_new_depot_has_a_latitude_and_its_nearest_customer(string name)
    {
        problemText = OnGlobe;
        var placed = Assert.Single(Read(Report(name, GlobePlan)).Plan.NewDepots);
        Assert.Equal((-179.5, -15, "N (near Suva)"), (placed.Depot.X, placed.Depot.Y, placed.Name));
        string planar = Save("planar.json", GlobePlan.With("latitude", "y"));
        Assert.Contains("latitude: is missing", Run("check", Problem, planar).Error);
    }

    [Theory]
    [MemberData(nameof(SmallNetwork.Feasible), MemberType = typeof(SmallNetwork))]
    public void Sheets_and_the_library_keep_any_small_network(string name)
    {
        problemText = File.ReadAllText(SmallNetwork.ProblemPath(name));
        var problem = ProblemFile.Read(Problem);
        var plan = PlanFile.Read(SmallNetwork.PlanPath(name), problem);
        PlanFile.Write(PathOf("plan/"), problem, plan);
        var found = problem.Check(PlanFile.Read(PathOf("plan/"), problem));
        Assert.Empty(found.BrokenRules);
        Problems.AssertClose(plan.Cost, found.Plan.Cost);
    }

    [Fact]
    public void Sheets_show_each_day_and_each_depots_load_on_it()
    {
        Report("plan/");
        Assert.Equal(["10", "15"], Column("days", "load"));
        Assert.Equal(["6", "4", "15"], Column("depotDays", "load"));
        Assert.Equal(["A", ""], Column("depots", "site"));
        Assert.Equal(["6", "7", "4", "8"], Column("stops", "demand"));
        Assert.Equal(["1"], Column("skipped", "demand"));
        Assert.Equal(["c"], Column("newDepots", "nearestCustomer"));
        Assert.Equal(["30"], Column("plants", "y"));
        Assert.Equal(["large", "N", "large"], Column("trunkStops", "depot"));
    }

    [Fact]
    public void A_stop_without_an_order_does_not_shift_the_figures_of_the_others()
    {
        Report("plan/", TwoDays.Plan.With("['c']", "['b', 'c']"));
        Assert.Equal(["6", "7", "0", "4", "8"], Column("stops", "demand"));
    }

    [Fact]
    public void A_planner_may_move_a_new_depot_and_change_a_plant()
    {
        string plan = Report("plan/");
        Edit("newDepots", "N,40,0", "N,43,0");
        Edit("trunkRoutes", "2,2026-03-13,P", "2,2026-03-13,Q");
        var edited = Read(plan).Plan;
        Assert.Empty(edited.BrokenRules);
        Assert.Equal(8, edited.Routes[2].Length);
        Assert.Equal(["P", "Q"], edited.Plants.Select(plant => plant.Id));
    }

    [Fact]
    public void A_day_that_is_changed_on_a_stop_alone_gets_a_warning()
    {
        string plan = Report("plan/");
        Edit("stops", "2026-03-13,7", "2026-03-09,7");
        Assert.Contains("route \"2\" has \"2026-03-13\" in routes", Assert.Single(Read(plan).Notes).Message);
    }

    [Theory]
    [InlineData("newDepots", "N,40,0", "N,,0", "row 2, column B (x): is missing")]
    [InlineData("trunkStops", "2,1,large", "3,1,large", "\"3\" is not in trunkRoutes")]
    public void A_slip_in_a_sheet_is_named(string table, string old, string changed, string error)
    {
        string plan = Report("plan/");
        Edit(table, old, changed);
        Assert.Contains(error, Run("check", Problem, plan).Error);
    }

    [Fact]
    public void A_map_has_the_new_depot_the_plants_and_the_trunk_routes()
    {
        var features = JsonNode.Parse(File.ReadAllText(Report("plan.geojson")))!["features"]!.AsArray();
        JsonNode Site(string id) =>
            features.Select(each => each!["properties"]!).First(each => (string?)each["id"] == id);
        Assert.Equal(
            """{"kind":"depot","id":"N","open":true,"new":true,"nearestCustomer":"c"}""",
            Site("N").ToJsonString()
        );
        Assert.Equal([true, false], [(bool)Site("P")["open"]!, (bool)Site("Q")["open"]!]);
        Assert.Equal("[[0,30],[0,0],[40,0],[0,30]]", features[^2]!["geometry"]!["coordinates"]!.ToJsonString());
    }

    [Fact]
    public void A_sol_file_says_what_it_cannot_hold()
    {
        Assert.Contains("a .sol file has no days", Run("solve", Problem, "--out", PathOf("plan.sol")).Error);
        problemText = OnGlobe;
        Assert.Contains("has no new depots", Run("check", Problem, Save("old.sol", "Route #1: 1 2\n")).Error);
    }

    [Fact]
    public void The_summary_has_the_new_depots_the_peaks_and_the_days()
    {
        string summary = Run("check", Problem, Save("plan.json", TwoDays.Plan)).Output;
        Assert.Matches(@"large +3 +2 +9 +15 +2026-03-13 +75.0%", summary);
        Assert.Matches(@"N +40 +0 +c +5\s", summary);
        Assert.Matches(@"2026-03-09 +2 +2 +2 +10 +217.2", summary);
        Assert.Contains("with 1 of 2 depots open, 1 new depot and 4 routes on 2 days.", summary);
        Assert.Contains("It skips 1 of 5 orders.", summary);
    }

    [Fact]
    public void A_comparison_tells_of_a_moved_depot_and_of_plants_and_takes_a_size_for_its_site()
    {
        string after = TwoDays.Plan.With("'x': 40", "'x': 24", "'P'", "'Q'", "large", "small");
        string output = Run("compare", Problem, Save("a.json", TwoDays.Plan), Save("b.json", after)).Output;
        Assert.Contains("Opens: small, plant Q. Closes: large, plant P. Moves: new depot near c by 16.0.", output);
        Assert.Contains("Customers who change depot: 0.", output);
        Assert.Matches(@"Vehicles kept +3 +3", output);
    }

    [Fact]
    public void A_sweep_says_where_its_new_depots_are()
    {
        var result = new SearchResult(SolveStatus.Feasible) { Plan = Problems.Read(problemText).Check(TwoDays.Plan) };
        var grid = new Sweep("location-routing", null, "newDepots.max", [SweepPoint.Of("1", result)]).ToGrid();
        var row = grid.Headers.Zip(grid.Rows.Single()).ToDictionary();
        Assert.Equal(["large, N (near c)", "P"], [row["sites"], row["plants"]]);
    }

    [Fact]
    public void The_library_gives_every_part_and_takes_it_back()
    {
        var problem = ProblemFile.Read(Problem);
        var plan = PlanFile.Read(Save("plan.json", TwoDays.Plan), problem);
        Assert.Equal(
            new()
            {
                Id = "N",
                X = 40,
                Y = 0,
                NearestCustomer = "c",
                Distance = 5,
            },
            plan.NewDepots[0]
        );
        Assert.Equal([new() { Customer = "c", Day = "2026-03-13" }], plan.SkippedOrders);
        Assert.Equal(
            [
                new()
                {
                    Depot = "large",
                    Routes = 2,
                    Load = 15,
                },
            ],
            plan.Days[1].Depots
        );
        Assert.Equal([120, 60], plan.TrunkRoutes.Select(route => route.Length));
        Assert.Equal(15, Assert.Single(plan.Plants).PeakLoad);
        Problems.AssertClose(TwoDays.Cost, plan.CostToServe.Sum(share => share.Cost));
        Assert.Equal(plan, problem.Check(plan).Plan);

        var misplaced = plan with
        {
            NewDepots =
            [
                new()
                {
                    Id = "N",
                    Latitude = 0,
                    Longitude = 40,
                },
            ],
        };
        Assert.Contains("needs x and y", problem.Check(misplaced).BrokenRules[0].Message);
        var unplaced = plan with { NewDepots = [new() { Id = "N", X = 40 }] };
        Assert.Contains(
            "needs a finite X and Y",
            Assert.Throws<InvalidInputException>(() => problem.Check(unplaced)).Message
        );
    }

    private string Report(string name, string plan = TwoDays.Plan)
    {
        Assert.Empty(Run("report", Problem, Save("given.json", plan), "--out", PathOf(name)).Error);
        return PathOf(name);
    }

    private (CheckedPlan Plan, List<Diagnostic> Notes) Read(string path)
    {
        List<Diagnostic> notes = [];
        var problem = Problems.Read(problemText);
        using var source = new PlanSource(path, new(null, notes.Add));
        return (problem.Check(source.Read(problem) with { Cost = null }), notes);
    }

    private string[] Column(string table, string header)
    {
        string[][] rows = [.. File.ReadLines(PathOf($"plan/{table}.csv")).Select(line => line.Split(','))];
        return [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], header)])];
    }

    private void Edit(string table, params string[] changes) =>
        Save($"plan/{table}.csv", File.ReadAllText(PathOf($"plan/{table}.csv")).With(changes));
}
