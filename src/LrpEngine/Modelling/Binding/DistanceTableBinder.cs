using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>Reads the rows of <c>distances</c>, and checks that they cover the sites.</summary>
internal sealed class DistanceTableBinder(ProblemTables tables, Distances distances, IEnumerable<SiteRow> sites)
{
    private readonly Table rows = tables["distances"];
    private readonly Dictionary<string, int> places = [];
    private readonly List<Node> firstSiteAt = [];

    public DistanceTable Bind()
    {
        NumberPlaces();
        var isNamed = new bool[places.Count];
        var table = new DistanceTable(places, ReadRoads(isNamed));
        if (distances.EstimatesMissing)
        {
            CheckEstimates(table);
        }
        else
        {
            RequireAllNamed(isNamed);
            TableSlips.CheckCustomersAreJoined(tables, table, sites);
        }
        return table;
    }

    private static string FieldOfPlace(Node site) => site.Place == site.Id ? "id" : "site";

    /// <summary>Sites of different tables that share an id share a place.</summary>
    private void NumberPlaces()
    {
        foreach (var (site, table, row, _) in sites)
        {
            if (places.TryAdd(site.Place, places.Count))
            {
                firstSiteAt.Add(site);
                continue;
            }
            var first = firstSiteAt[places[site.Place]];
            if (first.HasPosition && site.HasPosition && (first.X, first.Y) != (site.X, site.Y))
            {
                string fault = "names two sites at different positions, but in distances an id names one place";
                table.Error(row, FieldOfPlace(site), $"{Quote.Text(site.Place)} {fault}", DiagnosticCode.Conflict);
            }
        }
    }

    /// <param name="isNamed">Set for each place that some row names.</param>
    [MethodImpl(Compile.Hot)]
    private Roads ReadRoads(bool[] isNamed)
    {
        TextColumn fromIds = rows.Texts("from");
        TextColumn toIds = rows.Texts("to");
        NumberColumn lengths = rows.Numbers("distance");
        NumberColumn durations = rows.Numbers("duration");
        var from = new int[rows.Rows];
        var to = new int[rows.Rows];
        var roads = new RoadSpan[rows.Rows];
        double scale = distances.Scale;
        bool hasNotedLoop = false;
        for (int row = 0; row < roads.Length; row++)
        {
            // The legs from one site mostly stand together, and readers keep one string for each id.
            if (row > 0 && ReferenceEquals(fromIds[row], fromIds[row - 1]) && tables.Diagnostics.ErrorCount == 0)
                from[row] = from[row - 1];
            else if (!places.TryGetValue(fromIds.At(row), out from[row]))
                ReportUnknownSite(row, "from");
            if (!places.TryGetValue(toIds.At(row), out to[row]))
                ReportUnknownSite(row, "to");
            double length = lengths[row] ?? 0;
            roads[row] = new(length, durations[row] ?? double.NaN);
            if (double.IsFinite(length) && length * scale > DistanceBinder.LongestLeg)
                ReportTooLong(row);
            if (!hasNotedLoop && from[row] == to[row] && length is not (0 or double.PositiveInfinity))
            {
                NoteLoop(row);
                hasNotedLoop = true;
            }
        }
        tables.Diagnostics.ThrowIfAny();
        for (int row = 0; row < roads.Length; row++)
        {
            isNamed[from[row]] = true;
            isNamed[to[row]] = true;
        }
        return new Roads(places.Count, from, to, roads, ReportDuplicate);
    }

    private void RequireAllNamed(bool[] isNamed)
    {
        foreach (var (site, table, row, isExcluded) in sites)
        {
            if (isExcluded || isNamed[places[site.Place]])
                continue;
            string advice = "add its rows, or set distance.missing to estimate";
            string fault = $"distances never names {Quote.Text(site.Place)}; {advice}";
            table.Error(row, FieldOfPlace(site), fault, DiagnosticCode.Missing);
        }
    }

    /// <summary>A leg that the table leaves out needs the positions of both its ends, in the table's unit.</summary>
    private void CheckEstimates(DistanceTable bound)
    {
        var used = new UsedPlaces(bound, sites);
        foreach (var (site, table, row, isExcluded) in sites)
        {
            if (isExcluded || site.HasPosition || !used.LacksPairWith(places[site.Place]))
                continue;
            string fault = "has no position, so the distances that the table leaves out cannot be estimated";
            table.Error(row, null, fault, DiagnosticCode.Missing);
        }
        if (used.LacksAnyPair())
            TableSlips.CheckUnit(tables, distances, bound, firstSiteAt);
    }

    private void ReportUnknownSite(int row, string field)
    {
        string id = rows.Texts(field).At(row);
        string fault = sites.FirstOrDefault(each => each.Site.Id == id).Site is { } size
            ? $"is a row of the site {Quote.Text(size.Place)}; distances names the site"
            : $"is not a site{Spelling.Hint(id, places.Keys.Where(place => Spelling.AreAlike(place, id)))}";
        rows.Error(row, field, $"{Quote.Text(id)} {fault}", DiagnosticCode.UnknownId);
    }

    private void ReportTooLong(int row)
    {
        string fault = $"is {DistanceBinder.OverLongestLeg}; leave it blank, or null in JSON, for no road";
        rows.Error(row, "distance", fault, DiagnosticCode.TooLarge);
    }

    private void ReportDuplicate(int row, int earlier)
    {
        string pair = $"from {QuotedId(row, "from")} to {QuotedId(row, "to")}";
        rows.Error(row, null, $"is a duplicate: row {rows.NumberOf(earlier)} is also {pair}", DiagnosticCode.Duplicate);
    }

    private void NoteLoop(int row) =>
        tables.Diagnostics.Note(
            rows.PlaceOf(row, "distance"),
            "a place is always 0 from itself, so rows like this one are not used"
        );

    private string QuotedId(int row, string field) => Quote.Text(rows.Texts(field).At(row));
}
