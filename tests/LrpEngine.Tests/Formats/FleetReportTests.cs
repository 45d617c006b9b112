using System.Text.Json.Nodes;
using ClosedXML.Excel;
using LrpEngine.Formats;
using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

/// <summary>A fleet's plans in sheets, maps, summaries and comparisons.</summary>
public sealed class FleetReportTests : Scratch
{
    private string Problem => field ??= Save("p.json", FleetDay.Problem);

    [Theory]
    [InlineData("plan.xlsx")]
    [InlineData("plan/")]
    public void Sheets_give_back_the_plan_with_a_start_that_no_clock_shows(string name)
    {
        var (plan, notes) = Read(Report(name));
        Assert.Empty(plan.BrokenRules);
        Assert.Empty(notes);
        Problems.AssertClose(222, plan.Cost.Total);
        Problems.AssertClose(8 - 0.25 - 30.0 / 70, plan.Routes[0].Route.Start!.Value);
    }

    [Fact]
    public void A_start_that_is_neither_the_best_nor_a_clock_time_stays_a_number()
    {
        string plan = Report("plan/", FleetDay.Plan.With("'trips'", "'start': 7.00001, 'trips'"));
        Assert.Equal("7.00001", Column("routes", "start")[0]);
        Assert.Equal(7.00001, Read(plan).Plan.Routes[0].Route.Start);
    }

    [Fact]
    public void Sheets_show_times_loads_the_fleet_and_who_is_skipped()
    {
        Report("plan/");
        Assert.Equal(["07:19:17", "06:00", "00:00"], Column("routes", "start"));
        Assert.Equal(["2", "1", "1"], Column("routes", "trips"));
        Assert.Equal(["08:00", "09:15", "08:15", "00:30"], Column("stops", "arrival"));
        Assert.Equal(["08:00", "", "", ""], Column("stops", "latest"));
        Assert.Equal(["1", "2", "1", "1"], Column("stops", "trip"));
        Assert.Equal(["1", "0.5", "0.5", "1"], Column("stops", "share"));
        Assert.Equal(["0", "0", "0", "0"], Column("stops", "load"));
        Assert.Equal(["A", "A", "B"], Column("fleet", "depot"));
        Assert.Equal(["van", "bike", "bike"], Column("fleet", "vehicle"));
        Assert.Equal(["c4"], Column("skipped", "customer"));
        Assert.Contains("formatVersion,2", File.ReadAllText(PathOf("plan/summary.csv")));
    }

    [Fact]
    public void An_unknown_stop_does_not_shift_the_times_of_the_others()
    {
        Report("plan/", FleetDay.Plan.With("['c3']", "['nobody', 'c3']"));
        Assert.Equal(["08:00", "09:15", "08:15", "", "00:30"], Column("stops", "arrival"));
    }

    [Theory]
    [InlineData("7:00")]
    [InlineData("7:00 AM")]
    [InlineData("7")]
    public void An_earlier_start_that_a_planner_types_pays_for_the_wait(string start)
    {
        string plan = Report("plan/");
        Edit("routes", "07:19:17", start);
        Problems.AssertClose(222 + 10 * (0.75 - 30.0 / 70), Read(plan).Plan.Cost.Total);
    }

    [Fact]
    public void A_start_that_may_be_a_clock_time_with_a_point_is_refused()
    {
        string plan = Report("plan/");
        Edit("routes", "07:19:17", "7.10");
        Assert.Contains("could be 7:10 or 7.1 hours", Run("check", Problem, plan).Error);
    }

    [Fact]
    public void A_start_may_be_a_cell_that_is_formatted_as_a_time()
    {
        string plan = Report("plan.xlsx");
        using (var book = new XLWorkbook(plan))
        {
            var routes = book.Worksheet("routes");
            var header = routes.Row(1).CellsUsed().Single(cell => cell.GetString() == "start");
            header.CellBelow().Value = new TimeSpan(7, 0, 0);
            book.Save();
        }
        Problems.AssertClose(7, Read(plan).Plan.Routes[0].Route.Start!.Value);
    }

    [Fact]
    public void Routes_and_stops_alone_are_a_plan_in_which_blanks_follow_the_stop_before()
    {
        Save("plan/routes.csv", "route,depot,vehicle,start\n1,A,van,\n2,B,van,\n");
        Save("plan/stops.csv", "route,id,trip,share\n1,c1,,\n1,c4,1,\n1,c2,2,0.75\n1,c3,,\n2,c2,,0.25\n");
        var plan = Read(PathOf("plan")).Plan;
        Assert.Empty(plan.BrokenRules);
        Assert.Equal([1, 1, 2, 2], plan.Routes[0].Route.Trips!);
        Assert.Equal([1, 1, 0.75, 1], plan.Routes[0].Route.Shares!);
    }

    [Fact]
    public void The_stops_decide_who_is_skipped_and_a_list_that_disagrees_gets_a_warning()
    {
        string path = Report("plan/");
        File.AppendAllText(PathOf("plan/stops.csv"), "3,2,c4\n");
        var (plan, notes) = Read(path);
        Assert.Empty(plan.Skipped);
        Assert.Empty(plan.BrokenRules);
        Assert.Contains("route \"3\" stops there", Assert.Single(notes).Message);
    }

    [Fact]
    public void Another_kind_in_routes_drives_the_route()
    {
        string plan = Report("plan/");
        Edit("routes", "3,B,bike", "3,B,van");
        Problems.AssertClose(222 + 10 + 10 * 20.0 / 70, Read(plan).Plan.Cost.Total);
    }

    [Fact]
    public void Without_a_fleet_such_columns_are_a_planners_own()
    {
        Save("plan/routes.csv", "route,depot,start\n1,A,early\n2,B,late\n");
        Save("plan/stops.csv", "route,id,trip,share\n1,c3,first,half\n1,c2,second,\n2,c1,,\n");
        Save("plan/skipped.csv", "remark\nnone\n");
        Assert.Equal(0, Run("check", Save("line.json", Problems.Line), PathOf("plan")).Exit);
    }

    [Fact]
    public void A_map_draws_reloads_and_open_routes_and_marks_who_is_skipped()
    {
        var features = JsonNode.Parse(File.ReadAllText(Report("plan.geojson")))!["features"]!.AsArray();
        var lines = features.TakeLast(3).Select(route => route!["geometry"]!["coordinates"]!.ToJsonString());
        Assert.Equal(["[[0,0],[30,0],[0,0],[0,40],[0,0]]", "[[0,0],[0,40]]", "[[100,0],[110,0]]"], lines);
        var skipped = features.Select(each => each!["properties"]!).Where(each => (bool?)each["skipped"] == true);
        Assert.Equal("c4", (string?)Assert.Single(skipped)["id"]);
    }

    [Fact]
    public void The_summary_lists_the_fleet_and_counts_who_is_skipped()
    {
        string summary = Run("check", Problem, Save("plan.json", FleetDay.Plan)).Output;
        Assert.Matches(@"B\W+bike\W+1\W", summary);
        Assert.Contains("It skips 1 of 4 customers.", summary);
    }

    [Fact]
    public void A_comparison_tells_of_kinds_and_of_split_and_skipped_customers()
    {
        string after = FleetDay.Plan.With(
            "'A', 'vehicle': 'bike', 'stops': ['c2'], 'shares': [0.5]",
            "'B', 'vehicle': 'van', 'stops': ['c2', 'c4'], 'shares': [0.5, 1]",
            "'bike'",
            "'van'"
        );
        string output = Run("compare", Problem, Save("a.json", FleetDay.Plan), Save("b.json", after)).Output;
        Assert.Matches(@"Routes of van\W+1\W+3\W+\+2", output);
        Assert.Matches(@"Routes of bike\W+2\W+0\W+-2", output);
        Assert.Matches(@"Skipped customers\W+1\W+0\W+-1", output);
        Assert.Contains("A to A and B", output);
        Assert.Contains("no route to B", output);
        Assert.Contains("Routes that stay as they are: 1 of 3", output);
    }

    [Fact]
    public void A_sweep_gives_each_values_fleet_and_skipped_customers()
    {
        var result = new SearchResult(SolveStatus.Feasible)
        {
            Plan = Problems.Read(FleetDay.Problem).Check(FleetDay.Plan),
        };
        var grid = new Sweep("location-routing", null, "routeRepeats", [SweepPoint.Of("1", result)]).ToGrid();
        var row = grid.Headers.Zip(grid.Rows.Single()).ToDictionary();
        Assert.Equal([1.0, 2.0, 1.0, 7.0], [row["fleet.van"], row["fleet.bike"], row["skipped"], row["cost.skipped"]]);
    }

    private string Report(string name, string plan = FleetDay.Plan)
    {
        Assert.Empty(Run("report", Problem, Save("given.json", plan), "--out", PathOf(name)).Error);
        return PathOf(name);
    }

    private static (CheckedPlan Plan, List<Diagnostic> Notes) Read(string path)
    {
        List<Diagnostic> notes = [];
        var problem = Problems.Read(FleetDay.Problem);
        using var source = new PlanSource(path, new(null, notes.Add));
        return (problem.Check(source.ReadUnpriced(problem)), notes);
    }

    private string[] Column(string table, string header)
    {
        string[][] rows = [.. File.ReadLines(PathOf($"plan/{table}.csv")).Select(line => line.Split(','))];
        return [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], header)])];
    }

    private void Edit(string table, params string[] changes) =>
        Save($"plan/{table}.csv", File.ReadAllText(PathOf($"plan/{table}.csv")).With(changes));
}
