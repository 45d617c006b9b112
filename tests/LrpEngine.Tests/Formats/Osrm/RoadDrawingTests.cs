using System.Text.Json;
using System.Text.Json.Nodes;
using LrpEngine.Formats;
using LrpEngine.Tests.Formats.Page;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats.Osrm;

public sealed class RoadDrawingTests : RoadScratch
{
    private string GeoJson => PathOf("plan.geojson");

    private string Html => PathOf("plan.html");

    [Theory]
    [InlineData(500)]
    [InlineData(2)]
    public void The_page_and_the_GeoJSON_follow_the_roads_through_every_stop(int mostStops)
    {
        Server.MostStops = mostStops;
        string address = Server.Address.Replace("//", "//me:secret@");
        Done(Run("solve", Save(Town(4)), "--iterations", "50", "--osrm", address, "--out", GeoJson, "--out", Html));
        double[][] line = Line();
        Assert.True(line.Length > 8);
        Assert.Equal([1.5218, 42.5075], line[0]);
        Assert.Equal(line[0], line[^1]);
        Assert.All(Town(4).Customers, shop => Assert.Contains([shop.Longitude!.Value, shop.Latitude!.Value], line));

        var page = new PlainPage(File.ReadAllText(Html));
        int[] steps = page
            .Atlas.GetProperty("plans")[0]
            .GetProperty("routes")[0]
            .GetProperty("road")
            .Deserialize<int[]>()!;
        Assert.Equal(2 * line.Length, steps.Length);
        Assert.Equal(
            (line[2][0], line[2][1]),
            ((steps[0] + steps[2] + steps[4]) / 1e6, (steps[1] + steps[3] + steps[5]) / 1e6)
        );
        Assert.Contains("Routes follow the roads", page.Html);
        Assert.DoesNotContain("secret", page.Html + File.ReadAllText(GeoJson));
        Assert.DoesNotContain(Server.Address[7..], page.Html);
    }

    [Fact]
    public async Task A_leg_without_a_road_is_straight_and_the_others_are_not()
    {
        Server.IsInvented = true;
        var problem = Town(0) with { Customers = [Shop("a", 42.55, 1.6), Shop("Isle", 42.65, 1.5)] };
        var plan = PlanFile.Read(
            Save("plan.json", """{"routes": [{"depot": "D", "stops": ["a", "Isle"]}]}"""),
            problem
        );
        var warnings = await new OsrmServer(Server.Address).WritePlanAsync(GeoJson, problem, plan);
        Assert.Contains("no road for 2 of the legs", Assert.Single(warnings).Message);
        Assert.Equal(
            [
                [1.5218, 42.5075],
                [1.6, 42.5075],
                [1.6, 42.55],
                [1.5, 42.65],
                [1.5218, 42.5075],
            ],
            Line()
        );
    }

    [Fact]
    public async Task The_legs_of_a_stop_off_the_map_are_straight()
    {
        var problem = Town(0) with { Customers = [Shop("Barcelona", 41.39, 2.17)] };
        string routes = """{"routes": [{"depot": "D", "stops": ["Barcelona"]}]}""";
        var plan = PlanFile.Read(Save("plan.json", routes), problem);
        var warnings = await new OsrmServer(Server.Address).WritePlanAsync(GeoJson, problem, plan);
        Assert.Contains("no road for 2 of the legs", Assert.Single(warnings).Message);
        Assert.Equal([1.5218, 2.17, 1.5218], Line().Select(point => point[0]));
    }

    [Fact]
    public void A_server_that_fails_costs_no_plan()
    {
        Server.Fault = _ => HttpAnswer.Dropped;
        string[] drawn = ["--osrm", Server.Address, "--osrm-retries", "0", "--out", GeoJson];
        Assert.Equal(5, Run(["solve", Save(Town(2)), "--iterations", "50", "--out", Out, .. drawn]).Exit);
        Assert.Equal(4, Line().Length);

        Server.Fault = _ => null;
        Done(Run(["report", Save(Town(2)), Out, .. drawn]));
        Assert.True(Line().Length > 4);
    }

    private double[][] Line() =>
        JsonNode.Parse(File.ReadAllText(GeoJson))!["features"]!.AsArray()[^1]!["geometry"]!
            ["coordinates"]
            .Deserialize<double[][]>()!;
}
