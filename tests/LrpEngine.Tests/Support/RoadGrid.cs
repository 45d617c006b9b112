using System.Text.Json.Nodes;

namespace LrpEngine.Tests.Support;

/// <summary>
/// Customers on a grid of streets, without positions. Only near ones have a road between them, and all have one to a
/// depot.
/// </summary>
internal static class RoadGrid
{
    public static JsonObject Json(int side)
    {
        JsonArray customers = [];
        JsonArray roads = [];
        for (int i = 0; i < side * side; i++)
        {
            int x = i % side;
            int y = i / side;
            customers.Add(new JsonObject { ["id"] = $"{x}/{y}", ["demand"] = 1 + i % 3 });
            roads.Add(Road(x < side / 2 ? "west" : "east", $"{x}/{y}", 1 + y + Math.Min(x, side - x)));
            foreach (var (dx, dy) in (ReadOnlySpan<(int, int)>)[(1, 0), (0, 1), (1, 1), (-1, 1), (2, 0), (0, 2)])
            {
                if (x + dx >= 0 && x + dx < side && y + dy < side)
                    roads.Add(Road($"{x}/{y}", $"{x + dx}/{y + dy}", Math.Abs(dx) + dy));
            }
        }
        return new()
        {
            ["model"] = "location-routing",
            ["vehicle"] = new JsonObject { ["capacity"] = 20 },
            ["depots"] = new JsonArray(
                new JsonObject { ["id"] = "west", ["openingCost"] = 500 },
                new JsonObject { ["id"] = "east", ["openingCost"] = 500 }
            ),
            ["customers"] = customers,
            ["distances"] = roads,
        };
    }

    private static JsonObject Road(string from, string to, int distance) =>
        new()
        {
            ["from"] = from,
            ["to"] = to,
            ["distance"] = distance,
        };
}
