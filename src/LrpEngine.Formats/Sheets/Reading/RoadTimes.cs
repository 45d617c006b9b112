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
            Fields = [Field.Id("from").Required(), Field.Id("to").Required(), Field.Number("duration").Required()],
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
            var head = sheet
                .Rows(known.IsField, times.Schema.MostRows)
                .Take(Sheet.HeadRows)
                .Select(row => row.Copy())
                .ToList();
            return head.Zip(head.Skip(1)).Any(rows => MatrixReader.IsEdgeOfSites(rows.First, rows.Second, isSite))
                || head.Exists(row =>
                    row.Cells.Count(cell => known.IsField(cell.AsText)) >= 2
                    && (Headers.NamesTime(sheet.Name) || row.Cells.Exists(cell => Headers.NamesTime(cell.AsText)))
                );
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
    public void AddToDistances()
    {
        if (source is null || diagnostics.ErrorCount > 0)
            return;
        if (distances.Rows == 0 || HasDurations())
        {
            diagnostics.Error(
                new(Cell: source.Place),
                distances.Rows == 0
                    ? "gives the times of legs, but there is no table of their distances"
                    : "gives times, and so does the column duration of distances; keep one"
            );
            return;
        }
        var timeRows = IndexTimes();
        var legRows = new Dictionary<(string From, string To), int>();
        for (int row = 0; row < distances.Rows; row++)
            legRows.TryAdd(Leg(distances, row), row);
        AddWaysBack(timeRows, legRows);
        var durations = times.Numbers("duration");
        int field = distances.Schema.IndexOf("duration");
        foreach (var (leg, row) in legRows)
        {
            bool isTimed =
                timeRows.TryGetValue(leg, out int timeRow) || timeRows.TryGetValue((leg.To, leg.From), out timeRow);
            if (isTimed && durations[timeRow] is { } duration)
                distances.Set(row, field, duration);
        }
        diagnostics.Note(new(Cell: source.Place), Headers.TimesAreNotConverted);
    }

    private static (string From, string To) Leg(Table table, int row) =>
        (table.Texts("from").At(row), table.Texts("to").At(row));

    private bool HasDurations()
    {
        var durations = distances.Numbers("duration");
        return Enumerable.Range(0, distances.Rows).Any(row => durations[row] is not null);
    }

    private Dictionary<(string From, string To), int> IndexTimes()
    {
        var rows = new Dictionary<(string From, string To), int>();
        for (int row = 0; row < times.Rows; row++)
        {
            var leg = Leg(times, row);
            if (rows.TryAdd(leg, row))
                continue;
            times.Error(row, null, $"is a duplicate of row {times.NumberOf(rows[leg])}", DiagnosticCode.Duplicate);
        }
        return rows;
    }

    /// <summary>A leg that takes its distance from the way back needs a row, to hold a time of its own.</summary>
    private void AddWaysBack(
        Dictionary<(string From, string To), int> timeRows,
        Dictionary<(string From, string To), int> legRows
    )
    {
        var lengths = distances.Numbers("distance");
        bool hasWarned = false;
        foreach (var (leg, timeRow) in timeRows)
        {
            if (leg.From == leg.To || legRows.ContainsKey(leg))
                continue;
            if (legRows.TryGetValue((leg.To, leg.From), out int back))
            {
                if (lengths[back] is not { } length || !double.IsFinite(length))
                    continue;
                legRows[leg] = distances.Rows;
                new NewRow(distances, distances.AddRow(distances.NumberOf(back)))
                    .With("from", leg.From)
                    .With("to", leg.To)
                    .With("distance", length);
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
}
