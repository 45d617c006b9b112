using System.Text;
using System.Text.Json.Nodes;
using LrpEngine.Formats;
using LrpEngine.Formats.Json;
using LrpEngine.Library;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;

namespace LrpEngine.Tests.Support;

/// <summary>Short ways to read and solve problems.</summary>
internal static class Problems
{
    /// <summary>
    /// Two depots and three customers on a line. The best plan opens A, and costs 100 + 2 × 5 + 20 + 60 = 190.
    /// </summary>
    public const string Line = """
        {
          "model": "location-routing",
          "vehicle": {"capacity": 10, "fixedCost": 5},
          "depots": [
            {"id": "A", "x": 0, "y": 0, "openingCost": 100, "capacity": 50},
            {"id": "B", "x": 40, "y": 0, "openingCost": 300}
          ],
          "customers": [
            {"id": "c1", "x": 10, "y": 0, "demand": 6},
            {"id": "c2", "x": 20, "y": 0, "demand": 5},
            {"id": "c3", "x": 30, "y": 0, "demand": 5}
          ]
        }
        """;

    /// <summary>One customer 10 from its depot, whose orders cost 20 + 25 + 2 × 10 each.</summary>
    public const string Reorder = """
        {
          "model": "reorder-point",
          "vehicle": {"capacity": 300, "fixedCost": 25, "serviceCapacity": 4000},
          "inventory": {"orderCost": 20, "holdingCost": 0.5, "shortageCost": 2},
          "depots": [{"id": "A", "x": 0, "y": 0, "openingCost": 100, "capacity": 900}],
          "customers": [{"id": "c1", "x": 10, "y": 0, "demand": 600, "leadTimeDemandMean": 50, "leadTimeDemandSd": 10}]
        }
        """;

    /// <summary>
    /// One customer of two products, and two plants 30 and 40 from its depot. The near one has too little of P.
    /// </summary>
    public const string Products = """
        {
          "model": "multi-product",
          "vehicle": {"capacity": 500, "fixedCost": 30, "costPerDistance": 2},
          "inventory": {"overflowCost": 3, "leadTime": 0.5},
          "products": [
            {"id": "P", "orderCost": 10, "holdingCost": 2, "shortageCost": 40},
            {"id": "Q", "orderCost": 20, "holdingCost": 1, "shortageCost": 10}
          ],
          "plants": [
            {"id": "F", "x": 0, "y": 30, "costPerUnitDistance": 0.01},
            {"id": "G", "x": 0, "y": -40, "costPerUnitDistance": 0.01}
          ],
          "plantProducts": [{"plant": "F", "product": "P", "capacity": 250}],
          "depots": [{"id": "A", "x": 0, "y": 0, "openingCost": 100}],
          "depotProducts": [{"depot": "A", "product": "P", "capacity": 300, "processingCost": 0.5}],
          "customers": [{"id": "c1", "x": 10, "y": 0}],
          "demands": [
            {"customer": "c1", "product": "P", "annualDemand": 400},
            {"customer": "c1", "product": "Q", "annualDemand": 100, "variance": 0}
          ]
        }
        """;

    /// <summary>
    /// One customer 10 from its depot, who uses 4, 5 and 6. One order and trips in periods 1 and 3 cost 100 + 30 + 7 +
    /// 40 + 5 + 6 = 188.
    /// </summary>
    public const string Periods = """
        {
          "model": "multi-period",
          "periods": 3,
          "vehicle": {"capacity": 12, "fixedCost": 7},
          "inventory": {"minDelivery": 1},
          "depots": [
            {"id": "A", "x": 0, "y": 0, "openingCost": 100, "orderCost": 30, "capacity": 40, "holdingCost": 0.5}
          ],
          "customers": [{"id": "c1", "x": 10, "y": 0, "capacity": 10, "holdingCost": 1}],
          "demands": [
            {"customer": "c1", "period": 1, "quantity": 4},
            {"customer": "c1", "period": 2, "quantity": 5},
            {"customer": "c1", "period": 3, "quantity": 6}
          ]
        }
        """;

    public static Instance Read(string text) => ProblemSource.Parse(Encoding.UTF8.GetBytes(text), "p").Problem;

    public static DepotInstance Parse(string text) => (DepotInstance)Read(text);

    public static DepotInstance Parse(JsonNode json) => Parse(json.ToJsonString());

    public static JsonNode ToJson(Problem problem)
    {
        using var stream = new MemoryStream();
        JsonTablesWriter.Write(stream, ProblemMapping.ToTables(problem));
        return JsonNode.Parse(stream.ToArray())!;
    }

    /// <summary>Checks a plan that is written with single quotes.</summary>
    public static CheckedPlan Check(this Instance problem, string plan) =>
        problem.Check(PlanReader.Parse(Encoding.UTF8.GetBytes(plan.Replace('\'', '"')), "plan", problem));

    /// <summary>The text with each odd argument replaced by the one after it. It fails if one is not there.</summary>
    public static string With(this string text, params string[] changes)
    {
        for (int i = 0; i < changes.Length; i += 2)
        {
            string old = changes[i].Replace('\'', '"');
            Assert.Contains(old, text);
            text = text.Replace(old, changes[i + 1].Replace('\'', '"'));
        }
        return text;
    }

    public static SearchResult Solve(
        this Instance problem,
        long iterations = 5000,
        SearchKind search = SearchKind.Both,
        int threads = 1,
        long seed = 1
    ) =>
        problem.Solve(
            new()
            {
                Iterations = iterations,
                Threads = threads,
                Search = search,
                Seed = seed,
            }
        );

    public static CheckedPlan Plan(this SearchResult result)
    {
        Assert.True(result.Plan is not null, $"{result.Status}: {string.Join("; ", result.Reasons)}");
        return result.Plan;
    }

    public static void AssertClose(double expected, double actual, double scale = 0) =>
        Assert.Equal(expected, actual, 1e-9 * Math.Max(scale, Math.Abs(expected)) + 1e-12);
}
