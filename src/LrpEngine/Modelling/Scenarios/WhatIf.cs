using System.Globalization;
using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>
/// Makes changes in a problem's tables before they are bound, and records them there. It refuses to close a site that
/// it has opened.
/// </summary>
internal sealed class WhatIf(ProblemTables tables)
{
    public const string PlainNumber = "a number with a decimal point and no thousands separator";

    private readonly SiteChanges sites = new(tables);

    /// <exception cref="InvalidInputException">A change does not fit the problem.</exception>
    public void Apply(IEnumerable<ScenarioChange> changes)
    {
        foreach (var change in changes)
            Apply(change);
    }

    /// <param name="option">What a fault in a value is reported under, unless that is the change itself.</param>
    /// <exception cref="InvalidInputException">The change does not fit the problem.</exception>
    public void Apply(ScenarioChange change, string? option = null)
    {
        option ??= change.Option;
        if (change.Kind == ChangeKind.Unpin)
            sites.Unpin();
        else if (change.Kind == ChangeKind.Open)
            sites.Open(change.Name);
        else if (change.Kind == ChangeKind.Close)
            sites.Close(change.Name);
        else
            ChangeCells(change, option);
        tables.Scenario = tables.Scenario with { Changes = [.. tables.Scenario.Changes, change] };
    }

    /// <summary>Why a field cannot take a value; null if it can.</summary>
    /// <param name="number">The value, if the field is numeric.</param>
    private static string? Objection(Field field, string value, out double number)
    {
        number = 0;
        if (value.Length == 0)
            return field.IsRequired ? "needs a value" : null;
        if (!field.IsNumeric)
            return field.Objection(value);
        if (TimeAmbiguity(field, value) is { } ambiguity)
            return ambiguity;
        if (IsClockTime(field, value))
            number = ClockTime.Parse(value) ?? 0;
        else if (!double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out number))
            return $"{Quote.Text(value)} is not {(field.Kind == FieldKind.Time ? ClockTime.Expected : PlainNumber)}";
        return field.Objection(number);
    }

    /// <summary>Null unless the value is a time such as 8.30.</summary>
    public static string? TimeAmbiguity(Field field, string value) =>
        field.Kind == FieldKind.Time && value is [_, .., '.', >= '1' and <= '5', '0'] and { Length: <= 5 }
            ? $"{Quote.Text(value)} could be {value.Replace('.', ':')} or {value[..^1]} hours; write one of those"
            : null;

    private static bool IsClockTime(Field field, string value) =>
        field.Kind == FieldKind.Time && ClockTime.Parse(value) is not null;

    /// <param name="value">Empty for the default.</param>
    private static void Set(ChosenCells cells, string value, string option)
    {
        var (table, column, rows) = cells;
        if (Objection(cells.Field, value, out double number) is { } objection)
            throw new InvalidInputException(option, objection);
        foreach (int row in rows)
        {
            if (value.Length == 0)
                table.Clear(row, column);
            else if (IsClockTime(cells.Field, value))
                table.SetClockTime(row, column, number);
            else if (cells.Field.IsNumeric)
                table.Set(row, column, number);
            else
                table.Set(row, column, value);
        }
    }

    private void ChangeCells(ScenarioChange change, string option)
    {
        var cells = new NamedCells(tables, change, option).Find();
        if (cells.Table == tables.Settings)
            tables.Diagnostics.ForgetNotesOn(change.Name);
        if (change.IsRelative)
            new Arithmetic(tables, cells, change, option).Apply();
        else
            Set(cells, change.Value, option);
    }
}
