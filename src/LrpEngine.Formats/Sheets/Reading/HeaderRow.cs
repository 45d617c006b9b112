using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>A sheet's row of headers, and the field that each of its columns gives.</summary>
internal sealed class HeaderRow
{
    private const int NoField = -1;

    // A column that has been reported as meant for one field, so that it is not offered for another.
    private const int Reported = -2;

    private readonly Sheet sheet;
    private readonly int line;
    private readonly TableSchema schema;
    private readonly Headers known;
    private readonly Diagnostics diagnostics;
    private readonly int[] fieldOf;

    public HeaderRow(Sheet sheet, SheetRow row, TableSchema schema, Headers known, Diagnostics diagnostics)
    {
        this.sheet = sheet;
        this.schema = schema;
        this.known = known;
        this.diagnostics = diagnostics;
        line = row.Number;
        Texts = [.. row.Cells.Select(cell => cell.AsText)];
        fieldOf = Array.ConvertAll(Texts, known.FieldOf);
    }

    public string[] Texts { get; }

    /// <inheritdoc cref="CellValues.Newer"/>
    public NewerParts? Newer { get; init; }

    public IEnumerable<int> FieldColumns => Columns.Where(GivesField);

    private IEnumerable<int> Columns => Enumerable.Range(0, Texts.Length);

    public bool GivesField(int column) => fieldOf[column] >= 0;

    public int FieldOf(int column) => fieldOf[column];

    /// <summary>Finds each field's column. False if there are errors.</summary>
    /// <param name="isUsers">
    /// Whether a user chose the headers, so that other names and slips are to be expected.
    /// </param>
    public bool Match(bool isUsers)
    {
        int errors = diagnostics.ErrorCount;
        for (int field = 0; field < schema.Fields.Length; field++)
        {
            int first = Array.IndexOf(fieldOf, field);
            int last = Array.LastIndexOf(fieldOf, field);
            if (last > first)
                Error(Label(last), $"gives {schema.Fields[field].Name} again, after column {Sheet.Letters(first)}");
            else if (first < 0 && isUsers)
                MatchByOtherName(field);
        }
        FindNewerFields();
        ReportAbsentFields(isUsers);
        return diagnostics.ErrorCount == errors;
    }

    /// <summary>Points out the columns of times that may not be read as their writer expects.</summary>
    public void RemarkOnTimes()
    {
        foreach (int column in FieldColumns)
        {
            bool mayBeConverted = TimeColumn.Concerns(schema.Fields[fieldOf[column]]);
            if (!mayBeConverted && known.HasTimeUnit(Texts[column], fieldOf[column]))
                diagnostics.Note(PlaceOf(column), Headers.TimesAreNotConverted);
        }
        WarnOfUnusedHours();
        if (schema.Name != "distances" || Has("duration"))
            return;
        foreach (var (column, header) in Texts.Index())
        {
            if (GivesField(column) || !Headers.NamesTime(header))
                continue;
            diagnostics.Warn(
                PlaceOf(column),
                "looks like road times, but is not used: times come from the speed. Call it duration to use it, "
                    + $"or {Quote.Text(Headers.OwnPrefix + header)} to keep it as your own"
            );
        }
    }

    /// <summary>
    /// Says which column gives a number or a day, where another could too: an export has an order date and a delivery
    /// date. A wrong column of customers shows by its unknown ids.
    /// </summary>
    public void WarnOfRivals()
    {
        foreach (int column in FieldColumns)
        {
            var field = schema.Fields[fieldOf[column]];
            int rival = known.ColumnByOtherName(fieldOf[column], Texts, isFree: other => !GivesField(other));
            if (rival < 0 || !(field.IsNumeric || field.MayBeDate))
                continue;
            string advice =
                $"to use that, call it {field.Name}, and this one {Quote.Text(Headers.OwnPrefix + Texts[column])}";
            diagnostics.Warn(PlaceOf(column), $"is read as the {field.Name}, and {Label(rival)} is not; {advice}");
        }
    }

    /// <summary>The cell of a field in a row of the sheet; the whole row, if the field is null.</summary>
    public CellPlace CellOf(int row, string? field)
    {
        int column = field is null ? -1 : Array.IndexOf(fieldOf, schema.IndexOf(field));
        return sheet.Place with { Row = row, Column = column < 0 ? field : Label(column) };
    }

    private bool Has(string field) => fieldOf.Contains(schema.IndexOf(field));

    private void FindNewerFields()
    {
        foreach (int column in Columns.Where(column => !GivesField(column)))
        {
            if (Newer?.FieldOf(schema.Name, Texts[column]) is not { } field)
                continue;
            Newer.AddColumn(PlaceOf(column), Texts[column], field);
            fieldOf[column] = Reported;
        }
    }

    private void WarnOfUnusedHours()
    {
        if (schema.IndexOf("earliest") < 0 || (Has("earliest") && Has("latest")))
            return;
        foreach (int column in Columns.Where(column => !GivesField(column) && known.SuggestsHours(Texts[column])))
        {
            diagnostics.Warn(
                PlaceOf(column),
                "is not used; hours go in two columns, earliest and latest. "
                    + $"If it is your own, call it {Quote.Text(Headers.OwnPrefix + Texts[column])}"
            );
        }
    }

    private void MatchByOtherName(int field)
    {
        int column = known.ColumnByOtherName(field, Texts, isFree: other => !GivesField(other));
        if (column >= 0)
            fieldOf[column] = field;
    }

    private void ReportAbsentFields(bool isUsers)
    {
        bool hasPosition =
            schema.IndexOf("x") >= 0 && ((Has("x") && Has("y")) || (Has("latitude") && Has("longitude")));
        foreach (var (index, field) in schema.Fields.Index())
        {
            if (fieldOf.Contains(index))
                continue;
            bool isSpareCoordinate = hasPosition && field.Name is "latitude" or "longitude";
            int near = isUsers && !isSpareCoordinate ? ColumnNear(index) : -1;
            if (near >= 0)
                ReportSlip(near, field);
            else if (field.IsRequired)
                Error(label: null, $"has no column for {field.Name}{(isUsers ? HowToSupply(field) : "")}");
        }
    }

    private int ColumnNear(int field) =>
        Columns.FirstOrDefault(column => fieldOf[column] == NoField && known.IsNear(Texts[column], field), -1);

    private void ReportSlip(int column, Field meant)
    {
        Error(
            Label(column),
            $"is not a field; did you mean {Quote.Text(meant.Name)}? If it is a column of your own, "
                + $"call it {Quote.Text(Headers.OwnPrefix + Texts[column])}"
        );
        fieldOf[column] = Reported;
    }

    private string HowToSupply(Field field) =>
        field.IsNumeric && schema.Keys is ["id"]
            ? $"; add one, or give all rows one value, as in --set {schema.Name}.{field.Name}=1"
            : "";

    /// <summary>As in "column D (demand)".</summary>
    private string Label(int column)
    {
        string letters = $"column {Sheet.Letters(column)}";
        if (Texts[column].Length == 0)
            return letters;
        string unquoted = Quote.Text(Texts[column])[1..^1];
        return $"{letters} ({unquoted})";
    }

    private Place PlaceOf(int column) => new(schema.Name, Cell: sheet.Place with { Column = Label(column) });

    private void Error(string? label, string message) =>
        diagnostics.Error(new(schema.Name, Cell: sheet.Place with { Row = line, Column = label }), message);
}
