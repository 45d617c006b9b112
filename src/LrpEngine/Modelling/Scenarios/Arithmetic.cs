using System.Globalization;
using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>Scales some cells, or adds to them.</summary>
/// <param name="option">What a fault is reported under.</param>
internal sealed class Arithmetic(ProblemTables tables, ChosenCells cells, ScenarioChange change, string option)
{
    private const double Percent = 100;

    private readonly Table table = cells.Table;
    private readonly Field target = cells.Field;

    /// <exception cref="InvalidInputException">There is no number to change, or a result is out of range.</exception>
    public void Apply()
    {
        if (!target.IsNumeric)
            throw Fault($"{change.Name} is not a number; give it a value with =");
        var operation = Operation();
        double? blank = Blanks.NumberOf(tables, table, target);
        var numbers = table.Numbers(target.Name);
        bool hasNumber = false;
        bool hasChanged = false;
        foreach (int row in cells.Rows)
        {
            if ((numbers[row] ?? blank) is not { } value || double.IsInfinity(value))
                continue;
            hasNumber = true;
            double result = WithoutNoise(operation(value));
            if (result == value)
                continue;
            if (target.Objection(result) is { } objection)
                throw Fault(
                    $"{Describe(row)} would go from {Quote.Number(value)} to a value that is wrong: {objection}"
                );
            table.Set(row, cells.Column, result);
            hasChanged = true;
        }
        if (!hasNumber)
            throw Fault($"{change.Name} is blank, so there is no number to change; give it a value with =");
        if (!hasChanged && operation(1) != 1)
            tables.Diagnostics.Warn(default, $"{change} changes nothing, as {change.Name} is 0");
    }

    /// <summary>
    /// At a spreadsheet's 15 digits, so that 10 × 1.1 is 11 and still fits a vehicle that carries 11.
    /// </summary>
    private static double WithoutNoise(double value) =>
        double.IsInteger(value)
            ? value
            : double.Parse(value.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private InvalidInputException Fault(string cause) => new(option, cause);

    private Func<double, double> Operation()
    {
        bool isShare = change.Value.EndsWith('%');
        double operand = isShare ? Number(change.Value[..^1]) / Percent : Amount();
        if (change.Kind == ChangeKind.Divide && operand == 0)
            throw Fault("divides by 0");
        double term = change.Kind == ChangeKind.Subtract ? -operand : operand;
        return change.Kind switch
        {
            ChangeKind.Multiply => value => value * operand,
            ChangeKind.Divide => value => value / operand,
            _ when isShare => value => value * (1 + term),
            _ => value => value + term,
        };
    }

    /// <summary>A time may be shifted by so many hours and minutes, where times are in hours.</summary>
    private double Amount()
    {
        if (change.Kind is ChangeKind.Multiply or ChangeKind.Divide)
            return Number(change.Value);
        if (WhatIf.TimeAmbiguity(target, change.Value) is { } ambiguity)
            throw Fault(ambiguity);
        bool isTime = target.Kind is FieldKind.Time or FieldKind.Duration;
        if (!isTime || ClockTime.Parse(change.Value) is not { } hours)
            return Number(change.Value);
        return tables.HasClockTimes
            ? hours
            : throw Fault("the problem has no clock times, so give a plain number in the unit of its times");
    }

    private double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : throw Fault($"{Quote.Text(change.Value)} is not {WhatIf.PlainNumber}");

    private string Describe(int row) =>
        table == tables.Settings
            ? target.Name
            : $"the {target.Name} of {Quote.Text(NamedRows.NameOf(table, row))} in {table.Schema.Name}";
}
