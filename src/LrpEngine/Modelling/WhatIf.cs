using System.Globalization;
using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>
/// Changes a problem's tables before they are bound. A fault is reported under the name of the change.
/// </summary>
internal sealed class WhatIf(ProblemTables tables)
{
    private readonly Table? sites = tables.Find("facilities") ?? tables.Find("depots");

    /// <summary>Makes a depot or a facility one that is paid for and open.</summary>
    public void Open(string id)
    {
        if (sites is null)
            throw Fault(
                $"--open {id}",
                "a supply chain has no sites to open; --close takes one's stock and bases away"
            );
        SetStatus(sites, id, "required", $"--open {id}");
    }

    /// <summary>
    /// Bars a depot or a facility, and frees the customers who are tied to it. In a supply chain, a site loses its
    /// stock and bases.
    /// </summary>
    public void Close(string id)
    {
        if (sites is null)
        {
            RowOf(tables["sites"], id, $"--close {id}");
            foreach (var table in (Table[])[tables["stocks"], tables["bases"]])
                table.RemoveRows(row => table.Texts("site")[row] == id);
            return;
        }
        SetStatus(sites, id, "excluded", $"--close {id}");
        if (Free(depot => depot == id) is > 0 and var freed)
            tables.Diagnostics.Note(
                default,
                $"the {freed:N0} customers who were tied to {Quote.Text(id)} may now be served from any depot"
            );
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
        var (table, field, rows) = Find(name, option);
        var schema = table.Schema.Fields[field];
        double number = 0;
        string? objection =
            value.Length == 0 ? (schema.IsRequired ? "needs a value" : null)
            : !schema.IsNumeric ? schema.Objection(value)
            : double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out number)
                ? schema.Objection(number)
            : $"{Quote.Text(value)} is not a number with a decimal point and no thousands separator";
        if (objection is not null)
            throw Fault(option, objection);
        if (table == tables.Settings)
            tables.Diagnostics.ForgetNotesOn(name);
        foreach (int row in rows)
        {
            if (value.Length == 0)
                table.Clear(row, field);
            else if (schema.IsNumeric)
                table.Set(row, field, number);
            else
                table.Set(row, field, value);
        }
    }

    private static InvalidInputException Fault(string option, string cause) => new(option, cause);

    private static int RowOf(Table table, string id, string option)
    {
        var ids = Enumerable.Range(0, table.Rows).Select(table.Texts("id").At).ToList();
        return ids.IndexOf(id) is >= 0 and var row
            ? row
            : throw Fault(option, $"{Quote.Text(id)} is not in {table.Schema.Name}{Spelling.Hint(id, ids.Take(1000))}");
    }

    private static void SetStatus(Table table, string id, string status, string option) =>
        table.Set(RowOf(table, id, option), table.Schema.IndexOf("status"), status);

    private (Table Table, int Field, IEnumerable<int> Rows) Find(string name, string option)
    {
        if (name is not ("model" or "formatVersion") && tables.Settings.Schema.IndexOf(name) is >= 0 and var setting)
            return (tables.Settings, setting, [0]);
        string[] parts = name.Split('.');
        if (
            parts.Length > 1
            && tables.Find(parts[0]) is { } table
            && !table.Schema.Keys.Contains(parts[^1])
            && table.Schema.IndexOf(parts[^1]) is >= 0 and var field
        )
        {
            if (parts.Length == 2)
                return (table, field, Enumerable.Range(0, table.Rows));
            if (table.Schema.Keys is ["id"])
                return (table, field, [RowOf(table, string.Join('.', parts[1..^1]), option)]);
        }
        string[] settings =
        [
            .. tables.Settings.Schema.Fields.Select(each => each.Name).Except(["model", "formatVersion"]),
        ];
        var fields = tables.Schema.Tables.SelectMany(
            each => each.Fields.Select(column => column.Name).Except(each.Keys),
            (each, column) => $"{each.Name}.{column}"
        );
        string hint = Spelling.Hint(name, settings.Concat(fields));
        throw Fault(
            option,
            $"{Quote.Text(name)} is not a setting of {tables.Schema.Name}, nor a table and its field"
                + (hint.Length > 0 ? hint : $"; the settings are {string.Join(", ", settings)}")
        );
    }

    /// <summary>Frees the customers of some depots, and returns how many they were.</summary>
    public int Free(Func<string, bool> isFreed)
    {
        if (
            tables.Find("customers") is not { } customers
            || customers.Schema.IndexOf("depot") is not (>= 0 and var field)
        )
            return 0;
        int[] rows =
        [
            .. Enumerable
                .Range(0, customers.Rows)
                .Where(row => customers.Texts("depot")[row] is { } depot && isFreed(depot)),
        ];
        foreach (int row in rows)
            customers.Clear(row, field);
        return rows.Length;
    }
}
