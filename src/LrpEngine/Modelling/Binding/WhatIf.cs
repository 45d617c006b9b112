using System.Globalization;
using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>
/// Sets values in a problem's tables before they are bound. A fault is reported under the name of the change.
/// </summary>
internal sealed class WhatIf(ProblemTables tables)
{
    private const string PlainNumber = "a number with a decimal point and no thousands separator";

    // Null in a model with one kind of vehicle. A supply chain's rows are single vehicles.
    private readonly Table? kinds = tables.Find("depots") is null ? null : tables.Find("vehicles");

    /// <summary>
    /// Sets a setting; or a field in all rows of a table, as <c>depots.capacity</c>; or in one, or
    /// those of one site, as <c>depots.Cork.capacity</c>.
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

    private static bool MayChange(string setting) => setting is not ("model" or "formatVersion");

    /// <summary>As in <c>depots.capacity</c>. A row's keys cannot change.</summary>
    private static IEnumerable<string> ChangeableFields(TableSchema table) =>
        table.Fields.Select(field => field.Name).Except(table.Keys).Select(field => $"{table.Name}.{field}");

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
        if (table is { Rows: 0, Schema.Since: > FormatVersions.First })
            throw Fault(option, $"the problem has no table {table.Schema.Name}");
        if (parts.Length == 2)
            return new(table, field, Enumerable.Range(0, table.Rows));
        if (table.Schema.Keys is not ["id"])
            return null;
        string id = string.Join('.', parts[1..^1]);
        return new(table, field, NamedRows.Require(table, id, option));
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
