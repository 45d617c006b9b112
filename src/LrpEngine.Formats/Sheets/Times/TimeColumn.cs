using System.Text.RegularExpressions;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// The plain numbers of a column that counts in time. What they mean depends on whether any cell of the book is a
/// clock time, so it is settled when all are read.
/// </summary>
internal sealed partial class TimeColumn(Table table, int fieldIndex, Diagnostics diagnostics)
{
    // The end of the next day. Few plans go on longer.
    private const double LatestLikelyHour = 48;

    // More hours than these are more likely minutes: at one stop, on one leg, and for a whole route.
    private const double LongestLikelyStop = 4;
    private const double LongestLikelyLeg = 16;
    private const double LongestLikelyRoute = 48;

    private const int MinutesPerHour = 60;

    private readonly Field definition = table.Schema.Fields[fieldIndex];

    // Kept only under a unit that needs converting.
    private readonly List<int> plainRows = [];

    private Sample? largest;

    // The first number that is written as 8.30 is, and the first that may have been typed so, as 8.3 or 8.45.
    private Sample? padded;
    private Sample? clockLike;

    // Whether a number such as 8.75 shows that its writer counts in decimals.
    private bool showsDecimals;

    /// <summary>That of its header, if it states one.</summary>
    public TimeUnit? Unit { get; set; }

    /// <summary>Whether its cells may be clock times. Those of a rate may not.</summary>
    public bool TakesClockTimes => definition.Kind is FieldKind.Time or FieldKind.Duration;

    /// <summary>Whether its points in time are too large to be hours.</summary>
    private bool IsBeyondHours => definition.Kind == FieldKind.Time && largest?.Value > LatestLikelyHour;

    /// <summary>How many of its stated unit make an hour; null if it states none, or has no plain number.</summary>
    private double? PerHour => largest is null ? null : Unit?.PerHour;

    private bool IsInHours => Unit?.PerHour is not > 1;

    private string ShortName => ShortNameOf(definition);

    public static bool Concerns(Field field) =>
        field.Kind is FieldKind.Time or FieldKind.Duration
        || ShortNameOf(field) == "speed"
        || (ShortNameOf(field) == "costPerTime" && field.Since > FormatVersions.First);

    /// <summary>To be called when all sheets are read.</summary>
    public static void Settle(IReadOnlyList<TimeColumn> columns, bool hasClockTimes)
    {
        bool mayBeHours = hasClockTimes || !columns.Any(column => column.IsBeyondHours);
        bool unitsDiffer = columns.Select(column => column.PerHour).OfType<double>().Distinct().Count() > 1;
        foreach (var column in columns)
        {
            if (hasClockTimes)
                column.ConvertToHours();
            else
                column.LeaveAsItIs(unitsDiffer);
            if (mayBeHours)
                column.ReportDecimalMinutes(hasClockTimes);
        }
    }

    /// <summary>Why a text that is a time or a number could still be read in two ways; null if it could not.</summary>
    public string? Ambiguity(string text)
    {
        if (definition.Kind == FieldKind.Time && IsInHours && Military().IsMatch(text))
            return $"{Quote.Text(text)} could be a clock time or a number; write {text[..2]}:{text[2..]}";
        if (definition.Kind == FieldKind.Duration && !IsInHours && text.AsSpan().Count(':') == 1)
            return $"{Quote.Text(text)} could be hours and minutes, or minutes and seconds; write a plain number";
        return null;
    }

    /// <param name="typed">The cell's text, unless it is a number cell.</param>
    public void Add(int row, int line, double value, string? typed)
    {
        var sample = new Sample(row, line, value, typed);
        if (largest is null || value > largest.Value.Value)
            largest = sample;
        if (IsInHours)
            LookForMinutes(sample);
        else
            plainRows.Add(row);
    }

    /// <summary>For a problem with a clock time, whose unit is the hour.</summary>
    private void ConvertToHours()
    {
        if (largest is not { } sample)
            return;
        if (Unit is { } unit && UnitFault(unit) is { } fault)
        {
            Error(sample, $"its unit {Quote.Text(unit.Text)} {fault}");
            return;
        }
        if (Unit is { PerHour: > 1 and var perHour } && ShortName != "speed")
        {
            Convert(perHour);
            return;
        }
        if (Unit is { PerHour: null } unknown && (TakesClockTimes || unknown.IsRate))
            Warn(sample, $"the unit {Quote.Text(unknown.Text)} is not known, so this column counts in hours");
        else if (TakesClockTimes && Unit is null && sample.Value > MostLikelyHours())
        {
            Warn(
                sample,
                $"is read as {Quote.Number(sample.Value)} hours, as the problem has clock times; "
                    + "if it is not, write it with a colon, or end the header in (min) or (s)"
            );
        }
    }

    /// <summary>For a problem without a clock time, whose unit is its user's.</summary>
    /// <param name="unitsDiffer">Whether the book's headers state several units of time.</param>
    private void LeaveAsItIs(bool unitsDiffer)
    {
        if (largest is not { } sample || Unit is not { } unit)
            return;
        if (unitsDiffer && unit.PerHour > 1)
        {
            Warn(
                sample,
                $"is not converted from {Quote.Text(unit.Text)}, although other headers have another unit; "
                    + "write any one time with a colon, such as 08:30 or 0:15, and all are converted to hours"
            );
        }
        else if (TakesClockTimes)
            diagnostics.Note(PlaceOfColumn(sample), Headers.TimesAreNotConverted);
    }

    /// <summary>8.30 may be half past eight. A workbook keeps it as 8.3, and then only a warning is possible.</summary>
    private void ReportDecimalMinutes(bool hasClockTimes)
    {
        bool isPoint = definition.Kind == FieldKind.Time;
        if (!isPoint && (showsDecimals || !hasClockTimes))
            return;
        if ((padded ?? clockLike) is not { } sample)
            return;
        string clock = $"{Math.Floor(sample.Value):0}:{HundredthsOf(sample.Value):00}";
        string number = Quote.Number(sample.Value);
        if (isPoint && padded is not null && !showsDecimals)
            Error(
                sample,
                $"{Quote.Text(sample.Typed ?? number)} could be {clock} or {number} hours; write one of those"
            );
        else
            Warn(sample, $"is read as {number} hours; if it means {clock}, write such times with a colon");
    }

    private static string ShortNameOf(Field field) => field.Name[(field.Name.LastIndexOf('.') + 1)..];

    private static double HundredthsOf(double value) => Math.Round(100 * value) % 100;

    [GeneratedRegex(@"^0[0-9][0-5][0-9]$")]
    private static partial Regex Military();

    private void LookForMinutes(Sample sample)
    {
        if (!TakesClockTimes)
            return;
        double minutes = HundredthsOf(sample.Value);
        if (minutes >= MinutesPerHour || Math.Round(sample.Value, 2) != sample.Value)
            showsDecimals = true;
        else if (minutes > 0 && sample.Typed is [.., '.' or ',', _, '0'])
            padded ??= sample;
        else if (definition.Kind == FieldKind.Time && !double.IsInteger(4 * sample.Value))
            clockLike ??= sample;
    }

    private string? UnitFault(TimeUnit unit)
    {
        if (TakesClockTimes)
            return unit is { IsRate: true, PerHour: not null } ? "is a rate, where a time should be" : null;

        // Lengths are never converted, so metres for a second cannot become kilometres for an hour.
        return ShortName == "speed" && unit is { IsRate: true, PerHour: > 1 }
            ? "is not converted; beside clock times, give the speed for an hour"
            : null;
    }

    private double MostLikelyHours() =>
        ShortName switch
        {
            "serviceTime" or "loadTime" or "unloadTime" => LongestLikelyStop,
            "duration" or "maxDepotTime" => LongestLikelyLeg,
            "maxDuration" => LongestLikelyRoute,
            _ => LatestLikelyHour,
        };

    private void Convert(double perHour)
    {
        var numbers = table.Numbers(definition.Name);
        foreach (int row in plainRows)
        {
            double value = numbers[row].GetValueOrDefault();
            table.Set(row, fieldIndex, TakesClockTimes ? value / perHour : value * perHour);
        }
    }

    private Place PlaceOf(Sample sample) => table.PlaceOf(sample.Row, definition.Name, sample.Line);

    private Place PlaceOfColumn(Sample sample)
    {
        var place = PlaceOf(sample);
        bool isSetting = table.Schema.Name.Length == 0;
        return isSetting || place.Cell is not { } cell ? place : new(table.Schema.Name, Cell: cell with { Row = 0 });
    }

    private void Warn(Sample sample, string message) => diagnostics.Warn(PlaceOf(sample), message);

    private void Error(Sample sample, string message)
    {
        diagnostics.Error(PlaceOf(sample), message, DiagnosticCode.BadValue);
        table.MarkFaulty(sample.Row);
    }

    private readonly record struct Sample(int Row, int Line, double Value, string? Typed);
}
