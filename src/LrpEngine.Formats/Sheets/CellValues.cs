using System.Runtime.CompilerServices;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Puts cells into tables. A number such as 1,234 waits until all sheets have shown which mark their writer uses.</summary>
internal sealed class CellValues(Diagnostics diagnostics)
{
    private readonly List<(Column Column, int Row, int Line, TypedNumber Number)> doubtful = [];
    private readonly Dictionary<Sheet, List<Column>> columns = [];

    // A table of distances names each site many times; this keeps one string for each.
    private readonly HashSet<string> ids = [];

    public Column ColumnOf(Sheet sheet, Table table, int field)
    {
        var column = new Column(sheet, table, field);
        if (!columns.TryAdd(sheet, [column])) columns[sheet].Add(column);
        return column;
    }

    /// <param name="line">The cell's row in its sheet.</param>
    [MethodImpl(Compile.Hot)]
    public void Set(Column column, int row, int line, in Cell cell)
    {
        var field = column.Schema;
        if (cell.IsBlank)
        {
            if (field.NullIsInfinite) column.Table.SetInfinite(row, column.Field);
            else if (field.IsRequired) Error(column, row, line, "is missing");
        }
        else if (cell.Fault is not null) Error(column, row, line, cell.Fault);
        else if (!field.IsNumeric) column.Table.Set(row, column.Field, TextOf(field, cell), line);
        else if (cell.Number is { } number) SetNumber(column, row, line, number);
        else if (TypedNumber.Parse(cell.Text) is not { } typed) Error(column, row, line, $"{Quote.Text(cell.AsText)} is not a number");
        else if (typed.Doubtful != DecimalMarks.None) doubtful.Add((column, row, line, typed));
        else
        {
            column.Shows |= typed.Shows;
            SetNumber(column, row, line, typed.Value);
        }
    }

    /// <summary>Decides by the number's column, then its sheet, then the separator, the other sheets, and what the field may hold.</summary>
    public void Settle()
    {
        foreach (var sheet in columns.Keys) sheet.ReportTo(diagnostics);

        // Coordinates are often pasted in from a map, in another style than the rest, so they speak last for other numbers.
        DecimalMarks Shown(IEnumerable<Column> among, bool positions) =>
            among.Where(column => column.IsPosition == positions).Aggregate(DecimalMarks.None, (shown, column) => shown | column.Shows);
        var witnesses = columns.Values.SelectMany(each => each).ToDictionary(column => column, column => (DecimalMarks[])
        [
            column.Shows, Shown(columns[column.Sheet], column.IsPosition), Shown(columns.Values.SelectMany(each => each), column.IsPosition),
            Shown(columns[column.Sheet], !column.IsPosition), Shown(columns.Values.SelectMany(each => each), !column.IsPosition),
        ]);
        HashSet<Column> refused = [];
        foreach (var (column, row, line, number) in doubtful)
        {
            int first = Array.FindIndex(witnesses[column], marks => marks != default);
            bool isPoint = first is < 0 or > 1 && column.Sheet.HasCommas && number.Doubtful == DecimalMarks.Point;
            var shown = isPoint ? DecimalMarks.Point : witnesses[column][Math.Max(first, 0)];
            bool? isDecimal = shown is DecimalMarks.Point or DecimalMarks.Comma ? shown == number.Doubtful : ByRange(column.Schema, number);
            if (isDecimal is { } decided) SetNumber(column, row, line, decided ? number.Value : number.InThousands);
            else if (refused.Add(column))
            {
                string typed = number.Value.ToString("F3").Replace('.', number.Doubtful == DecimalMarks.Point ? '.' : ',');
                Error(column, row, line, $"{Quote.Text(typed)} could be {number.Value} or {number.InThousands}, and "
                    + $"{(shown == default ? "no other number shows which" : "the other numbers use both marks")}; "
                    + $"write {typed}0 or {number.InThousands}");
            }
            else column.Table.MarkFaulty(row);
        }
        doubtful.Clear();
    }

    private static bool? ByRange(Field field, TypedNumber number) =>
        (field.Objection(number.Value) is null, field.Objection(number.InThousands) is null) is var (asDecimal, asThousands)
            && asDecimal != asThousands ? asDecimal : null;

    private void SetNumber(Column column, int row, int line, double value)
    {
        if (column.Schema.Objection(value) is { } objection) Error(column, row, line, objection);
        else column.Table.Set(row, column.Field, value, line);
    }

    private string TextOf(Field field, in Cell cell)
    {
        string text = cell.AsText;
        if (field.Choices.Length > 0) return Array.Find(field.Choices, choice => Spelling.Fold(choice) == Spelling.Fold(text)) ?? text;
        return field.Name == "id" || ids.Add(text) || !ids.TryGetValue(text, out string? known) ? text : known;
    }

    private void Error(Column column, int row, int line, string message)
    {
        diagnostics.Error(column.Table.PlaceOf(row, column.Schema.Name, line), message, DiagnosticCode.BadValue);
        column.Table.MarkFaulty(row);
    }

    /// <summary>A field of a table, as one sheet gives it.</summary>
    internal sealed class Column(Sheet sheet, Table table, int field)
    {
        public readonly Sheet Sheet = sheet;
        public readonly Table Table = table;
        public readonly int Field = field;
        public readonly Field Schema = table.Schema.Fields[field];
        public readonly bool IsPosition = table.Schema.Fields[field].Name is "x" or "y" or "latitude" or "longitude";
        public DecimalMarks Shows;
    }
}
