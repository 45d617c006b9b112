using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>One field in some rows of a table.</summary>
internal sealed record ChosenCells(Table Table, int Column, IEnumerable<int> Rows)
{
    public Field Field => Table.Schema.Fields[Column];
}

/// <summary>
/// Finds the cells that a change names: a setting; a field in all rows of a table, as <c>depots.capacity</c>; or in
/// some, as <c>depots.Cork.capacity</c>.
/// </summary>
/// <param name="option">What a fault is reported under.</param>
internal sealed class NamedCells(ProblemTables tables, ScenarioChange change, string option)
{
    private readonly string name = change.Name;
    private readonly string[] parts = change.Name.Split('.');

    // Null in a model with one kind of vehicle. A supply chain's rows are single vehicles.
    private readonly Table? kinds = tables.Find("depots") is null ? null : tables.Find("vehicles");

    /// <summary>What stands between the table and the field. It may have points of its own.</summary>
    private string Id => string.Join('.', parts[1..^1]);

    private bool Scales => change.Kind is ChangeKind.Multiply or ChangeKind.Divide || change.Value.EndsWith('%');

    /// <exception cref="InvalidInputException">The problem has no such cells.</exception>
    public ChosenCells Find() =>
        FindInKinds() ?? FindSetting() ?? FindAmounts() ?? FindInTable() ?? throw UnknownName();

    private static bool MayChange(string setting) => setting is not ("model" or "formatVersion");

    private static bool MayChange(TableSchema table) => table.Name != ScenarioTable.Name;

    /// <summary>As in <c>depots.capacity</c>. A row's keys cannot change.</summary>
    private static IEnumerable<string> ChangeableFields(TableSchema table) =>
        table.Fields.Select(field => field.Name).Except(table.Keys).Select(field => $"{table.Name}.{field}");

    private static IEnumerable<int> AllRows(Table table) => Enumerable.Range(0, table.Rows);

    private InvalidInputException Fault(string cause) => new(option, cause);

    /// <summary>
    /// For <c>vehicle.field</c> in a problem with a table of kinds. One value for several kinds is likely a slip, but
    /// one factor is not.
    /// </summary>
    private ChosenCells? FindInKinds()
    {
        if (kinds is not { Rows: > 0 } || parts is not ["vehicle", var field] || FindSetting() is null)
            return null;
        if (kinds.Rows == 1 || Scales)
            return new(kinds, kinds.Schema.IndexOf(field), AllRows(kinds));
        string one = Quote.Printable($"vehicles.{kinds.Texts("id").At(0)}.{field}");
        throw Fault($"there are {kinds.Rows} kinds of vehicle; set {one} for one, or vehicles.{field} for each");
    }

    private ChosenCells? FindSetting()
    {
        int field = tables.Settings.Schema.IndexOf(name);
        return field >= 0 && MayChange(name) ? new(tables.Settings, field, [0]) : null;
    }

    /// <summary>For a change to <c>customers.demand</c>, where another table has the customers' amounts.</summary>
    private ChosenCells? FindAmounts()
    {
        if (!change.IsRelative || parts is not ["customers", .., var field])
            return null;
        var amounts = tables.Find("orders") is { Rows: > 0 } orders ? orders : tables.Find("demands");
        if (amounts is null)
            return null;
        int column = Array.FindIndex(amounts.Schema.Fields, IsMeant);
        if (column < 0)
            return null;
        if (!Scales)
        {
            string meant = $"{amounts.Schema.Name}.{amounts.Schema.Fields[column].Name}";
            throw Fault($"the amounts are in the rows of {amounts.Schema.Name}; to add to each row, change {meant}");
        }
        return new(amounts, column, RowsOf(amounts));

        bool IsMeant(Field each) =>
            each.IsNumeric && (each.Name == field || (field == "demand" && each.Name is "quantity" or "annualDemand"));
    }

    private ChosenCells? FindInTable()
    {
        if (parts.Length < 2 || tables.Find(parts[0]) is not { } table || !MayChange(table.Schema))
            return null;
        int field = table.Schema.IndexOf(parts[^1]);
        if (field < 0 || table.Schema.Keys.Contains(parts[^1]))
            return null;
        if (table == kinds && table.Rows == 0)
            throw Fault($"the problem has one vehicle, and no table of kinds; set vehicle.{parts[^1]}");
        if (table is { Rows: 0, Schema.Since: > FormatVersions.First })
            throw Fault($"the problem has no table {table.Schema.Name}");
        return new(table, field, RowsOf(table));
    }

    private IEnumerable<int> RowsOf(Table table) =>
        parts.Length == 2 ? AllRows(table) : NamedRows.Require(table, Id, option);

    private InvalidInputException UnknownName()
    {
        string[] settings = [.. tables.Settings.Schema.Fields.Select(field => field.Name).Where(MayChange)];
        var columns = tables.Schema.Tables.Where(MayChange).SelectMany(ChangeableFields);
        string hint = Spelling.Hint(name, settings.Concat(columns));
        if (hint.Length == 0)
            hint = $"; the settings are {string.Join(", ", settings)}";
        return Fault($"{Quote.Text(name)} is not a setting of {tables.Schema.Name}, nor a table and its field{hint}");
    }
}
