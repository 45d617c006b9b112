using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// Road times on a sheet of their own. They are used only under one name, so that a sheet which a user keeps for
/// reference changes no plan.
/// </summary>
internal sealed class RoadTimes(Table distances, Diagnostics diagnostics)
{
    public const string SheetName = "distances.duration";

    private readonly Table times = new(
        distances.Schema with
        {
            Fields =
            [
                Field.Id("from").Required(),
                Field.Id("to").Required(),
                distances.Schema.Fields[distances.Schema.IndexOf("duration")].Required(),
            ],
        },
        diagnostics
    );

    private Sheet? source;

    /// <summary>Whether a sheet is a matrix between sites, or a table of legs with a time.</summary>
    public bool MayBeOn(Sheet sheet, Predicate<string> isSite)
    {
        if (distances.Rows == 0 && !Headers.NamesTime(sheet.Name))
            return false;
        if (source is not null || HasDurations())
            return false;
        var known = new Headers(times.Schema);
        try
        {
            using var rows = new BufferedRows(sheet.Rows(known.IsField, times.Schema.MostRows));
            return HasEdgeOfSites(rows.Head, isSite) || rows.Head.Exists(row => IsHeaderOfTimes(row, sheet, known));
        }
        catch (InvalidInputException)
        {
            // A sheet that is not used need not be readable.
            return false;
        }
    }

    /// <inheritdoc cref="TableReader.Read"/>
    public bool Read(Sheet sheet, CellValues values, Predicate<string> isSite)
    {
        source = sheet;
        return new TableReader(times, values, diagnostics) { IsSite = isSite }.Read(sheet);
    }

    /// <summary>Gives each leg its time. As with distances, one that is given one way only holds both ways.</summary>
    /// <param name="hasClockTimes">Whether the problem has any, so that the times have been converted to hours.</param>
    public void AddToDistances(bool hasClockTimes)
    {
        if (source is null || diagnostics.ErrorCount > 0)
            return;
        var place = new Place(Cell: source.Place);
        if (distances.Rows == 0)
            diagnostics.Error(place, "gives the times of legs, but there is no table of their distances");
        else if (HasDurations())
            diagnostics.Error(place, "gives times, and so does the column duration of distances; keep one");
        else
        {
            var timeRows = IndexTimes();
            var distanceRows = IndexDistances();
            AddWaysBack(timeRows, distanceRows);
            CopyDurations(timeRows, distanceRows);
            distances.HasClockTimes |= times.HasClockTimes;
            if (!hasClockTimes)
                diagnostics.Note(place, Headers.TimesAreNotConverted);
        }
    }

    private static bool HasEdgeOfSites(List<SheetRow> head, Predicate<string> isSite) =>
        head.Zip(head.Skip(1)).Any(pair => MatrixReader.IsEdgeOfSites(pair.First, pair.Second, isSite));

    private static bool IsHeaderOfTimes(SheetRow row, Sheet sheet, Headers known)
    {
        if (row.Cells.Count(cell => known.IsField(cell.AsText)) < Headers.LeastFields)
            return false;
        return Headers.NamesTime(sheet.Name) || row.Cells.Exists(cell => Headers.NamesTime(cell.AsText));
    }

    private bool HasDurations()
    {
        var durations = distances.Numbers("duration");
        return Enumerable.Range(0, distances.Rows).Any(row => durations[row] is not null);
    }

    private Dictionary<Leg, int> IndexTimes()
    {
        Dictionary<Leg, int> rows = [];
        for (int row = 0; row < times.Rows; row++)
        {
            var leg = Leg.Of(times, row);
            if (!rows.TryAdd(leg, row))
                times.Error(row, null, $"is a duplicate of row {times.NumberOf(rows[leg])}", DiagnosticCode.Duplicate);
        }
        return rows;
    }

    /// <summary>Duplicates are left for the model to report.</summary>
    private Dictionary<Leg, int> IndexDistances()
    {
        Dictionary<Leg, int> rows = [];
        for (int row = 0; row < distances.Rows; row++)
            rows.TryAdd(Leg.Of(distances, row), row);
        return rows;
    }

    /// <summary>A leg that takes its distance from the way back needs a row, to hold a time of its own.</summary>
    private void AddWaysBack(Dictionary<Leg, int> timeRows, Dictionary<Leg, int> distanceRows)
    {
        var lengths = distances.Numbers("distance");
        bool hasWarned = false;
        foreach (var (leg, timeRow) in timeRows)
        {
            if (leg.From == leg.To || distanceRows.ContainsKey(leg))
                continue;
            if (distanceRows.TryGetValue(leg.Reversed, out int back))
            {
                if (lengths[back] is { } length && double.IsFinite(length))
                    distanceRows[leg] = AddDistance(leg, length, distances.NumberOf(back));
            }
            else if (!hasWarned)
            {
                diagnostics.Warn(
                    times.PlaceOf(timeRow, "duration"),
                    $"distances has no leg from {Quote.Text(leg.From)} "
                        + $"to {Quote.Text(leg.To)}, so times like this one are not used"
                );
                hasWarned = true;
            }
        }
    }

    private int AddDistance(Leg leg, double length, int line)
    {
        int row = distances.AddRow(line);
        new NewRow(distances, row).With("from", leg.From).With("to", leg.To).With("distance", length);
        return row;
    }

    private void CopyDurations(Dictionary<Leg, int> timeRows, Dictionary<Leg, int> distanceRows)
    {
        var durations = times.Numbers("duration");
        int field = distances.Schema.IndexOf("duration");
        foreach (var (leg, row) in distanceRows)
        {
            bool isTimed =
                timeRows.TryGetValue(leg, out int timeRow) || timeRows.TryGetValue(leg.Reversed, out timeRow);
            if (isTimed && durations[timeRow] is { } duration)
                distances.Set(row, field, duration);
        }
    }

    private readonly record struct Leg(string From, string To)
    {
        public Leg Reversed => new(To, From);

        public static Leg Of(Table table, int row) => new(table.Texts("from").At(row), table.Texts("to").At(row));
    }
}
