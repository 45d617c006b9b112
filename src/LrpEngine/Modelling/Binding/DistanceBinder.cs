using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>A site with the row that it came from.</summary>
internal readonly record struct SiteRow(Node Site, Table Table, int Row, bool IsExcluded);

/// <summary>Reads a problem's distance settings and table, and checks them against its sites.</summary>
internal static class DistanceBinder
{
    /// <summary>The search screens in floats, which must hold the square of a length.</summary>
    public const double LongestLeg = 1e17;

    // About the length from the equator to a pole, which stands for the size of any map on the globe.
    private const double GlobeExtentKm = 10_000;

    private const string DecimalsNeedRounding = "is not used, since distance.rounding is none";

    /// <summary>The end of a message about a leg that is too long.</summary>
    public static string OverLongestLeg => $"longer than {Quote.Number(LongestLeg)}, the most that the engine takes";

    public static Distances Bind(ProblemTables tables, Coordinates coordinates, IEnumerable<SiteRow> sites)
    {
        var distances = ReadSettings(tables, coordinates);
        if (LongestEstimate(distances, sites) > LongestLeg)
            tables.Settings.Error(0, "distance.scale", $"makes legs {OverLongestLeg}", DiagnosticCode.TooLarge);
        if (distances is { Decimals: > 0, Rounding: Rounding.None })
            tables.Diagnostics.Note(tables.Settings.PlaceOf(0, "distance.decimals"), DecimalsNeedRounding);
        if (tables["distances"].Rows == 0)
            return distances;
        return distances with { Table = new DistanceTableBinder(tables, distances, sites).Bind() };
    }

    /// <summary>Within a small factor of the longest leg that is measured by positions.</summary>
    public static double LongestEstimate(Distances distances, IEnumerable<SiteRow> sites) =>
        Extent(distances.Coordinates, sites) * distances.Scale * distances.Detour;

    /// <summary>Refuses a time limit that would rest on the default speed, where distances are in km.</summary>
    public static void RequireSpeed(ProblemTables tables, Distances distances, IEnumerable<SiteRow> sites)
    {
        if (distances.Coordinates != Coordinates.Sphere)
            return;
        bool lacksSpeed =
            tables.Number("vehicle.maxDuration") is not null
            && (tables.Number("vehicle.speed") ?? UsualSpeed(tables)) is null;
        if (lacksSpeed && NeedsSpeed(distances, sites))
            tables.Settings.Error(0, "vehicle.speed", MissingSpeed("vehicle.maxDuration"), DiagnosticCode.Missing);
    }

    /// <summary>The speed of the vehicles that state none, if the problem gives one.</summary>
    public static double? UsualSpeed(ProblemTables tables) => tables.Settings.NumbersIfAny("distance.speed")[0];

    /// <summary>The error for a speed that a limit on time needs.</summary>
    public static string MissingSpeed(string limit) =>
        $"is missing: with latitude and longitude, {limit} would rest on a speed of 1 km a unit of time";

    /// <summary>
    /// Whether the travel time of some leg between these sites would be worked out from the vehicle's speed.
    /// </summary>
    public static bool NeedsSpeed(Distances distances, IEnumerable<SiteRow> sites)
    {
        if (distances.Table is not { } table)
            return true;
        var used = new UsedPlaces(table, sites);
        return used.HasRoadWithoutDuration() || (distances.EstimatesMissing && used.LacksAnyPair());
    }

    private static Distances ReadSettings(ProblemTables tables, Coordinates coordinates) =>
        new()
        {
            Coordinates = coordinates,
            Scale = tables.Number("distance.scale") ?? 1,
            Detour = tables.Number("distance.detour") ?? 1,
            Rounding = tables.Text("distance.rounding") switch
            {
                "nearest" => Rounding.Nearest,
                "up" => Rounding.Up,
                "down" => Rounding.Down,
                _ => Rounding.None,
            },
            Decimals = (int)(tables.Settings.NumbersIfAny("distance.decimals")[0] ?? 0),
            EstimatesMissing = tables.Text("distance.missing") == "estimate",
        };

    /// <summary>The largest coordinate, which is within a small factor of the longest straight line.</summary>
    private static double Extent(Coordinates coordinates, IEnumerable<SiteRow> sites)
    {
        double extent = coordinates == Coordinates.Sphere ? GlobeExtentKm : 0;
        foreach (var row in sites)
        {
            if (row.Site.HasPosition)
                extent = Math.Max(extent, Math.Max(Math.Abs(row.Site.X), Math.Abs(row.Site.Y)));
        }
        return extent;
    }
}
