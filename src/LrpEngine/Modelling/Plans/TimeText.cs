using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>Puts points in time into messages.</summary>
internal static class TimeText
{
    // Well within what a TimeSpan holds.
    private const double MostHours = 1e6;

    /// <summary>A time and the limit that it breaks. Clock times that would read alike are given as numbers.</summary>
    public static (string Time, string Limit) Apart(double time, double limit, bool isClock)
    {
        bool showsClock = isClock && Of(time, isClock) != Of(limit, isClock);
        return (Of(time, showsClock), Of(limit, showsClock));
    }

    /// <summary>A clock time is given to the nearest second.</summary>
    public static string Of(double time, bool isClock)
    {
        if (!isClock || time is not (>= 0 and < MostHours))
            return Quote.Number(time);
        var span = TimeSpan.FromSeconds(Math.Round(time * TimeSpan.SecondsPerHour));
        double rounded = ClockTime.HoursOf((int)span.TotalHours, span.Minutes, span.Seconds);
        return ClockTime.Exactly(rounded) ?? Quote.Number(time);
    }
}
