using System.Buffers;
using System.Text;
using System.Text.Json;
using LrpEngine.Formats.Json;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// Reads a sheet into a table: it finds the header under any title, and keeps the columns that are no field as each
/// row's own data.
/// </summary>
/// <param name="keepsOwn">False for a plan, whose other columns are figures for people.</param>
internal sealed class TableReader(Table table, CellValues values, Diagnostics diagnostics, bool keepsOwn = true)
{
    private readonly Headers known = new(table.Schema);
    private readonly List<(int FirstRow, TableOrigin Origin)> origins = [];

    /// <summary>Tells the edges of a matrix.</summary>
    public Predicate<string> IsSite { get; init; } = _ => false;

    /// <summary>False if the sheet's columns are at fault, so that its rows could not be read.</summary>
    public bool Read(Sheet sheet)
    {
        using var rows = sheet.Rows(known.IsField, table.Schema.MostRows).GetEnumerator();
        List<SheetRow> head = [];
        while (head.Count < Sheet.HeadRows && rows.MoveNext())
            head.Add(rows.Current.Copy());
        if (head.Count == 0)
            return table.Schema.IsRequired && keepsOwn
                ? throw sheet.Fatal("is empty; a table without rows still has its header")
                : true;
        int Fields(SheetRow row) => row.Cells.Count(cell => cell.Text is not null && known.IsField(cell.Text));
        int first = Enumerable.Range(0, head.Count).MaxBy(row => Fields(head[row]));
        IEnumerable<SheetRow> From(int row)
        {
            foreach (var kept in head.Skip(row))
                yield return kept;
            while (rows.MoveNext())
                yield return rows.Current;
        }
        if (
            table.Schema.Name == "distances"
            && (Fields(head[first]) < 2 || (head[first].Cells.Count < 3 && head[^1].Cells.Count > 2))
        )
            return new MatrixReader(sheet, table, values, diagnostics, IsSite).Read(head, From);
        if (Fields(head[first]) == 0)
        {
            diagnostics.Error(
                new(table.Schema.Name, Cell: sheet.Place),
                $"has no header row; its columns may be {string.Join(", ", table.Schema.Fields.Select(field => field.Name))}"
            );
            return false;
        }
        string[] headers = [.. head[first].Cells.Select(cell => cell.AsText)];
        if (MatchColumns(sheet, head[first].Number, headers) is not { } fieldOf)
            return false;
        foreach (
            int column in Enumerable
                .Range(0, headers.Length)
                .Where(column => fieldOf[column] >= 0 && known.HasTimeUnit(headers[column], fieldOf[column]))
        )
        {
            diagnostics.Note(
                new(table.Schema.Name, Cell: sheet.Place with { Column = Label(headers, column) }),
                Headers.TimesAreNotConverted
            );
        }
        if (table.Schema.Name == "distances")
            WarnOfUnusedTimes(sheet, headers, fieldOf);
        origins.Add((table.Rows, (_, line, field) => sheet.Place with { Row = line, Column = ColumnOf(field) }));
        table.Origin = (row, line, field) =>
            origins.FindLast(origin => origin.FirstRow <= row).Origin(row, line, field);
        ReadRows(sheet, From(first + 1), headers, fieldOf);
        return true;

        string? ColumnOf(string? field) =>
            field is not null && Array.IndexOf(fieldOf, table.Schema.IndexOf(field)) is >= 0 and var column
                ? Label(headers, column)
                : field;
    }

    private static string Label(string[] headers, int column) =>
        $"column {Sheet.Letters(column)}{(headers.ElementAtOrDefault(column) is { Length: > 0 } header ? $" ({Quote.Text(header)[1..^1]})" : "")}";

    private void WarnOfUnusedTimes(Sheet sheet, string[] headers, int[] fieldOf)
    {
        if (fieldOf.Contains(table.Schema.IndexOf("duration")))
            return;
        foreach (var (column, header) in headers.Index())
        {
            if (fieldOf[column] >= 0 || !Headers.NamesTime(header))
                continue;
            diagnostics.Warn(
                new(table.Schema.Name, Cell: sheet.Place with { Column = Label(headers, column) }),
                "looks like road times, but is not used: times come from the speed. Call it duration to use it, "
                    + $"or {Quote.Text(Headers.OwnPrefix + header)} to keep it as your own"
            );
        }
    }

    /// <summary>Each column's field, or -1; null after an error.</summary>
    private int[]? MatchColumns(Sheet sheet, int line, string[] headers)
    {
        var fields = table.Schema.Fields;
        var fieldOf = Array.ConvertAll(headers, known.FieldOf);
        int errors = diagnostics.ErrorCount;
        void Error(int column, string message) =>
            diagnostics.Error(
                new(
                    table.Schema.Name,
                    Cell: sheet.Place with
                    {
                        Row = line,
                        Column = column < 0 ? null : Label(headers, column),
                    }
                ),
                message
            );
        bool Has(string field) => fieldOf.Contains(table.Schema.IndexOf(field));
        for (int field = 0; field < fields.Length; field++)
        {
            int column = Array.IndexOf(fieldOf, field);
            int again = Array.LastIndexOf(fieldOf, field);
            if (again > column)
                Error(again, $"gives {fields[field].Name} again, after column {Sheet.Letters(column)}");
            else if (
                column < 0
                && keepsOwn
                && (column = known.Substitute(field, headers, other => fieldOf[other] < 0)) >= 0
            )
                fieldOf[column] = field;
        }
        bool isPlaced =
            table.Schema.IndexOf("x") >= 0 && ((Has("x") && Has("y")) || (Has("latitude") && Has("longitude")));
        foreach (var (field, schema) in fields.Index().Where(each => !fieldOf.Contains(each.Index)))
        {
            int near =
                !keepsOwn || (isPlaced && schema.Name is "latitude" or "longitude")
                    ? -1
                    : Enumerable
                        .Range(0, headers.Length)
                        .FirstOrDefault(column => fieldOf[column] == -1 && known.IsNear(headers[column], field), -1);
            if (near >= 0)
            {
                Error(
                    near,
                    $"is not a field; did you mean {Quote.Text(schema.Name)}? If it is a column of your own, "
                        + $"call it {Quote.Text(Headers.OwnPrefix + headers[near])}"
                );
                fieldOf[near] = -2;
            }
            else if (schema.IsRequired)
                Error(-1, $"has no column for {schema.Name}{HowToSupply(schema)}");
        }
        return diagnostics.ErrorCount == errors ? fieldOf : null;
    }

    private string HowToSupply(Field field) =>
        keepsOwn && field.IsNumeric && table.Schema.Keys is ["id"]
            ? $"; add one, or give all rows one value, as in --set {table.Schema.Name}.{field.Name}=1"
            : "";

    private void ReadRows(Sheet sheet, IEnumerable<SheetRow> rows, string[] headers, int[] fieldOf)
    {
        int[] used = [.. Enumerable.Range(0, headers.Length).Where(column => fieldOf[column] >= 0)];
        var columns = Array.ConvertAll(used, column => values.ColumnOf(sheet, table, fieldOf[column]));
        var own = keepsOwn ? new OwnColumns(headers, fieldOf) : null;
        foreach (var row in rows)
        {
            // A row with nothing but a remark at the side is no row.
            int filled = 0;
            while (filled < used.Length && row[used[filled]].IsBlank)
                filled++;
            if (filled == used.Length)
                continue;
            int index = table.AddRow(row.Number);
            if (row.Cells.Count > headers.Length && sheet is CsvSheet)
            {
                table.Error(
                    index,
                    null,
                    $"has {row.Cells.Count} cells, but the header has {headers.Length}; is a separator inside a cell not quoted?",
                    DiagnosticCode.BadValue
                );
                table.MarkFaulty(index);
                continue;
            }
            for (int i = 0; i < used.Length; i++)
                values.Set(columns[i], index, row.Number, row[used[i]]);
            if (own?.Of(row) is { } json)
                table.SetExtra(index, json);
        }
        if (own?.Unused is [_, ..] unused)
            diagnostics.Note(
                new(table.Schema.Name, Cell: sheet.Place),
                $"not used, and carried to the output: {string.Join(", ", unused.Take(30).Select(Quote.Text))}"
                    + $"{(unused.Count > 30 ? " and more" : "")}"
            );
    }

    /// <summary>
    /// Makes a JSON object of a row's cells that are no field. A column named extra may hold such an object itself.
    /// </summary>
    private sealed class OwnColumns
    {
        private readonly ArrayBufferWriter<byte> buffer = new();
        private readonly List<string?> names = [];
        private readonly HashSet<string> taken = [];
        private readonly int packed;

        public OwnColumns(string[] headers, int[] fieldOf)
        {
            packed = Array.IndexOf(headers, "extra");
            foreach (var (column, header) in headers.Index())
                names.Add(
                    fieldOf[column] >= 0
                        ? null
                        : Unique(Headers.IsOwn(header) ? header[Headers.OwnPrefix.Length..] : header, column)
                );
            Unused = [.. headers.Where((header, column) => fieldOf[column] < 0 && header.Length > 0)];
        }

        public List<string> Unused { get; }

        public string? Of(SheetRow row)
        {
            Utf8JsonWriter? json = null;
            for (int column = 0; column < row.Cells.Count; column++)
            {
                if (column == names.Count)
                    names.Add(Unique("", column));
                if (names[column] is not { } name || row[column] is not { IsBlank: false } cell)
                    continue;
                if (json is null)
                {
                    buffer.ResetWrittenCount();
                    (json = new(buffer, JsonLines.Options)).WriteStartObject();
                }
                if (column == packed && TryUnpack(cell.Text, json))
                    continue;
                if (cell is { Text: null, Number: { } number } && double.IsFinite(number))
                    json.WriteNumber(name, number);
                else
                    json.WriteString(name, Encoding.UTF8.GetBytes(cell.AsText));
            }
            if (json is null)
                return null;
            json.WriteEndObject();
            json.Dispose();
            return Encoding.UTF8.GetString(buffer.WrittenSpan);
        }

        private static bool TryUnpack(string? text, Utf8JsonWriter json)
        {
            if (text is not ['{', ..])
                return false;
            try
            {
                using var document = JsonDocument.Parse(text, new() { MaxDepth = 60 });
                foreach (var property in document.RootElement.EnumerateObject())
                    property.WriteTo(json);
                return true;
            }
            catch (JsonException)
            {
                return false;
            }
        }

        private string Unique(string name, int column) =>
            name.Length > 0 && taken.Add(name)
                ? name
                : $"{name}{(name.Length > 0 ? ", " : "")}column {Sheet.Letters(column)}";
    }
}
