using System.Runtime.CompilerServices;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// Puts cells into tables. A number such as 1,234 waits until all sheets have shown which mark their writer uses.
/// </summary>
internal sealed class CellValues(Diagnostics diagnostics)
{
    private readonly List<(Column Column, int Row, int Line, TypedNumber Number)> doubtful = [];
    private readonly Dictionary<Sheet, List<Column>> columns = [];

    // A table of distances names each site many times; this keeps one string for each.
    private readonly HashSet<string> ids = [];

    public Column ColumnOf(Sheet sheet, Table table, int field)
    {
        var column = new Column(sheet, table, field);
        if (!columns.TryAdd(sheet, [column]))
            columns[sheet].Add(column);
        return column;
    }

    /// <param name="line">The cell's row in its sheet.</param>
    [MethodImpl(Compile.Hot)]
    public void Set(Column column, int row, int line, in Cell cell)
    {
        var field = column.Schema;
        if (cell.IsBlank)
        {
            if (field.NullIsInfinite)
                column.Table.SetInfinite(row, column.Field);
            else if (field.IsRequired)
                Error(column, row, line, "is missing");
        }
        else if (cell.Fault is not null)
            Error(column, row, line, cell.Fault);
        else if (!field.IsNumeric)
            column.Table.Set(row, column.Field, TextOf(field, cell), line);
        else if (cell.Number is { } number)
            SetNumber(column, row, line, number);
        else if (TypedNumber.Parse(cell.Text) is not { } typed)
            Error(column, row, line, $"{Quote.Text(cell.AsText)} is not a number");
        else if (typed.Doubtful != DecimalMarks.None)
            doubtful.Add((column, row, line, typed));
        else
        {
            column.Shows |= typed.Shows;
            column.HasBareWholes |= typed.Shows == DecimalMarks.None && typed.Value != 0;
            SetNumber(column, row, line, typed.Value);
        }
    }

    /// <summary>Decides by the other numbers, or else by what the field may hold.</summary>
    public void Settle()
    {
        foreach (var sheet in columns.Keys)
            sheet.ReportTo(diagnostics);

        var all = columns.Values.SelectMany(each => each).ToList();
        var evidence = all.ToDictionary(column => column, column => new MarkEvidence(column, all));
        HashSet<Column> refused = [];
        HashSet<Column> warned = [];
        foreach (var (column, row, line, number) in doubtful)
        {
            var (shown, doubt) = evidence[column].For(number);
            if (shown is DecimalMarks.Point or DecimalMarks.Comma)
            {
                double value = shown == number.Doubtful ? number.Value : number.InThousands;
                SetNumber(column, row, line, value);
                if (doubt is null || !warned.Add(column))
                    continue;
                diagnostics.Warn(
                    column.Table.PlaceOf(row, column.Schema.Name, line),
                    $"{Quote.Text(number.AsTyped)} is read as {value}, but {doubt}; to be sure, {HowToWrite(number)}"
                );
            }
            else if (ByRange(column.Schema, number) is { } isDecimal)
                SetNumber(column, row, line, isDecimal ? number.Value : number.InThousands);
            else if (refused.Add(column))
            {
                Error(
                    column,
                    row,
                    line,
                    $"{Quote.Text(number.AsTyped)} could be {number.Value} or {number.InThousands}, and "
                        + $"{(shown == default ? "no other number shows which" : "the other numbers use both marks")}; "
                        + HowToWrite(number)
                );
            }
            else
                column.Table.MarkFaulty(row);
        }
        doubtful.Clear();
    }

    private static string HowToWrite(TypedNumber number) => $"write {number.AsTyped}0 or {number.InThousands}";

    private static bool? ByRange(Field field, TypedNumber number) =>
        (field.Objection(number.Value) is null, field.Objection(number.InThousands) is null)
            is var (asDecimal, asThousands)
        && asDecimal != asThousands
            ? asDecimal
            : null;

    private void SetNumber(Column column, int row, int line, double value)
    {
        if (column.Schema.Objection(value) is { } objection)
            Error(column, row, line, objection);
        else
            column.Table.Set(row, column.Field, value, line);
    }

    private string TextOf(Field field, in Cell cell)
    {
        string text = cell.AsText;
        if (field.Choices.Length > 0)
            return Array.Find(field.Choices, choice => Spelling.Fold(choice) == Spelling.Fold(text)) ?? text;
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
        public bool HasBareWholes;
    }
}
