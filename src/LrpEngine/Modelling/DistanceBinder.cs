using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>A site with the row that it came from.</summary>
internal readonly record struct SiteRow(Node Site, Table Table, int Row, bool IsExcluded);

/// <summary>Reads a problem's distance settings and table, and checks them against its sites.</summary>
internal static class DistanceBinder
{
    // The search screens in floats, which must hold the square of a length.
    private const double LongestLeg = 1e17;

    public static Distances Bind(ProblemTables tables, Coordinates coordinates, IEnumerable<SiteRow> sites)
    {
        var distances = new Distances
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
            EstimatesMissing = tables.Text("distance.missing") == "estimate",
        };
        double farthest = coordinates == Coordinates.Sphere ? 10_000 : 0;
        foreach (var row in sites)
        {
            if (row.Site.HasPosition)
                farthest = Math.Max(farthest, Math.Max(Math.Abs(row.Site.X), Math.Abs(row.Site.Y)));
        }
        if (farthest * distances.Scale * distances.Detour > LongestLeg)
            tables.Settings.Error(
                0,
                "distance.scale",
                $"makes legs longer than {Quote.Number(LongestLeg)}, the most that the engine takes",
                DiagnosticCode.TooLarge
            );
        return tables["distances"].Rows == 0
            ? distances
            : distances with
            {
                Table = BindTable(tables, distances, sites),
            };
    }

    /// <summary>Refuses a time limit that would rest on the default speed, where distances are in km.</summary>
    public static void RequireSpeed(ProblemTables tables, Distances distances, IEnumerable<SiteRow> sites)
    {
        if (
            distances.Coordinates == Coordinates.Sphere
            && tables.Number("vehicle.maxDuration") is not null
            && tables.Number("vehicle.speed") is null
            && NeedsSpeed(distances, sites)
        )
        {
            tables.Settings.Error(
                0,
                "vehicle.speed",
                "is missing: with latitude and longitude, vehicle.maxDuration would rest on a speed of 1 km a unit of time",
                DiagnosticCode.Missing
            );
        }
    }

    /// <summary>
    /// Whether the travel time of some leg between these sites would be worked out from the vehicle's speed.
    /// </summary>
    public static bool NeedsSpeed(Distances distances, IEnumerable<SiteRow> sites)
    {
        if (distances.Table is not { } table)
            return true;
        var used = UsedPlaces(table.Places, sites, out int count);
        for (int place = 0; place < used.Length; place++)
        {
            if (!used[place])
                continue;
            var ends = table.Roads.EndsFrom(place);
            var roads = table.Roads.RoadsFrom(place);
            for (int i = 0; i < ends.Length; i++)
            {
                if (used[ends[i]] && double.IsFinite(roads[i].Distance) && double.IsNaN(roads[i].Duration))
                    return true;
            }
            if (distances.EstimatesMissing && PairedWith(table.Roads, place, used) < count - 1)
                return true;
        }
        return false;
    }

    private static DistanceTable BindTable(ProblemTables tables, Distances distances, IEnumerable<SiteRow> sites)
    {
        Dictionary<string, int> places = [];
        List<Node> firstAt = [];
        foreach (var (site, table, row, _) in sites)
        {
            if (places.TryAdd(site.Id, places.Count))
                firstAt.Add(site);
            else if (
                firstAt[places[site.Id]] is { HasPosition: true } other
                && site.HasPosition
                && (other.X, other.Y) != (site.X, site.Y)
            )
                table.Error(
                    row,
                    "id",
                    $"{Quote.Text(site.Id)} names two sites at different positions, but in distances an id names one place",
                    DiagnosticCode.Conflict
                );
        }
        var named = new bool[places.Count];
        var bound = ReadRows(tables, distances.Scale, places, named);
        var used = UsedPlaces(places, sites, out int count);
        foreach (var (site, table, row, isExcluded) in sites)
        {
            if (isExcluded)
                continue;
            if (!distances.EstimatesMissing && !named[places[site.Id]])
                table.Error(
                    row,
                    "id",
                    $"distances never names {Quote.Text(site.Id)}; add its rows, or set distance.missing to estimate",
                    DiagnosticCode.Missing
                );
            else if (
                distances.EstimatesMissing
                && !site.HasPosition
                && PairedWith(bound.Roads, places[site.Id], used) < count - 1
            )
                table.Error(
                    row,
                    null,
                    "has no position, so the distances that the table leaves out cannot be estimated",
                    DiagnosticCode.Missing
                );
        }
        if (!distances.EstimatesMissing)
            TableSlips.CheckCustomersAreJoined(tables, bound, sites);
        else if (Enumerable.Range(0, used.Length).Any(at => used[at] && PairedWith(bound.Roads, at, used) < count - 1))
            TableSlips.CheckUnit(tables, distances, bound, firstAt);
        return bound;
    }

    [MethodImpl(Compile.Hot)]
    private static DistanceTable ReadRows(
        ProblemTables tables,
        double scale,
        Dictionary<string, int> places,
        bool[] named
    )
    {
        var table = tables["distances"];
        TextColumn fromIds = table.Texts("from");
        TextColumn toIds = table.Texts("to");
        NumberColumn lengths = table.Numbers("distance");
        NumberColumn durations = table.Numbers("duration");
        var from = new int[table.Rows];
        var to = new int[table.Rows];
        var roads = new RoadSpan[table.Rows];
        bool noted = false;
        for (int row = 0; row < table.Rows; row++)
        {
            if (!places.TryGetValue(fromIds.At(row), out from[row]))
                table.Error(row, "from", $"{Quote.Text(fromIds.At(row))} is not a site", DiagnosticCode.UnknownId);
            if (!places.TryGetValue(toIds.At(row), out to[row]))
                table.Error(row, "to", $"{Quote.Text(toIds.At(row))} is not a site", DiagnosticCode.UnknownId);
            roads[row] = new(lengths[row] ?? 0, durations[row] ?? double.NaN);
            if (double.IsFinite(roads[row].Distance) && roads[row].Distance * scale > LongestLeg)
                table.Error(
                    row,
                    "distance",
                    $"is longer than {Quote.Number(LongestLeg)}, the most that the engine takes; leave it blank, or null in JSON, for no road",
                    DiagnosticCode.TooLarge
                );
            if (noted || fromIds.At(row) != toIds.At(row) || roads[row].Distance is 0 or double.PositiveInfinity)
                continue;
            tables.Diagnostics.Note(
                table.PlaceOf(row, "distance"),
                "a place is always 0 from itself, so rows like this one are not used"
            );
            noted = true;
        }
        tables.Diagnostics.ThrowIfAny();
        for (int row = 0; row < table.Rows; row++)
            named[from[row]] = named[to[row]] = true;
        var bound = new Roads(places.Count, from, to, roads, (row, earlier) =>
            table.Error(
                row,
                null,
                $"is a duplicate: row {table.NumberOf(earlier)} is also from {Quote.Text(fromIds.At(row))} to {Quote.Text(toIds.At(row))}",
                DiagnosticCode.Duplicate
            )
        );
        return new(places, bound);
    }

    private static bool[] UsedPlaces(IReadOnlyDictionary<string, int> places, IEnumerable<SiteRow> sites, out int count)
    {
        var used = new bool[places.Count];
        foreach (var row in sites)
            used[places[row.Site.Id]] |= !row.IsExcluded;
        count = used.Count(each => each);
        return used;
    }

    private static int PairedWith(Roads roads, int place, bool[] used)
    {
        int paired = 0;
        foreach (int end in roads.EndsFrom(place))
            paired += used[end] ? 1 : 0;
        return paired;
    }
}
