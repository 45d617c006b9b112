using System.Globalization;
using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>
/// Changes a problem's tables before they are bound. A fault is reported under the name of the change.
/// </summary>
internal sealed class WhatIf(ProblemTables tables)
{
    // A hint compares a slip with each of so many ids at most.
    private const int MostIdsCompared = 1000;

    private const string PlainNumber = "a number with a decimal point and no thousands separator";

    // Null in a model with one kind of vehicle. A supply chain's rows are single vehicles.
    private readonly Table? kinds = tables.Find("depots") is null ? null : tables.Find("vehicles");

    // Null in a supply chain.
    private readonly Table? sites = tables.Find("facilities") ?? tables.Find("depots");

    /// <summary>Makes a depot or a facility one that is paid for and open.</summary>
    public void Open(string id)
    {
        string option = $"--open {id}";
        if (sites is null)
            throw Fault(option, "a supply chain has no sites to open; --close takes one's stock and bases away");
        SetStatus(sites, id, "required", option);
    }

    /// <summary>
    /// Bars a depot or a facility, and frees the customers and vehicles that are tied to it. In a supply chain, a site
    /// loses its stock and bases.
    /// </summary>
    public void Close(string id)
    {
        string option = $"--close {id}";
        if (sites is null)
        {
            RemoveStocksAndBases(id, option);
            return;
        }
        SetStatus(sites, id, "excluded", option);
        FreeVehicles(id);
        int freed = Free(depot => depot == id);
        if (freed > 0)
        {
            string note =
                $"the {freed:N0} customers who were tied to {Quote.Text(id)} may now be served from any depot";
            tables.Diagnostics.Note(default, note);
        }
    }

    /// <summary>Frees all customers from their depots.</summary>
    public void Unpin()
    {
        if (Free(_ => true) == 0)
            tables.Diagnostics.Note(default, "no customer is tied to a depot, so --unpin changes nothing");
    }

    /// <summary>
    /// Sets a setting; or a field in all rows of a table, as <c>depots.capacity</c>; or in one, as
    /// <c>depots.Cork.capacity</c>.
    /// </summary>
    /// <param name="value">Empty for the default.</param>
    public void Set(string name, string value, string? option = null)
    {
        option ??= $"--set {name}={value}";
        var (table, field, rows) = FindInOnlyKind(name, option)
            ?? FindSetting(name)
            ?? FindInTable(name, option)
            ?? throw UnknownName(name, option);
        var schema = table.Schema.Fields[field];
        if (Objection(schema, value, out double number) is { } objection)
            throw Fault(option, objection);
        if (table == tables.Settings)
            tables.Diagnostics.ForgetNotesOn(name);
        foreach (int row in rows)
        {
            if (value.Length == 0)
                table.Clear(row, field);
            else if (IsClockTime(schema, value))
                table.SetClockTime(row, field, number);
            else if (schema.IsNumeric)
                table.Set(row, field, number);
            else
                table.Set(row, field, value);
        }
    }

    /// <summary>Frees the customers of some depots, and returns how many they were.</summary>
    public int Free(Func<string, bool> isFreed)
    {
        var customers = tables.Find("customers");
        int field = customers?.Schema.IndexOf("depot") ?? -1;
        if (customers is null || field < 0)
            return 0;
        var depots = customers.Texts("depot");
        int freed = 0;
        for (int row = 0; row < customers.Rows; row++)
        {
            if (depots[row] is not { } depot || !isFreed(depot))
                continue;
            customers.Clear(row, field);
            freed++;
        }
        return freed;
    }

    private static InvalidInputException Fault(string option, string cause) => new(option, cause);

    /// <summary>Why a field cannot take a value; null if it can.</summary>
    /// <param name="number">The value, if the field is numeric.</param>
    private static string? Objection(Field field, string value, out double number)
    {
        number = 0;
        if (value.Length == 0)
            return field.IsRequired ? "needs a value" : null;
        if (!field.IsNumeric)
            return field.Objection(value);
        if (field.Kind == FieldKind.Time && value is [_, .., '.', >= '1' and <= '5', '0'] and { Length: <= 5 })
            return $"{Quote.Text(value)} could be {value.Replace('.', ':')} or {value[..^1]} hours; write one of those";
        if (IsClockTime(field, value))
            number = ClockTime.Parse(value) ?? 0;
        else if (!double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out number))
            return $"{Quote.Text(value)} is not {(field.Kind == FieldKind.Time ? ClockTime.Expected : PlainNumber)}";
        return field.Objection(number);
    }

    private static bool IsClockTime(Field field, string value) =>
        field.Kind == FieldKind.Time && ClockTime.Parse(value) is not null;

    private static int RowOf(Table table, string id, string option)
    {
        var ids = Enumerable.Range(0, table.Rows).Select(table.Texts("id").At).ToList();
        int row = ids.IndexOf(id);
        if (row >= 0)
            return row;
        string hint = Spelling.Hint(id, ids.Take(MostIdsCompared));
        throw Fault(option, $"{Quote.Text(id)} is not in {table.Schema.Name}{hint}");
    }

    private static void SetStatus(Table table, string id, string status, string option) =>
        table.Set(RowOf(table, id, option), table.Schema.IndexOf("status"), status);

    private static bool MayChange(string setting) => setting is not ("model" or "formatVersion");

    /// <summary>As in <c>depots.capacity</c>. A row's keys cannot change.</summary>
    private static IEnumerable<string> ChangeableFields(TableSchema table) =>
        table.Fields.Select(field => field.Name).Except(table.Keys).Select(field => $"{table.Name}.{field}");

    private void RemoveStocksAndBases(string id, string option)
    {
        // An unknown id is a fault, though there would be nothing to remove.
        RowOf(tables["sites"], id, option);
        foreach (var table in (Table[])[tables["stocks"], tables["bases"]])
            table.RemoveRows(row => table.Texts("site")[row] == id);
    }

    /// <summary>A closed depot's vehicles move, as its customers do.</summary>
    private void FreeVehicles(string depot)
    {
        if (kinds is null)
            return;
        var (table, name) = kinds.Rows > 0 ? (kinds, "depot") : (tables.Settings, "vehicle.depot");
        for (int row = 0; row < table.Rows; row++)
        {
            if (table.Texts(name)[row] != depot)
                continue;
            table.Clear(row, table.Schema.IndexOf(name));
            string which = table == kinds ? $" {Quote.Text(kinds.Texts("id").At(row))}" : "";
            tables.Diagnostics.Note(
                default,
                $"the vehicles{which} of {Quote.Text(depot)} may now start from any depot"
            );
        }
    }

    /// <summary>
    /// For <c>vehicle.field</c> in a problem with a table of kinds, which is clear only if it has one.
    /// </summary>
    private Cells? FindInOnlyKind(string name, string option)
    {
        if (kinds is not { Rows: > 0 } || name.Split('.') is not ["vehicle", var field] || FindSetting(name) is null)
            return null;
        if (kinds.Rows == 1)
            return new(kinds, kinds.Schema.IndexOf(field), [0]);
        string one = Quote.Printable($"vehicles.{kinds.Texts("id").At(0)}.{field}");
        throw Fault(
            option,
            $"there are {kinds.Rows} kinds of vehicle; set {one} for one, or vehicles.{field} for each"
        );
    }

    private Cells? FindSetting(string name)
    {
        int field = tables.Settings.Schema.IndexOf(name);
        return field >= 0 && MayChange(name) ? new(tables.Settings, field, [0]) : null;
    }

    /// <summary>For <c>table.field</c> or <c>table.id.field</c>, where the id may have points of its own.</summary>
    private Cells? FindInTable(string name, string option)
    {
        string[] parts = name.Split('.');
        if (parts.Length < 2 || tables.Find(parts[0]) is not { } table)
            return null;
        int field = table.Schema.IndexOf(parts[^1]);
        if (field < 0 || table.Schema.Keys.Contains(parts[^1]))
            return null;
        if (table == kinds && table.Rows == 0)
            throw Fault(option, $"the problem has one vehicle, and no table of kinds; set vehicle.{parts[^1]}");
        if (parts.Length == 2)
            return new(table, field, Enumerable.Range(0, table.Rows));
        if (table.Schema.Keys is not ["id"])
            return null;
        string id = string.Join('.', parts[1..^1]);
        return new(table, field, [RowOf(table, id, option)]);
    }

    private InvalidInputException UnknownName(string name, string option)
    {
        string[] settings = [.. tables.Settings.Schema.Fields.Select(field => field.Name).Where(MayChange)];
        string hint = Spelling.Hint(name, settings.Concat(tables.Schema.Tables.SelectMany(ChangeableFields)));
        if (hint.Length == 0)
            hint = $"; the settings are {string.Join(", ", settings)}";
        return Fault(
            option,
            $"{Quote.Text(name)} is not a setting of {tables.Schema.Name}, nor a table and its field{hint}"
        );
    }

    /// <summary>One field in some rows of a table.</summary>
    private sealed record Cells(Table Table, int Field, IEnumerable<int> Rows);
}
