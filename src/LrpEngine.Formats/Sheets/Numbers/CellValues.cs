using System.Runtime.CompilerServices;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// Puts cells into tables. A number such as 1,234 waits until all sheets have shown which mark their writer uses.
/// </summary>
internal sealed class CellValues(Diagnostics diagnostics)
{
    private readonly List<AmbiguousCell> ambiguous = [];
    private readonly Dictionary<Sheet, List<SheetColumn>> columns = [];

    // A table of distances names each site many times; this keeps one string for each.
    private readonly HashSet<string> ids = [];

    // One message about its decimal mark is enough for a column.
    private readonly HashSet<SheetColumn> warned = [];
    private readonly HashSet<SheetColumn> refused = [];

    public SheetColumn AddColumn(Sheet sheet, Table table, int field)
    {
        var column = new SheetColumn(sheet, table, field);
        columns.TryAdd(sheet, []);
        columns[sheet].Add(column);
        return column;
    }

    /// <param name="line">The cell's row in its sheet.</param>
    [MethodImpl(Compile.Hot)]
    public void Set(SheetColumn column, int row, int line, in Cell cell)
    {
        var field = column.Field;
        if (cell.IsBlank)
        {
            if (field.NullIsInfinite)
                column.Table.SetInfinite(row, column.FieldIndex);
            else if (field.IsRequired)
                Error(column, row, line, "is missing");
        }
        else if (cell.Fault is not null)
            Error(column, row, line, cell.Fault);
        else if (!field.IsNumeric)
            column.Table.Set(row, column.FieldIndex, TextOf(field, cell), line);
        else if (cell.Number is { } number)
            SetNumber(column, row, line, number);
        else
            SetTypedNumber(column, row, line, cell);
    }

    /// <summary>
    /// To be called when all sheets are read. It reports their remarks, and sets the numbers that waited.
    /// </summary>
    public void Settle()
    {
        foreach (var sheet in columns.Keys)
            sheet.ReportTo(diagnostics);
        var all = columns.Values.SelectMany(ofSheet => ofSheet).ToList();
        var evidence = all.ToDictionary(column => column, column => new MarkEvidence(column, all));
        foreach (var cell in ambiguous)
        {
            var verdict = evidence[cell.Column].For(cell.Number);
            if (verdict.Mark is DecimalMarks.Point or DecimalMarks.Comma)
                SetByMark(cell, verdict);
            else if (OnlyReadingInRange(cell) is { } value)
                SetNumber(cell.Column, cell.Row, cell.Line, value);
            else
                Refuse(cell, verdict.Mark);
        }
        ambiguous.Clear();
    }

    private static string HowToWrite(TypedNumber number) => $"write {number.AsTyped}0 or {number.InThousands}";

    /// <summary>Null if the field may hold both readings, or neither.</summary>
    private static double? OnlyReadingInRange(AmbiguousCell cell)
    {
        bool mayBeDecimal = cell.Column.Field.Objection(cell.Number.Value) is null;
        bool mayBeThousands = cell.Column.Field.Objection(cell.Number.InThousands) is null;
        if (mayBeDecimal == mayBeThousands)
            return null;
        return mayBeDecimal ? cell.Number.Value : cell.Number.InThousands;
    }

    /// <summary>The choice that a text means in any case and spacing, or else the text.</summary>
    private static string ChoiceOf(Field field, string text) =>
        Array.Find(field.Choices, choice => Spelling.AreAlike(choice, text)) ?? text;

    [MethodImpl(Compile.Inline)]
    private void SetTypedNumber(SheetColumn column, int row, int line, in Cell cell)
    {
        if (TypedNumber.Parse(cell.Text) is not { } typed)
            Error(column, row, line, $"{Quote.Text(cell.AsText)} is not a number");
        else if (typed.Doubtful != DecimalMarks.None)
            ambiguous.Add(new(column, row, line, typed));
        else
        {
            column.Shows |= typed.Shows;
            column.HasBareWholes |= typed.Shows == DecimalMarks.None && typed.Value != 0;
            SetNumber(column, row, line, typed.Value);
        }
    }

    private void SetByMark(AmbiguousCell cell, MarkVerdict verdict)
    {
        var (column, row, line, number) = cell;
        double value = verdict.Mark == number.Doubtful ? number.Value : number.InThousands;
        SetNumber(column, row, line, value);
        if (verdict.Doubt is null || !warned.Add(column))
            return;
        diagnostics.Warn(
            column.Table.PlaceOf(row, column.Field.Name, line),
            $"{Quote.Text(number.AsTyped)} is read as {value}, but {verdict.Doubt}; to be sure, {HowToWrite(number)}"
        );
    }

    private void Refuse(AmbiguousCell cell, DecimalMarks shown)
    {
        var (column, row, line, number) = cell;
        if (!refused.Add(column))
        {
            column.Table.MarkFaulty(row);
            return;
        }
        string readings = $"{Quote.Text(number.AsTyped)} could be {number.Value} or {number.InThousands}";
        string cause = shown == DecimalMarks.None ? "no other number shows which" : "the other numbers use both marks";
        Error(column, row, line, $"{readings}, and {cause}; {HowToWrite(number)}");
    }

    private void SetNumber(SheetColumn column, int row, int line, double value)
    {
        if (column.Field.Objection(value) is { } objection)
            Error(column, row, line, objection);
        else
            column.Table.Set(row, column.FieldIndex, value, line);
    }

    private string TextOf(Field field, in Cell cell)
    {
        string text = cell.AsText;
        if (field.Choices.Length > 0)
            return ChoiceOf(field, text);

        // A row's own id comes only once, so there is nothing to share.
        if (field.Name == "id")
            return text;
        if (ids.TryGetValue(text, out string? shared))
            return shared;
        ids.Add(text);
        return text;
    }

    private void Error(SheetColumn column, int row, int line, string message)
    {
        diagnostics.Error(column.Table.PlaceOf(row, column.Field.Name, line), message, DiagnosticCode.BadValue);
        column.Table.MarkFaulty(row);
    }

    private readonly record struct AmbiguousCell(SheetColumn Column, int Row, int Line, TypedNumber Number);
}
