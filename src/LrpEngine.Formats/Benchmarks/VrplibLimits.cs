using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>
/// What a VRPLIB file cannot hold. A field that is not listed here is refused, so none is lost unseen.
/// </summary>
internal static class VrplibLimits
{
    private static readonly string[] OfVehicles = [.. VehicleKeyword.All.Select(term => term.Field), "count", "depot"];

    // By table. Whatever measures a leg is held, if need be in a matrix.
    private static readonly Dictionary<string, string[]> Held = new()
    {
        [""] =
        [
            "model",
            "name",
            "formatVersion",
            "distance.scale",
            "distance.detour",
            "distance.rounding",
            "distance.decimals",
            "distance.missing",
            // They change neither a rule nor a cost.
            .. Presentation.Settings.Select(field => field.Name),
            .. OfVehicles.Select(field => $"vehicle.{field}"),
        ],
        ["vehicles"] = ["id", .. OfVehicles],
        ["depots"] = ["id", "x", "y", "earliest", "latest", "maxRoutes"],
        ["customers"] =
        [
            "id",
            "x",
            "y",
            "demand",
            "serviceTime",
            "earliest",
            "latest",
            "ready",
            "skipCost",
            "vehicles",
        ],
        ["distances"] = ["from", "to", "distance"],
    };

    /// <summary>The tables, columns and settings whose values would be lost.</summary>
    public static IEnumerable<string> LostFields(ProblemTables tables)
    {
        foreach (var table in tables.All.Prepend(tables.Settings))
        {
            string name = table.Schema.Name;
            if (!Held.TryGetValue(name, out string[]? held))
            {
                if (table.Rows > 0)
                    yield return name;
                continue;
            }
            var others = table.Schema.Fields.Select(field => field.Name).Except(held);
            foreach (string field in others.Where(field => Matters(table, field)))
                yield return name == "" ? field : $"{name}.{field}";
        }
    }

    /// <summary>The values of fields that it has, in combinations that it has no way to state.</summary>
    public static IEnumerable<string> LostRules(LocationRoutingInstance instance)
    {
        var kinds = instance.Vehicles;
        bool limitsRoutes = instance.Depots.Any(depot => depot.MaxRoutes is not null);
        if (instance.Customers.DistinctBy(customer => customer.MayGoUnvisited).Count() > 1)
            yield return "a skipCost for only some customers";
        if (limitsRoutes && kinds is not [{ Count: null, Depot: null }])
            yield return "depots.maxRoutes beside kinds, counts or bases of vehicles";
        bool hasNoRoutes = instance.NewDepots is null && instance.Depots.All(depot => depot.MaxRoutes == 0);
        if (kinds.All(kind => kind.Count == 0) || hasNoRoutes)
            yield return "a problem without vehicles";
        if (instance.DepotCount == 1 || limitsRoutes)
            yield break;
        if (kinds.DistinctBy(kind => kind.Depot is null).Count() > 1)
            yield return "a depot for only some kinds of vehicle";
        else if (kinds.Any(kind => kind is { MaxTrips: > 1, Depot: null }))
            yield return "several trips of a vehicle that has no depot of its own";
    }

    /// <summary>Whether some cell says other than a blank one would.</summary>
    private static bool Matters(Table table, string field)
    {
        NumberColumn numbers = table.Numbers(field);
        TextColumn texts = table.Texts(field);
        string name = field[(field.IndexOf('.') + 1)..];
        return Enumerable.Range(0, table.Rows).Any(row => !IsIdle(name, numbers[row]) || !IsIdle(name, texts[row]));
    }

    private static bool IsIdle(string field, double? value) =>
        (field, value)
            is
                (_, null)
                or
                ("speed" or "timeFactor" or "routeRepeats", 1)
                or
                ("openingCost" or "handlingCost" or "costPerTime" or "ownershipCost", 0)
                or
                ("volume" or "pickup" or "pickupVolume", 0)
                or
                ("earliest" or "loadTime" or "unloadTime" or "min", 0);

    private static bool IsIdle(string field, string? value) =>
        (field, value) is (_, null) or ("status", not "excluded") or ("split", Field.False) or ("returns", Field.True);
}
