using System.Text.Json.Nodes;
using LrpEngine.Formats.Reports;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

public sealed class GeoJsonTests : Scratch
{
    [Fact]
    public void A_route_across_the_antimeridian_is_cut_there()
    {
        var geometry = RouteOf(Fault("antimeridian.json"), "Route #1: 1 2");
        Assert.Equal("MultiLineString", (string?)geometry["type"]);
        static string Place(JsonNode? at) => $"{(double)at![0]!:F2} {(double)at[1]!:F2}";
        var parts = geometry["coordinates"]!.AsArray().Select(part => string.Join(", ", part!.AsArray().Select(Place)));
        Assert.Equal(
            [
                "178.44 -18.14, 180.00 -16.83",
                "-180.00 -16.83, -179.97 -16.80, -178.80 -18.20, -180.00 -18.17",
                "180.00 -18.17, 178.44 -18.14",
            ],
            parts
        );
    }

    [Fact]
    public void A_route_in_the_plane_is_never_cut()
    {
        string problem = Save("p.vrp", File.ReadAllText(Fault("sol-plan.vrp")).With("2 30 0", "2 300 0"));
        Assert.Equal(
            """{"type":"LineString","coordinates":[[0,0],[300,0],[30,40],[0,0]]}""",
            RouteOf(problem, "Route #1: 1 2\nRoute #2: 3 4").ToJsonString()
        );
    }

    [Theory]
    [InlineData("10 -20 10", "10 -20 10")]
    [InlineData("170 -180 170", "170 180 170")]
    [InlineData("180 -170 180", "-180 -170 -180")]
    [InlineData("180 -180", "180 180")]
    [InlineData("170 180 -170 170", "170 180 | -180 -170 -180 | 180 170")]
    [InlineData("0 120 -120 0", "0 120 180 | -180 -120 0")]
    public void A_line_is_cut_only_where_it_crosses(string longitudes, string parts)
    {
        var cut = Antimeridian.Cut([.. longitudes.Split(' ').Select(x => new MapPoint(double.Parse(x), 0))]);
        Assert.Equal(parts, string.Join(" | ", cut.Select(part => string.Join(' ', part.Select(at => at.X)))));
    }

    private JsonNode RouteOf(string problem, string plan)
    {
        Assert.Equal(0, Run("report", problem, Save("p.sol", plan), "--out", PathOf("p.geojson")).Exit);
        var features = JsonNode.Parse(File.ReadAllText(PathOf("p.geojson")))!["features"]!.AsArray();
        return features.First(feature => (string?)feature!["properties"]!["kind"] == "route")!["geometry"]!;
    }
}
