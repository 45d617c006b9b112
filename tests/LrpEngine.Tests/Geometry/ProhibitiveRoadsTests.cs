using System.Text.Json.Nodes;
using LrpEngine.Geometry;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Geometry;

public sealed class ProhibitiveRoadsTests : Scratch
{
    [Theory]
    [InlineData(99_999)]
    [InlineData(1e12)]
    public void A_number_that_stands_for_no_road_is_told_from_the_real_ones(double never) =>
        Assert.InRange(
            ProhibitiveRoads.Threshold(Table((from, to) => to - from > 3 ? never : 10 * (to - from))),
            31,
            never
        );

    [Fact]
    public void The_ways_between_towns_are_real_however_close_their_shops_stand() =>
        Assert.Equal(
            double.PositiveInfinity,
            ProhibitiveRoads.Threshold(Table((from, to) => from / 3 == to / 3 ? 0.01 : 500))
        );

    [Theory]
    [InlineData("location-routing")]
    [InlineData("reorder-point")]
    [InlineData("refill")]
    [InlineData("supply-chain")]
    public void Huge_legs_give_as_good_a_plan_as_missing_ones(string model)
    {
        double missing = CostOf(WithRoads(model, null));
        Assert.InRange(CostOf(WithRoads(model, 1e12)), 0.98 * missing, 1.02 * missing);
    }

    [Theory]
    [InlineData("location-routing", "depots", "openingCost")]
    [InlineData("location-routing", "depots", "handlingCost")]
    [InlineData("refill", "facilities", "openingCost")]
    [InlineData("refill", "facilities", "useCost")]
    public void A_huge_cost_gives_as_good_a_plan_as_leaving_the_site_out(string model, string table, string field)
    {
        JsonNode excluded = Generated(model);
        JsonNode dear = Generated(model);
        excluded[table]![0]!["status"] = "excluded";
        dear[table]![0]![field] = 1e12;
        Assert.InRange(CostOf(dear), 0, 1.01 * CostOf(excluded));
    }

    /// <summary>The better of two seeds, since one short run may end some percent off.</summary>
    private static double CostOf(JsonNode problem) =>
        Enumerable
            .Range(1, 2)
            .Min(seed => Problems.Read(problem.ToJsonString()).Solve(30_000, seed: seed).Plan().Cost.Total);

    private static JsonNode Generated(string model) =>
        JsonNode.Parse(Run("generate", model, model == "supply-chain" ? "--sites" : "--customers", "25").Output)!;

    /// <summary>A quarter of the legs, the same every time, have the distance given.</summary>
    private static JsonNode WithRoads(string model, double? noRoad)
    {
        var problem = Generated(model);
        string[] tables = ["depots", "customers", "facilities", "sites"];
        JsonNode[] sites = [.. tables.SelectMany(table => problem[table]?.AsArray() ?? []).OfType<JsonNode>()];
        var random = Rng.FromSeed(1);
        JsonArray legs = [];
        foreach (var from in sites)
        {
            foreach (var to in sites.Where(to => to != from))
            {
                double length = double.Hypot(
                    (double)from["x"]! - (double)to["x"]!,
                    (double)from["y"]! - (double)to["y"]!
                );
                double? distance = random.Chance(0.25) ? noRoad : length;
                legs.Add(
                    new JsonObject
                    {
                        ["from"] = (string?)from["id"],
                        ["to"] = (string?)to["id"],
                        ["distance"] = distance,
                    }
                );
            }
        }

        problem["distances"] = legs;
        return problem;
    }

    private static Roads Table(Func<int, int, double> distance)
    {
        const int Places = 12;
        var pairs = Enumerable
            .Range(0, Places)
            .SelectMany(to => Enumerable.Range(0, to), (to, from) => (From: from, To: to))
            .ToArray();
        return new(
            Places,
            [.. pairs.Select(pair => pair.From)],
            [.. pairs.Select(pair => pair.To)],
            [.. pairs.Select(pair => new RoadSpan(distance(pair.From, pair.To), double.NaN))],
            (_, _) => { }
        );
    }
}
