using LrpEngine.Formats.Reports;
using LrpEngine.Formats.Reports.Page;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats.Page;

public sealed class BaseMapTests : PageScratch
{
    [Theory]
    [InlineData(2.35, 48.86, true)] // Paris
    [InlineData(1.5, 51.0, false)] // The Strait of Dover
    [InlineData(33, -1, false)] // Lake Victoria
    [InlineData(-68, -54.3, true)] // Tierra del Fuego
    [InlineData(187.6, -13.6, true)] // Samoa, beyond the date line
    public void A_clipped_shore_has_land_and_water_where_they_are(double longitude, double latitude, bool isLand)
    {
        var box = new MapBox(longitude - 1, latitude - 1, longitude + 1, latitude + 1);
        var rings = new NaturalEarth(box).Shores.ConvertAll(box.Clip);
        Assert.Equal(isLand, rings.Sum(ring => CrossingsEastOf(new(longitude, latitude + 1e-4), ring)) % 2 == 1);
    }

    [Fact]
    public void A_page_has_only_the_part_of_the_world_around_its_sites()
    {
        var globe = Make(ReportOf(Channel, ChannelPlan)).Atlas.GetProperty("globe");
        var towns = globe.GetProperty("towns").EnumerateArray().Select(town => town.GetProperty("name").GetString());
        Assert.Equal(["Paris", "London"], towns.Take(2));
        Assert.DoesNotContain("Madrid", towns);
        Assert.NotEqual(0, globe.GetProperty("borders").GetArrayLength());
        Assert.InRange(globe.GetRawText().Length, 5_000, 50_000);
    }

    [Fact]
    public void A_page_in_the_plane_has_no_base_map_and_may_load_no_image()
    {
        var page = Make(ReportOf(FleetDay.Problem, FleetDay.Plan));
        Assert.False(page.Atlas.TryGetProperty("globe", out _));
        Assert.Contains("img-src data: \"", page.Html);
    }

    [Fact]
    public void A_map_is_cut_where_it_has_no_sites_and_one_of_the_world_stays_small()
    {
        const string Problem = """
            {"model": "location-routing", "vehicle": {"capacity": 9},
             "depots": [{"id": "A", "latitude": 89, "longitude": -10}],
             "customers": [{"id": "b", "latitude": 0, "longitude": 90, "demand": 1},
                           {"id": "c", "latitude": -90, "longitude": -170, "demand": 1}]}
            """;
        var page = Make(ReportOf(Problem, """{"routes": [{"depot": "A", "stops": ["b", "c"]}]}"""));
        var longitudes = page.Atlas.GetProperty("plans")[0].GetProperty("sites").GetProperty("xs");
        Assert.Equal("[-10,90,190]", longitudes.GetRawText());
        Assert.InRange(page.Html.Length, 0, 700_000);
    }

    private static int CrossingsEastOf(MapPoint point, List<MapPoint> ring) =>
        ring.Zip([.. ring.Skip(1), .. ring.Take(1)], (from, to) =>
                from.Y > point.Y != to.Y > point.Y
                && point.X < from.X + (to.X - from.X) * (point.Y - from.Y) / (to.Y - from.Y)
            )
            .Count(crosses => crosses);
}
