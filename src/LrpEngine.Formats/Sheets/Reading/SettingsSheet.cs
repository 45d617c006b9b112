using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// A sheet of names and values. It is read whole first, since its model says what the other names mean.
/// </summary>
internal sealed class SettingsSheet
{
    private const int MostRows = 10_000;

    private readonly Sheet sheet;
    private readonly List<(int Line, string Name, Cell Value, bool HasMore)> rows;
    private readonly int names;
    private readonly int values;

    public SettingsSheet(Sheet sheet)
    {
        static bool IsName(string text) => Spelling.Fold(text) is "setting" or "parameter" or "key";
        static bool IsValue(string text) => Spelling.Fold(text) is "value";
        List<SheetRow> all =
        [
            .. sheet.Rows(text => IsName(text) || IsValue(text), MostRows).Take(MostRows + 1).Select(row => row.Copy()),
        ];
        if (all.Count > MostRows)
            throw sheet.Fatal($"has more than {MostRows:N0} rows, the most that the engine takes");
        int header = all.FindIndex(row =>
            row.Cells.Exists(cell => IsValue(cell.AsText)) && row.Cells.Count(cell => !cell.IsBlank) > 1
        );
        values = header < 0 ? 1 : all[header].Cells.FindIndex(cell => IsValue(cell.AsText));
        names =
            header < 0 ? 0
            : all[header].Cells.FindIndex(cell => IsName(cell.AsText)) is >= 0 and var column ? column
            : Math.Max(0, values - 1);
        int width =
            sheet is not CsvSheet ? int.MaxValue
            : header < 0 ? 2
            : all[header].Cells.Count;
        this.sheet = sheet;
        rows =
        [
            .. all.Skip(header + 1)
                .Where(row => !row[names].IsBlank || !row[values].IsBlank)
                .Select(row => (row.Number, row[names].AsText, row[values], row.Cells.Count > width)),
        ];
    }

    /// <summary>A setting's value and its place; a blank, and the sheet's, if it is not there.</summary>
    public (Cell Value, Place Place) this[string name] =>
        rows.Find(row => Spelling.Fold(row.Name) == Spelling.Fold(name)) is { Line: > 0 } found
            ? (found.Value, new(Field: name, Cell: At(found.Line, values, name)))
            : (default, new(Field: name, Cell: sheet.Place with { Column = name }));

    /// <param name="isStrict">Whether a name that is no setting is an error.</param>
    public void Fill(Table settings, CellValues cells, Diagnostics diagnostics, bool isStrict)
    {
        var fields = settings.Schema.Fields;
        var lines = new Dictionary<string, int>();
        settings.Origin = (_, _, field) =>
            lines.TryGetValue(field ?? "", out int line)
                ? At(line, values, field)
                : sheet.Place with
                {
                    Column = field,
                };
        foreach (var (line, name, value, hasMore) in rows)
        {
            int field = Array.FindIndex(fields, each => Spelling.Fold(each.Name) == Spelling.Fold(name));
            var place = new Place(Field: name, Cell: At(line, names, null));
            if (field < 0 && isStrict)
            {
                string? meant = Spelling.Closest(name, fields.Select(each => each.Name));
                diagnostics.Error(
                    place,
                    $"{Quote.Text(name)} is not a setting; "
                        + (
                            meant is null
                                ? $"there are {string.Join(", ", fields.Select(each => each.Name))}"
                                : $"did you mean {Quote.Text(meant)}?"
                        ),
                    DiagnosticCode.UnknownField
                );
                if (meant is not null && this[meant].Value.IsBlank)
                    lines.TryAdd(meant, line);
            }
            else if (field < 0)
                continue;
            else if (!lines.TryAdd(fields[field].Name, line))
                diagnostics.Error(
                    place,
                    $"{Quote.Text(name)} is given twice: also in row {lines[fields[field].Name]}",
                    DiagnosticCode.Duplicate
                );
            else if (hasMore)
                diagnostics.Error(place, "has more cells than the header; is a separator inside the value not quoted?");
            else
                cells.Set(cells.ColumnOf(sheet, settings, field), 0, line, value);
        }
        foreach (var field in fields.Where(each => each.IsRequired && !lines.ContainsKey(each.Name)))
            settings.Error(0, field.Name, "is missing", DiagnosticCode.Missing);
    }

    private CellPlace At(int line, int column, string? name) =>
        sheet.Place with
        {
            Row = line,
            Column = $"column {Sheet.Letters(column)}{(name is null ? "" : $" ({name})")}",
        };
}
