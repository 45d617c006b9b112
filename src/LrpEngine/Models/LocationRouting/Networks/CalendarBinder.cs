using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Networks;

/// <summary>Reads the order lines and their days, and adds up each customer's lines of a day.</summary>
/// <param name="customerIds">Each id's row.</param>
internal sealed class CalendarBinder(ProblemTables tables, Dictionary<string, int> customerIds)
{
    // A hint compares a slip with each of so many ids at most.
    private const int MostIdsCompared = 1000;

    private readonly Table lines = tables["orders"];
    private readonly Table dayRows = tables["days"];

    /// <summary>Null for a problem without orders, and for one with faults.</summary>
    public Calendar? Bind()
    {
        if (lines.Rows == 0)
        {
            CheckWithoutOrders();
            return null;
        }

        // Dates that could not be read would only look like unknown days.
        if (dayRows.HasFaultyRows)
            return null;
        string[] ids = dayRows.Rows > 0 ? ListedDays() : DaysOfLines();
        var repeats = Repeats(ids.Length);
        int[] dayOf = LookUp("day", dayRows.Rows > 0 ? SiteBinder.IndexIds(dayRows) : Numbered(ids));
        int[] customerOf = LookUp("customer", customerIds);
        if (tables.Diagnostics.ErrorCount > 0 || lines.HasFaultyRows)
            return null;
        NoteUnusedAmounts();
        var orders = AddUp(ids.Length, dayOf, customerOf);
        OrderDay[] days = [.. ids.Select((id, day) => new OrderDay(id, repeats[day], orders[day]))];
        return new(days, HasFixedTerritories: tables.Text("territories") == "fixed");
    }

    private static Dictionary<string, int> Numbered(string[] ids) =>
        ids.Index().ToDictionary(day => day.Item, day => day.Index);

    private static string DayHint(string id) =>
        DayColumn.IsSerialDay(id) ? "; if it is a date that has lost its format, format the column as dates" : "";

    private void CheckWithoutOrders()
    {
        if (dayRows.Rows > 0)
            dayRows.Error(0, null, "there are days, but no orders; add the table orders", DiagnosticCode.Missing);
        if (tables.Text("territories") is not null)
            tables.Diagnostics.Note(
                tables.Settings.PlaceOf(0, "territories"),
                "is not used, since there are no orders"
            );

        // Unless it counted on orders, the reader has named each customer without a demand.
        var customers = tables["customers"];
        int demand = customers.Schema.IndexOf("demand");
        if (dayRows.Rows > 0 || customers.Schema.Fields[demand].IsRequired)
            return;
        if (customers.Rows > 1 && !customers.Uses(demand))
        {
            customers.Error(0, "demand", "is missing in every row, and there are no orders", DiagnosticCode.Missing);
            return;
        }
        for (int row = 0; row < customers.Rows; row++)
        {
            if (!customers.Has(row, demand))
                customers.Error(row, "demand", "is missing", DiagnosticCode.Missing);
        }
    }

    private string[] ListedDays() => [.. Enumerable.Range(0, dayRows.Rows).Select(dayRows.Texts("id").At)];

    /// <summary>Dates in the order of the calendar, and other ids as the lines first name them.</summary>
    private string[] DaysOfLines()
    {
        TextColumn days = lines.Texts("day");
        HashSet<string> seen = [];
        List<string> ids = [];
        for (int row = 0; row < lines.Rows; row++)
        {
            if (days[row] is not { } id || lines.IsFaulty(row) || !seen.Add(id))
                continue;
            if (ids.Count == NetworkSchema.MostDays)
            {
                string fault = $"there are more than {NetworkSchema.MostDays:N0} days, the most that the engine takes";
                throw tables.Diagnostics.Fatal(lines.PlaceOf(row, "day"), fault, DiagnosticCode.TooLarge);
            }
            ids.Add(id);
        }
        if (ids.TrueForAll(id => DateOnly.TryParseExact(id, "O", out _)))
            ids.Sort(StringComparer.Ordinal);
        return [.. ids];
    }

    private double[] Repeats(int days)
    {
        int first = dayRows.FirstRowWith(dayRows.Schema.IndexOf("repeats"));
        double? total = tables.Number("routeRepeats");
        if (first < 0)
            return [.. Enumerable.Repeat((total ?? days) / days, days)];
        NumberColumn stated = dayRows.Numbers("repeats");
        var repeats = new double[days];
        for (int row = 0; row < days; row++)
        {
            repeats[row] = stated[row] ?? 0;
            if (stated[row] is not null)
                continue;
            string fault = $"is missing; row {dayRows.NumberOf(first)} has it, so every day needs it";
            dayRows.Error(row, "repeats", fault, DiagnosticCode.Missing);
        }
        if (total is not null && !CheckedLegs.AreEqual(total.Value, repeats.Sum()))
        {
            var place = tables.Settings.PlaceOf(0, "routeRepeats");
            tables.Diagnostics.Note(place, "is not used, since each day has its own repeats");
        }
        return repeats;
    }

    /// <summary>The row that each line names in another table. An unknown id is one error for all its lines.</summary>
    private int[] LookUp(string field, Dictionary<string, int> rows)
    {
        TextColumn ids = lines.Texts(field);
        var found = new int[lines.Rows];
        HashSet<string> unknown = [];
        for (int line = 0; line < found.Length; line++)
        {
            if (ids[line] is not { } id || rows.TryGetValue(id, out found[line]) || !unknown.Add(id))
                continue;
            string hint = field == "customer" ? Spelling.Hint(id, rows.Keys.Take(MostIdsCompared)) : DayHint(id);
            lines.Error(line, field, $"{Quote.Text(id)} is not in {field}s{hint}", DiagnosticCode.UnknownId);
        }
        return found;
    }

    private void NoteUnusedAmounts()
    {
        var customers = tables["customers"];
        foreach (string field in (string[])["demand", "volume", "pickup", "pickupVolume"])
        {
            NumberColumn amounts = customers.Numbers(field);
            int row = Enumerable.Range(0, customers.Rows).FirstOrDefault(row => amounts[row] > 0, -1);
            if (row >= 0)
                tables.Diagnostics.Note(customers.PlaceOf(row, field), "is not used, since orders gives the amounts");
        }
    }

    private Order[][] AddUp(int days, int[] dayOf, int[] customerOf)
    {
        // By day, then by customer, then by line: the sums do not depend on how the sort breaks ties.
        var keys = new long[lines.Rows];
        for (int line = 0; line < keys.Length; line++)
            keys[line] = ((long)dayOf[line] * customerIds.Count + customerOf[line]) * keys.Length + line;
        Array.Sort(keys);

        NumberColumn demand = lines.Numbers("demand");
        NumberColumn volume = lines.Numbers("volume");
        NumberColumn pickup = lines.Numbers("pickup");
        NumberColumn pickupVolume = lines.Numbers("pickupVolume");
        var orders = new Order[days][];
        List<Order> ofDay = [];
        int next = 0;
        for (int day = 0; day < days; day++)
        {
            for (; next < keys.Length && dayOf[keys[next] % keys.Length] == day; next++)
                Add((int)(keys[next] % keys.Length));
            orders[day] = [.. ofDay];
            ofDay.Clear();
        }
        return orders;

        void Add(int line)
        {
            Order order = new(
                customerOf[line],
                demand[line] ?? 0,
                volume[line] ?? 0,
                pickup[line] ?? 0,
                pickupVolume[line] ?? 0
            );
            if (ofDay is [.., var last] && last.Customer == order.Customer)
                ofDay[^1] = last.Plus(order);
            else
                ofDay.Add(order);
        }
    }
}
