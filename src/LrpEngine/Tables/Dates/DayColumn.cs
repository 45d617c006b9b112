namespace LrpEngine.Tables;

/// <summary>
/// A column of days. Its dates become ids such as 2026-03-09, and its other texts stay the ids that they are.
/// </summary>
internal sealed class DayColumn
{
    // Far more than a problem may have days, so that what is left unread here is refused for their number.
    private const int MostOtherIds = 100_000;

    private const int MonthsInYear = 12;

    // As a spreadsheet counts the days of the years 1982 to 2119.
    private const int LeastSerialDay = 30_000;
    private const int MostSerialDay = 80_000;

    private readonly Table table;
    private readonly string field;
    private readonly TextColumn texts;
    private readonly Diagnostics diagnostics;

    // Each spelling once, in the order of the rows. A date's is without its clock time.
    private readonly Dictionary<string, Spelled> spellings = [];
    private readonly List<Spelled> dates = [];
    private readonly List<Spelled> others = [];

    private DayColumn(Table table, string field, Diagnostics diagnostics)
    {
        this.table = table;
        this.field = field;
        this.diagnostics = diagnostics;
        texts = table.Texts(field);
        for (int row = 0; row < table.Rows && others.Count < MostOtherIds; row++)
        {
            if (texts[row] is { } text && Find(text) is null)
                Add(text, row);
        }
    }

    /// <summary>The dates whose meaning depends on the order.</summary>
    private IEnumerable<Spelled> Unclear => dates.Where(each => each.Date is { IsClear: false, Exists: true });

    /// <summary>To be called once the tables are read. A column that cannot tell its order takes another's.</summary>
    public static void Settle(IEnumerable<Table> tables, Diagnostics diagnostics)
    {
        List<DayColumn> columns = [];
        foreach (var table in tables.Where(table => table.Rows > 0))
        {
            var fields = table.Schema.Fields.Where(field => field.MayBeDate);
            columns.AddRange(fields.Select(field => new DayColumn(table, field.Name, diagnostics)));
        }
        var orders = columns.ConvertAll(column => column.PossibleOrders());
        DateOrder[] shown = [.. orders.Where(own => own.Length == 1).Select(own => own[0]).Distinct()];
        foreach (var (column, own) in columns.Zip(orders))
            column.Settle(shown is [var only] && own.Contains(only) ? shown : own);

        // Where days are listed, an odd one is either meant or refused as unknown.
        if (columns is [{ table.Schema.IsSummed: true } lines])
            lines.WarnOfOtherIds();
    }

    /// <summary>Whether it may be a date that has lost its format. Without a time, it serves as an id.</summary>
    public static bool IsSerialDay(string text) =>
        double.TryParse(text.Replace(',', '.'), out double days) && days is > LeastSerialDay and < MostSerialDay;

    private static string InWords(DateOnly? date) => $"{date:d MMMM yyyy}";

    private static string Describe(DateOrder order) =>
        order switch
        {
            DateOrder.DayFirst => "day",
            DateOrder.MonthFirst => "month",
            _ => "year",
        };

    private static bool IsSerialDayWithTime(string text) => IsSerialDay(text) && text.AsSpan().ContainsAny(".,");

    private Spelled? Find(string text)
    {
        var before = TypedDate.BeforeClock(text);
        bool isKnown = spellings.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(before, out var known);
        return isKnown && known?.Date is not null ? known : spellings.GetValueOrDefault(text);
    }

    private void Add(string text, int row)
    {
        string before = TypedDate.BeforeClock(text).ToString();
        var date = TypedDate.Parse(before);
        var spelled = new Spelled(text, row, date ?? (before == text ? null : TypedDate.Parse(text)));
        spellings.Add(date is null ? text : before, spelled);
        (spelled.Date is null ? others : dates).Add(spelled);
    }

    /// <summary>Those in which all its dates exist.</summary>
    private DateOrder[] PossibleOrders()
    {
        if (table.DateOrder is { } stated)
            return [stated];
        DateOrder[] orders = [.. Enum.GetValues<DateOrder>().Where(Fits)];
        if (orders is not [var usual, .., DateOrder.YearFirst] || !Unclear.Any())
            return orders;

        // Days that are taken for years lie decades apart.
        return Years(DateOrder.YearFirst) < Years(usual) ? [DateOrder.YearFirst] : orders[..^1];

        bool Fits(DateOrder order) => Unclear.All(each => each.In(order) is not null);

        int Years(DateOrder order) => Unclear.DistinctBy(each => each.In(order)?.Year).Count();
    }

    private void Settle(DateOrder[] orders)
    {
        if (FaultIn(orders) is var (row, fault))
        {
            diagnostics.Error(
                table.PlaceOf(row, field),
                $"{Quote.Text(texts.At(row))} {fault}",
                DiagnosticCode.BadValue
            );
            for (int each = 0; each < table.Rows; each++)
                table.MarkFaulty(each);
            return;
        }
        WarnOfSwappedDates(orders[0]);
        Rewrite(orders[0]);
    }

    /// <summary>The first, as the others mostly follow from it.</summary>
    private (int Row, string Fault)? FaultIn(DateOrder[] orders)
    {
        if (dates.Find(each => each.Date is { Exists: false }) is { } impossible)
            return (impossible.Row, "is not a date in the calendar");
        if (others.Find(each => IsSerialDayWithTime(each.Text)) is { } serial)
            return (serial.Row, "looks like a date and a time that have lost their format; format the column as dates");
        if (orders is [])
            return Contradiction();
        if (Unclear.FirstOrDefault(each => each.In(orders[0]) is null) is { } unfit)
            return (unfit.Row, $"is not a date with the {Describe(orders[0])} first, as its header says");
        if (Unclear.FirstOrDefault(each => each.In(orders[0]) != each.In(orders[^1])) is not { } open)
            return null;
        string readings = $"could be {InWords(open.In(orders[0]))} or {InWords(open.In(orders[^1]))}";
        string advice = $"write the dates as {open.In(orders[0]):O}";
        if (table.Origin is not null)
            advice = $"head the column \"{field} (dd/mm/yyyy)\" or \"{field} (mm/dd/yyyy)\", or {advice}";
        return (open.Row, $"{readings}, and no other date in the column shows which; {advice}");
    }

    private (int Row, string Fault) Contradiction()
    {
        var notDayFirst = Unclear.First(each => each.In(DateOrder.DayFirst) is null);
        var notMonthFirst = Unclear.First(each => each.In(DateOrder.MonthFirst) is null);
        var (earlier, later) =
            notDayFirst.Row < notMonthFirst.Row ? (notDayFirst, notMonthFirst) : (notMonthFirst, notDayFirst);
        string other = $"{Quote.Text(earlier.Text)} in row {table.NumberOf(earlier.Row)}";
        return (later.Row, $"has its day and month in another order than {other}; write all dates alike");
    }

    private void WarnOfOtherIds()
    {
        if (others is not [var first, ..])
            return;
        var odd =
            dates.Count > others.Count
                ? first
                : others.Find(each => TypedDate.BeforeClock(each.Text).Length < each.Text.Length);
        if (odd is not null)
            Warn(
                odd,
                "is not a date that the engine reads, so it counts as a day of its own; write a date as 2026-03-09"
            );
    }

    /// <summary>
    /// A spreadsheet that expects the other order converts the dates that it can, wrongly, and leaves the rest as text.
    /// </summary>
    private void WarnOfSwappedDates(DateOrder order)
    {
        var clear = dates.FindAll(each => each.Date is { IsClear: true });
        bool isSplit =
            Unclear.Any()
            && Unclear.All(each => each.In(order)?.Day > MonthsInYear)
            && clear.TrueForAll(each => each.In(order)?.Day <= MonthsInYear);
        if (isSplit && clear.Find(each => each.In(order)?.Day != each.In(order)?.Month) is { } doubtful)
            Warn(
                doubtful,
                "may have had its day and month swapped by a spreadsheet, which left the days after the 12th as text"
            );
    }

    private void Warn(Spelled at, string doubt) =>
        diagnostics.Warn(table.PlaceOf(at.Row, field), $"{Quote.Text(at.Text)} {doubt}");

    private void Rewrite(DateOrder order)
    {
        var ids = dates.ToDictionary(each => each, each => $"{each.In(order):O}");
        int column = table.Schema.IndexOf(field);
        for (int row = 0; row < table.Rows && ids.Count > 0; row++)
        {
            if (texts[row] is { } text && Find(text) is { Date: not null } date)
                table.Set(row, column, ids[date]);
        }
    }

    /// <summary>A spelling, as its first row has it.</summary>
    private sealed class Spelled(string text, int row, TypedDate? date)
    {
        public string Text => text;

        public int Row => row;

        /// <summary>Null for an id.</summary>
        public TypedDate? Date => date;

        public DateOnly? In(DateOrder order) => date?.In(order);
    }
}
