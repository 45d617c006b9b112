using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// A sheet of names and values. It is read whole first, since its model says what the other names mean.
/// </summary>
internal sealed class SettingsSheet
{
    // The sheet is held in memory, and no model has more than some dozens of settings.
    private const int MostRows = 10_000;

    private readonly Sheet sheet;
    private readonly Layout layout;
    private readonly List<Entry> entries = [];

    // The line that gives each setting, by its field's name.
    private readonly Dictionary<string, int> lineOf = [];

    public SettingsSheet(Sheet sheet)
    {
        this.sheet = sheet;
        var rows = ReadRows(sheet);
        int header = rows.FindIndex(IsHeader);
        layout = header < 0 ? new(NameColumn: 0, ValueColumn: 1, Width: 2) : LayoutOf(rows[header]);
        foreach (var row in rows.Skip(header + 1))
        {
            var name = row[layout.NameColumn];
            var value = row[layout.ValueColumn];
            bool isTooWide = sheet is CsvSheet && row.Cells.Count > layout.Width;
            if (!name.IsBlank || !value.IsBlank)
                entries.Add(new(row.Number, name.AsText, value, isTooWide, UnitOf(row)));
        }
    }

    /// <summary>A blank if the setting is not there.</summary>
    public Cell ValueOf(string name) => Find(name)?.Value ?? default;

    /// <summary>Those of a setting that may have several rows, without the blanks.</summary>
    public IEnumerable<(string Text, Place Place)> TextsOf(string name) =>
        from entry in entries
        where Spelling.AreAlike(entry.Name, name) && !entry.Value.IsBlank
        select (entry.Value.AsText, new Place(Field: name, Cell: ValueCell(entry.Line, name)));

    /// <summary>The sheet's, if the setting is not there.</summary>
    public Place PlaceOf(string name) => new(Field: name, Cell: ValueCell(Find(name)?.Line, name));

    /// <param name="isStrict">Whether a name that is no setting is an error.</param>
    public void Fill(Table settings, CellValues values, Diagnostics diagnostics, bool isStrict)
    {
        var fields = settings.Schema.Fields;
        settings.Origin = (_, _, field) =>
            ValueCell(lineOf.TryGetValue(field ?? "", out int line) ? line : null, field);

        // The first format version converts no units, so there a name that has one is unknown.
        bool takesUnits = Array.Exists(fields, field => field.Since > FormatVersions.First);
        foreach (var entry in entries)
        {
            string name = takesUnits && Headers.UnitOf(entry.Name) is not null ? Headers.Key(entry.Name) : entry.Name;
            int field = Array.FindIndex(fields, each => Spelling.AreAlike(each.Name, name));
            if (field >= 0)
                Set(entry, settings, field, values, diagnostics);
            else if (values.Newer?.SettingHint(entry.Name) is { } hint)
                diagnostics.Error(NamePlace(entry), $"{Quote.Text(entry.Name)} {hint}", DiagnosticCode.UnknownField);
            else if (isStrict)
                ReportUnknown(entry, fields, diagnostics);
        }
        foreach (var field in fields.Where(each => each.IsRequired && !lineOf.ContainsKey(each.Name)))
            settings.Error(0, field.Name, "is missing", DiagnosticCode.Missing);
    }

    private static bool HeadsNames(string text) => Spelling.Fold(text) is "setting" or "parameter" or "key";

    private static bool HeadsValues(string text) => Spelling.Fold(text) is "value";

    private static List<SheetRow> ReadRows(Sheet sheet)
    {
        List<SheetRow> rows = [];
        foreach (var row in sheet.Rows(text => HeadsNames(text) || HeadsValues(text), MostRows))
        {
            if (rows.Count == MostRows)
                throw sheet.Fatal($"has more than {MostRows:N0} rows, the most that the engine takes");
            rows.Add(row.Copy());
        }
        return rows;
    }

    private static bool IsHeader(SheetRow row) =>
        row.Cells.Exists(cell => HeadsValues(cell.AsText)) && row.Cells.Count(cell => !cell.IsBlank) > 1;

    /// <summary>Names without a known header stand just left of the values.</summary>
    private static Layout LayoutOf(SheetRow header)
    {
        int values = header.Cells.FindIndex(cell => HeadsValues(cell.AsText));
        int names = header.Cells.FindIndex(cell => HeadsNames(cell.AsText));
        int units = header.Cells.FindIndex(cell => Spelling.Fold(cell.AsText) is "unit" or "units");
        return new(names >= 0 ? names : Math.Max(0, values - 1), values, header.Cells.Count, units < 0 ? null : units);
    }

    /// <summary>After the name, or in a column of units.</summary>
    private string? UnitOf(SheetRow row) =>
        Headers.UnitOf(row[layout.NameColumn].AsText) ?? (layout.UnitColumn is { } column ? row[column].Text : null);

    private Entry? Find(string name) => entries.Find(entry => Spelling.AreAlike(entry.Name, name));

    private void Set(Entry entry, Table settings, int field, CellValues values, Diagnostics diagnostics)
    {
        string name = settings.Schema.Fields[field].Name;
        if (!lineOf.TryAdd(name, entry.Line))
        {
            string message = $"{Quote.Text(entry.Name)} is given twice: also in row {lineOf[name]}";
            diagnostics.Error(NamePlace(entry), message, DiagnosticCode.Duplicate);
        }
        else if (entry.IsTooWide)
        {
            diagnostics.Error(
                NamePlace(entry),
                "has more cells than the header; is a separator inside the value not quoted?"
            );
        }
        else
            values.Set(values.AddColumn(sheet, settings, field, entry.Unit), 0, entry.Line, entry.Value);
    }

    private void ReportUnknown(Entry entry, Field[] fields, Diagnostics diagnostics)
    {
        string[] names = Array.ConvertAll(fields, field => field.Name);
        string? meant = Spelling.Closest(entry.Name, names);
        string hint = meant is null ? $"there are {string.Join(", ", names)}" : $"did you mean {Quote.Text(meant)}?";
        diagnostics.Error(
            NamePlace(entry),
            $"{Quote.Text(entry.Name)} is not a setting; {hint}",
            DiagnosticCode.UnknownField
        );

        // So that the setting which was meant is not reported as missing too.
        if (meant is not null && ValueOf(meant).IsBlank)
            lineOf.TryAdd(meant, entry.Line);
    }

    private Place NamePlace(Entry entry)
    {
        string column = $"column {Sheet.Letters(layout.NameColumn)}";
        return new(Field: entry.Name, Cell: sheet.Place with { Row = entry.Line, Column = column });
    }

    /// <param name="line">Null if no line gives the setting.</param>
    private CellPlace ValueCell(int? line, string? name)
    {
        if (line is null)
            return sheet.Place with { Column = name };
        return sheet.Place with { Row = line.Value, Column = $"column {Sheet.Letters(layout.ValueColumn)} ({name})" };
    }

    private readonly record struct Layout(int NameColumn, int ValueColumn, int Width, int? UnitColumn = null);

    private sealed record Entry(int Line, string Name, Cell Value, bool IsTooWide, string? Unit);
}
