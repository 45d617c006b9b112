using System.Text.RegularExpressions;

namespace LrpEngine.Formats.Sheets;

/// <summary>What a header's unit, such as min, min/pallet or €/h, says about time.</summary>
/// <param name="PerHour">How many of its unit of time make an hour; null if it names none that is known.</param>
/// <param name="IsRate">Whether it divides by that unit, or by one that is not known.</param>
internal readonly partial record struct TimeUnit(string Text, double? PerHour, bool IsRate)
{
    private const double MinutesPerHour = 60;
    private const double SecondsPerHour = 3600;

    public static TimeUnit Of(string text)
    {
        string[] parts = Division().Split(text);
        bool isMetres = parts is [var first, _, ..] && first.Trim() == "m";
        if (!isMetres && PerHourOf(parts[0]) is { } perHour)
            return new(text, perHour, IsRate: false);
        return parts.Length == 1 ? new(text, null, IsRate: false) : new(text, PerHourOf(parts[^1]), IsRate: true);
    }

    /// <summary>By the first word, as in "minutes after midnight" or "hh:mm".</summary>
    private static double? PerHourOf(string part)
    {
        string[] words = part.ToLowerInvariant().Split([' ', ':', '.'], StringSplitOptions.RemoveEmptyEntries);
        return words.FirstOrDefault(word => word is not ("in" or "decimal")) switch
        {
            "h" or "hh" or "hr" or "hrs" or "hour" or "hours" or "24h" or "std" or "stunden" or "heures" => 1,
            "m" or "mm" or "mn" or "min" or "mins" or "minute" or "minutes" or "minuten" or "minutos" => MinutesPerHour,
            "s" or "sec" or "secs" or "second" or "seconds" or "sek" or "sekunden" or "secondes" => SecondsPerHour,
            _ => null,
        };
    }

    [GeneratedRegex(@"/|\bper\b", RegexOptions.IgnoreCase)]
    private static partial Regex Division();
}
