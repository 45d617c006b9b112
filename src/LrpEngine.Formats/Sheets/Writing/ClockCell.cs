using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>A cell of a <see cref="Grid"/> that shows a clock time.</summary>
internal sealed record ClockCell(double Hours, string Text)
{
    /// <summary>The plain number, if no clock time would read back as just these hours.</summary>
    public static object Of(double hours) => ClockTime.Exactly(hours) is { } text ? new ClockCell(hours, text) : hours;

    public bool HasSeconds => Text.AsSpan().Count(':') > 1;
}
