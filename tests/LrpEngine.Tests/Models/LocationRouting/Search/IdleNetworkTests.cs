using System.Text.Json.Nodes;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.LocationRouting.Search;

/// <summary>Networks in which a whole level has nothing to do, through each layer of the search.</summary>
public sealed class IdleNetworkTests
{
    private const string Line = """
        {
          "model": "location-routing",
          "vehicle": {"capacity": 10, "count": 1},
          "trunk": {"costPerDistance": 1},
          "plants": [{"id": "P", "x": 0, "y": 5, "openingCost": 900}],
          "depots": [{"id": "A", "x": 0, "y": 0, "openingCost": 7}],
          "customers": [
            {"id": "a", "x": 10, "y": 0, "demand": 9, "skipCost": 100},
            {"id": "b", "x": 20, "y": 0, "demand": 9, "skipCost": 100}
          ]
        }
        """;

    private const string Orders = """
        "orders": [{"customer": "a", "day": "x", "demand": 9}, {"customer": "b", "day": "x", "demand": 9}]
        """;

    private const string Fixed = "\"territories\": \"fixed\"";
    private const string Anywhere = "\"newDepots\": {\"max\": 1, \"openingCost\": 60}";

    private static readonly string[] Layers =
    [
        "",
        Orders,
        Anywhere,
        $"{Orders}, {Fixed}",
        $"{Orders}, {Fixed}, {Anywhere}",
    ];

    public static TheoryData<string> Additions => [.. Layers];

    [Theory]
    [MemberData(nameof(Additions))]
    public void Everybody_is_left_out_if_no_plant_is_worth_opening(string added) =>
        Assert.Equal(200, CostOf(Line, added));

    [Theory]
    [MemberData(nameof(Additions))]
    public void Everybody_is_left_out_if_no_plant_may_open(string added) =>
        Assert.Equal(200, CostOf(Line.With("'openingCost': 900", "'status': 'excluded'"), added));

    [Theory]
    [MemberData(nameof(Additions))]
    public void Everybody_is_left_out_if_no_plant_has_anything(string added) =>
        Assert.Equal(200, CostOf(Line.With("'openingCost': 900", "'capacity': 0"), added));

    [Theory]
    [MemberData(nameof(Additions))]
    public void Everybody_is_left_out_if_there_is_no_vehicle(string added) =>
        Assert.Equal(200, CostOf(Line.With("'count': 1", "'count': 0", "'openingCost': 900", "'capacity': 99"), added));

    [Theory]
    [MemberData(nameof(Additions))]
    public void Collections_need_no_plant(string added)
    {
        static string Collected(string text) => text.Replace("\"demand\": 9", "\"demand\": 0, \"pickup\": 4");
        Assert.Equal(7 + 40, CostOf(Collected(Line), Collected(added)), 1e-9);
    }

    private static double CostOf(string problem, string added)
    {
        var json = JsonNode.Parse(problem)!;
        foreach (var (name, value) in JsonNode.Parse($"{{{added}}}")!.AsObject())
            json[name] = value!.DeepClone();
        return Problems.Read(json.ToJsonString()).Solve(3000).Plan().Cost.Total;
    }
}
