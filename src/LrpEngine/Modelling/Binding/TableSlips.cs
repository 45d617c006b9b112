using LrpEngine.Geometry;
using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>Points out a distance table that is valid, but hardly says what its writer meant.</summary>
internal static class TableSlips
{
    // Even mountain roads are seldom three times their straight lines. No road is shorter than its line, but a rounded
    // distance may be a little.
    private const double LongestRatio = 3;
    private const double ShortestRatio = 0.9;

    // Enough for a steady median.
    private const int SampledLegs = 1000;

    /// <summary>Warns if the table's legs, and those that are estimated beside them, seem to be in two units.</summary>
    /// <param name="sites">The site at each place.</param>
    public static void CheckUnit(ProblemTables tables, Distances distances, DistanceTable table, List<Node> sites)
    {
        var rows = tables["distances"];
        if (MedianRatioToLine(rows, distances.Coordinates, table, sites) is not { } ratio)
            return;
        if (ratio <= LongestRatio * distances.Detour && ratio >= ShortestRatio * Math.Min(1, distances.Detour))
            return;
        string shown = Quote.Number(double.Parse($"{ratio:G3}"));
        string detour = shown.Replace(",", "");
        string unit = distances.Coordinates == Coordinates.Sphere ? "km" : "the unit of x and y";
        tables.Diagnostics.Warn(
            PlaceOf(rows),
            $"the table's legs are about {shown} times their straight lines, and the legs that it leaves out are "
                + $"estimated in {unit}; give the table in that unit, or set distance.detour to {detour}"
        );
    }

    /// <summary>Notes a table that runs only between depots and customers.</summary>
    public static void CheckCustomersAreJoined(ProblemTables tables, DistanceTable table, IEnumerable<SiteRow> sites)
    {
        var customers = sites
            .Where(row => row.Table.Schema.Name == "customers")
            .Select(row => table.Places[row.Site.Place])
            .ToHashSet();
        if (customers.Count < 2 || HasRoadAmong(table.Roads, customers))
            return;
        tables.Diagnostics.Note(
            PlaceOf(tables["distances"]),
            "no leg joins two customers, so no vehicle can drive from one to the next; add those legs, "
                + "or set distance.missing to estimate, which measures them by position"
        );
    }

    /// <summary>How many times longer the legs are than their straight lines; null if no sampled leg tells.</summary>
    private static double? MedianRatioToLine(Table rows, Coordinates coordinates, DistanceTable table, List<Node> sites)
    {
        TextColumn from = rows.Texts("from");
        TextColumn to = rows.Texts("to");
        var lengths = rows.Numbers("distance");
        var lines = new CheckedLegs(new() { Coordinates = coordinates }, speed: 1);
        int stride = 1 + rows.Rows / SampledLegs;
        List<double> ratios = [];
        for (int row = 0; row < rows.Rows; row += stride)
        {
            var line = lines.Between(sites[table.Places[from.At(row)]], sites[table.Places[to.At(row)]]);
            double? ratio = lengths[row] / line?.Length;
            if (ratio is > 0 and < double.PositiveInfinity)
                ratios.Add(ratio.Value);
        }
        ratios.Sort();
        return ratios.Count == 0 ? null : ratios[ratios.Count / 2];
    }

    private static bool HasRoadAmong(Roads roads, HashSet<int> places)
    {
        foreach (int place in places)
        {
            var ends = roads.EndsFrom(place);
            var legs = roads.RoadsFrom(place);
            for (int i = 0; i < ends.Length; i++)
            {
                if (places.Contains(ends[i]) && double.IsFinite(legs[i].Distance))
                    return true;
            }
        }
        return false;
    }

    /// <summary>The table as a whole: its file and sheet, without a cell.</summary>
    private static Place PlaceOf(Table table) =>
        new(table.Schema.Name, Cell: table.PlaceOf(0, null).Cell is { } cell ? new(cell.File, cell.Sheet) : null);
}
