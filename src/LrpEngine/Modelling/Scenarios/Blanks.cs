using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>The number that a blank cell stands for, so that it can be scaled or added to like any other.</summary>
internal static class Blanks
{
    /// <summary>Null where a blank means no limit, no such rule, or a value that follows from others.</summary>
    public static double? NumberOf(ProblemTables tables, Table table, Field field)
    {
        string name = field.Name.Split('.')[^1];
        return field.Name switch
        {
            "trunk.costPerDistance" or "newDepots.max" => 0,
            "vehicle.count" when tables.Find("facilities") is not null => 1,
            "routeRepeats" => tables.Has("orders") ? null : 1,
            _ when name is "speed" => DistanceBinder.UsualSpeed(tables) ?? (IsOnGlobe(tables) ? null : 1),
            _ when name is "costPerDistance" or "scale" or "detour" or "distanceScale" or "timeFactor" or "maxTrips" =>
                1,
            _ when field.IsRequired || field.IsCoordinate || IsLimit(name) || IsOwnRule(name) => null,
            _ => table.Schema.Name == "customers" && name == "demand" ? null : 0,
        };
    }

    private static bool IsLimit(string name) =>
        name is "count" or "earliest" or "latest" or "ready"
        || name.StartsWith("max", StringComparison.Ordinal)
        || name.EndsWith("capacity", StringComparison.OrdinalIgnoreCase);

    private static bool IsOwnRule(string name) =>
        name
            is "skipCost"
                or "lateCost"
                or "overtimeCost"
                or "shortageCost"
                or "production"
                or "variance"
                or "deliverySize"
                or "duration"
                or "repeats";

    private static bool IsOnGlobe(ProblemTables tables) =>
        tables.All.Any(table => table.Schema.IndexOf("latitude") is >= 0 and var field && table.Uses(field));
}
