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
        TextColumn from = rows.Texts("from");
        TextColumn to = rows.Texts("to");
        var lengths = rows.Numbers("distance");
        var lines = new CheckedLegs(new() { Coordinates = distances.Coordinates }, speed: 1);
        List<double> ratios = [];
        for (int row = 0; row < rows.Rows; row += 1 + rows.Rows / SampledLegs)
        {
            var line = lines.Between(sites[table.Places[from.At(row)]], sites[table.Places[to.At(row)]]);
            if (lengths[row] / line?.Length is > 0 and < double.PositiveInfinity and var each)
                ratios.Add(each);
        }
        if (ratios.Count == 0)
            return;
        ratios.Sort();
        double ratio = ratios[ratios.Count / 2];
        if (ratio <= LongestRatio * distances.Detour && ratio >= ShortestRatio * Math.Min(1, distances.Detour))
            return;
        string shown = Quote.Number(double.Parse($"{ratio:G3}"));
        string unit = distances.Coordinates == Coordinates.Sphere ? "km" : "the unit of x and y";
        tables.Diagnostics.Warn(
            PlaceOf(rows),
            $"the table's legs are about {shown} times their straight lines, and the legs that it leaves out are "
                + $"estimated in {unit}; give the table in that unit, or set distance.detour to {shown.Replace(",", "")}"
        );
    }

    /// <summary>Notes a table that runs only between depots and customers.</summary>
    public static void CheckCustomersAreJoined(ProblemTables tables, DistanceTable table, IEnumerable<SiteRow> sites)
    {
        var customers = sites
            .Where(row => row.Table.Schema.Name == "customers")
            .Select(row => table.Places[row.Site.Id])
            .ToHashSet();
        if (customers.Count < 2)
            return;
        foreach (int place in customers)
        {
            var ends = table.Roads.EndsFrom(place);
            var roads = table.Roads.RoadsFrom(place);
            for (int i = 0; i < ends.Length; i++)
            {
                if (customers.Contains(ends[i]) && double.IsFinite(roads[i].Distance))
                    return;
            }
        }
        tables.Diagnostics.Note(
            PlaceOf(tables["distances"]),
            "no leg joins two customers, so no vehicle can drive from one to the next; add those legs, "
                + "or set distance.missing to estimate, which measures them by position"
        );
    }

    private static Place PlaceOf(Table table) =>
        new(table.Schema.Name, Cell: table.PlaceOf(0, null).Cell is { } cell ? new(cell.File, cell.Sheet) : null);
}
