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

    // The first row of each column that says yes by a tick.
    private readonly Dictionary<SheetColumn, (int Row, int Line)> ticks = [];

    /// <summary>Null unless the book is a problem of an older format version.</summary>
    public NewerParts? Newer { get; init; }

    public bool HasClockTimes => AllColumns.Any(column => column.Table.HasClockTimes);

    private IEnumerable<SheetColumn> AllColumns => columns.Values.SelectMany(ofSheet => ofSheet);

    /// <param name="unit">That of its header, if it states one.</param>
    public SheetColumn AddColumn(Sheet sheet, Table table, int field, string? unit = null)
    {
        var column = new SheetColumn(sheet, table, field);
        if (TimeColumn.Concerns(column.Field))
            column.Time = new(table, field, diagnostics) { Unit = unit is null ? null : TimeUnit.Of(unit) };
        if (column.Field.MayBeDate)
            table.DateOrder ??= DateOrderOf(unit);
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
        else if (column.Time is { TakesClockTimes: true } time)
            SetTime(column, time, row, line, cell);
        else if (field.MayBeDate && cell.Hours is not null)
            Error(column, row, line, $"{Quote.Text(cell.AsText)} is a time without a date");
        else if (cell.Fault is not null && !(field.MayBeDate && cell.IsDate))
            Error(column, row, line, cell.Fault + TimeHint(column, cell));
        else if (field.Kind == FieldKind.Flag)
            SetFlag(column, row, line, cell.AsText);
        else if (field.Kind == FieldKind.Ids)
            column.Table.SetIds(row, column.FieldIndex, IdList.Split(cell.AsText.ReplaceLineEndings(";")), line);
        else if (!field.IsNumeric)
            column.Table.Set(row, column.FieldIndex, TextOf(field, cell), line);
        else if (cell.Number is { } number)
            SetNumber(column, row, line, number);
        else
            SetTypedNumber(column, row, line, cell);
    }

    /// <summary>
    /// To be called when all sheets are read. It reports their remarks, and sets the numbers and dates that
    /// waited.
    /// </summary>
    public void Settle()
    {
        foreach (var sheet in columns.Keys)
            sheet.ReportTo(diagnostics);
        var all = AllColumns.ToList();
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
        WarnOfUnticked();
        DayColumn.Settle(all.Select(column => column.Table).Distinct(), diagnostics);
    }

    /// <summary>For a problem, after <see cref="Settle"/>. If it has a clock time, all times become hours.</summary>
    public void SettleTimes() =>
        TimeColumn.Settle([.. AllColumns.Select(column => column.Time).OfType<TimeColumn>()], HasClockTimes);

    /// <summary>From a header such as "day (dd/mm/yyyy)", also in the letters of other languages.</summary>
    private static DateOrder? DateOrderOf(string? unit) =>
        string.Concat(Spelling.Fold(unit?.Split(' ')[0] ?? "").Distinct()) switch
        {
            "dmy" or "tmj" or "jma" or "dma" or "dmj" => DateOrder.DayFirst,
            "mdy" => DateOrder.MonthFirst,
            "ymd" => DateOrder.YearFirst,
            _ => null,
        };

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
            Error(column, row, line, WhyNoNumber(column, cell));
        else if (typed.Doubtful != DecimalMarks.None)
            ambiguous.Add(new(column, row, line, typed));
        else
        {
            column.Shows |= typed.Shows;
            column.HasBareWholes |= typed.Shows == DecimalMarks.None && typed.Value != 0;
            SetNumber(column, row, line, typed.Value, cell.Text);
        }
    }

    private string WhyNoNumber(SheetColumn column, in Cell cell) =>
        column.Time is { TakesClockTimes: true }
            ? TypedTime.Refusal(cell)
            : $"{Quote.Text(cell.AsText)} is not a number{TimeHint(column, cell)}";

    private string TimeHint(SheetColumn column, in Cell cell) =>
        Newer is null || TypedTime.Of(cell) is null ? "" : Newer.TimeHint(column.Table.Schema.Name, column.Field.Name);

    private void SetTime(SheetColumn column, TimeColumn time, int row, int line, in Cell cell)
    {
        if (cell is { Fault: null, Text: { } text } && time.Ambiguity(text) is { } ambiguity)
            Error(column, row, line, ambiguity);
        else if (TypedTime.Of(cell) is { } hours)
            SetClockTime(column, row, line, hours);
        else if (cell.Fault is not null)
            Error(column, row, line, TypedTime.Refusal(cell));
        else if (cell.Number is { } number)
            SetNumber(column, row, line, number);
        else
            SetTypedNumber(column, row, line, cell);
    }

    private void SetClockTime(SheetColumn column, int row, int line, double hours)
    {
        if (column.Field.Objection(hours) is { } objection)
            Error(column, row, line, objection);
        else
            column.Table.SetClockTime(row, column.FieldIndex, hours, line);
    }

    private void SetFlag(SheetColumn column, int row, int line, string text)
    {
        if (TypedFlag.Parse(text) is { } flag)
            column.Table.Set(row, column.FieldIndex, flag, line);
        else
            Error(column, row, line, $"{Quote.Text(text)} is neither yes nor no");
        if (TypedFlag.IsTick(text))
            ticks.TryAdd(column, (row, line));
    }

    /// <summary>Beside ticks a blank looks like no, but it is the default, which for this field is yes.</summary>
    private void WarnOfUnticked()
    {
        foreach (var (column, (row, line)) in ticks.Where(tick => tick.Key.Field.Name == "returns"))
        {
            var table = column.Table;
            if (Enumerable.Range(0, table.Rows).Any(other => !table.Has(other, column.FieldIndex)))
                diagnostics.Warn(
                    table.PlaceOf(row, "returns", line),
                    "a blank in this column means yes too; write no where it should not"
                );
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

    private void SetNumber(SheetColumn column, int row, int line, double value, string? typed = null)
    {
        if (column.Field.Objection(value) is { } objection)
        {
            Error(column, row, line, objection);
            return;
        }
        column.Table.Set(row, column.FieldIndex, value, line);
        column.Time?.Add(row, line, value, typed);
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
