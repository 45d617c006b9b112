using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>Puts points in time into messages.</summary>
internal static class TimeText
{
    // Later than this, a time is no longer a day's work, and its seconds would not fit a whole number for long.
    private const double MostHours = 1e6;

    /// <summary>A time and the limit that it breaks. Clock times that would read alike are given as numbers.</summary>
    public static (string Time, string Limit) Apart(double time, double limit, bool isClock)
    {
        bool showsClock = isClock && Of(time, isClock) != Of(limit, isClock);
        return (Of(time, showsClock), Of(limit, showsClock));
    }

    public static string Of(double time, bool isClock)
    {
        if (!isClock || time is not (>= 0 and < MostHours))
            return Quote.Number(time);
        var span = TimeSpan.FromSeconds(Math.Round(time * TimeSpan.SecondsPerHour));
        string clock = $"{(int)span.TotalHours:00}:{span.Minutes:00}";
        return span.Seconds == 0 ? clock : $"{clock}:{span.Seconds:00}";
    }
}
