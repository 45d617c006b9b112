using System.Text.Json.Nodes;
using LrpEngine.Modelling.DepotModels;

namespace LrpEngine.Tests.Support;

/// <summary>Depot D at 0 on a line, and customers a and b at 10 and 20, who need 10 each.</summary>
internal static class TwoStops
{
    private const string Plain = """
        {
          "model": "location-routing",
          "depots": [{"id": "D", "x": 0, "y": 0}],
          "customers": [{"id": "a", "x": 10, "y": 0, "demand": 10}, {"id": "b", "x": 20, "y": 0, "demand": 10}]
        }
        """;

    public static DepotInstance With(string changes) => Problems.Parse(Text(changes));

    /// <param name="changes">
    /// Fields with single quotes, in groups such as <c>a: 'latest': 5 | van: 'count': 1</c>. A group is for a site, for
    /// the <c>problem</c>, for its one <c>vehicle</c>, or else for a kind. Depot E is at 30, if a group names it.
    /// </param>
    public static string Text(string changes)
    {
        var problem = JsonNode.Parse(Plain)!.AsObject();
        foreach (string group in changes.Split('|', StringSplitOptions.TrimEntries))
        {
            string[] parts = group.Split(':', 2);
            var row = RowOf(problem, parts[0]);
            foreach (var (name, value) in JsonNode.Parse($"{{{parts[1].Replace('\'', '"')}}}")!.AsObject())
                row[name] = value?.DeepClone();
        }
        if (!problem.ContainsKey("vehicles"))
            RowOf(problem, "vehicle");
        return problem.ToJsonString();
    }

    private static JsonNode RowOf(JsonObject problem, string name)
    {
        if (name == "vehicle")
            problem.TryAdd(name, new JsonObject { ["capacity"] = 100 });
        return name switch
        {
            "problem" => problem,
            "vehicle" => problem[name]!,
            "D" => problem["depots"]![0]!,
            "a" => problem["customers"]![0]!,
            "b" => problem["customers"]![1]!,
            "E" => Added(
                problem,
                "depots",
                new()
                {
                    ["id"] = name,
                    ["x"] = 30,
                    ["y"] = 0,
                }
            ),
            _ => Added(problem, "vehicles", new() { ["id"] = name, ["capacity"] = 100 }),
        };
    }

    private static JsonObject Added(JsonObject problem, string table, JsonObject row)
    {
        problem.TryAdd(table, new JsonArray());
        problem[table]!.AsArray().Add(row);
        return row;
    }
}
