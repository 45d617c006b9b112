using System.Globalization;
using System.Text.RegularExpressions;

namespace LrpEngine.Tables;

/// <summary>Times as a clock shows them, in hours. They go on past midnight: 26:00 is 02:00 of the next day.</summary>
internal static partial class ClockTime
{
    /// <summary>What a time should be, for an error.</summary>
    public const string Expected = "a number, or a clock time such as 08:30";

    private const int MinutesPerHour = 60;
    private const int SecondsPerMinute = 60;
    private const int SecondsPerHour = MinutesPerHour * SecondsPerMinute;
    private const int Noon = 12;

    // The pattern takes five digits of hours, which is more than ten years.
    private const int HoursBeyondText = 100_000;

    /// <summary>Of 8:30, 08:30:15, 26:00, 8:30 PM or 8 pm. Null for any other text.</summary>
    public static double? Parse(string text)
    {
        var parts = Pattern().Match(text).Groups;
        if (!parts["minutes"].Success && !parts["half"].Success)
            return null;
        int hours = WholeOf(parts["hours"]);
        if (parts["half"].Success)
        {
            if (hours is < 1 or > Noon)
                return null;
            hours = hours % Noon + (parts["half"].Value is "p" or "P" ? Noon : 0);
        }
        return HoursOf(hours, WholeOf(parts["minutes"]), WholeOf(parts["seconds"]));
    }

    /// <summary>The text that <see cref="Parse"/> turns into just these hours; null if there is none.</summary>
    public static string? Exactly(double hours)
    {
        if (hours is not (>= 0 and < HoursBeyondText))
            return null;
        var (wholeMinutes, seconds) = Math.DivRem((int)Math.Round(hours * SecondsPerHour), SecondsPerMinute);
        var (wholeHours, minutes) = Math.DivRem(wholeMinutes, MinutesPerHour);
        if (HoursOf(wholeHours, minutes, seconds) != hours)
            return null;
        return seconds == 0 ? $"{wholeHours:00}:{minutes:00}" : $"{wholeHours:00}:{minutes:00}:{seconds:00}";
    }

    public static double HoursOf(int hours, int minutes, int seconds) =>
        hours + (double)minutes / MinutesPerHour + (double)seconds / SecondsPerHour;

    private static int WholeOf(Group digits) =>
        digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        @"^\s*(?<hours>[0-9]{1,5})(:(?<minutes>[0-5][0-9])(:(?<seconds>[0-5][0-9]))?)?"
            + @"\s*((?<half>[apAP])\.?[mM]\.?\s*)?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Pattern();
}
