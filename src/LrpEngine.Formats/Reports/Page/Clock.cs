using LrpEngine.Formats.Sheets;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>Shows times as on a clock if their unit is known, and otherwise as numbers.</summary>
/// <param name="PerHour">How many of the problem's units make an hour.</param>
/// <param name="Unit">What to call times that are shown as numbers.</param>
internal sealed record Clock(double? PerHour, string Unit)
{
    private const int MinutesPerHour = 60;
    private const int MinutesPerDay = 1440;

    // A later time is a calendar date, counted from a day that the problem does not name.
    private const double MostMinutes = 1000 * MinutesPerDay;

    public string SpanUnit => PerHour is null ? Unit : "h";

    public static Clock Of(Instance problem)
    {
        if (problem.HasClockTimes)
            return new(PerHour: 1, Unit: "");
        string unit = problem.Presentation.Time ?? "";
        return TimeUnit.Of(unit) is { IsRate: false, PerHour: { } perHour } ? new(perHour, "") : new(null, unit);
    }

    /// <summary>A point in time, such as 08:30, or 02:00 +1d on the next day.</summary>
    public string Time(double time)
    {
        if (MinutesOf(time) is not { } minutes)
            return Number(time);
        var (days, ofDay) = Math.DivRem(minutes, MinutesPerDay);
        string clock = $"{ofDay / MinutesPerHour:00}:{ofDay % MinutesPerHour:00}";
        return days == 0 ? clock : $"{clock} +{days}d";
    }

    /// <summary>A length of time in <see cref="SpanUnit"/>, such as 1:05.</summary>
    public string Span(double time) =>
        MinutesOf(time) is { } minutes ? $"{minutes / MinutesPerHour}:{minutes % MinutesPerHour:00}" : Number(time);

    /// <summary>Blank for a site that is always open.</summary>
    public string Window(SiteHours hours) =>
        (hours.Earliest > 0, double.IsFinite(hours.Latest)) switch
        {
            (true, true) => $"{Time(hours.Earliest)}–{Time(hours.Latest)}",
            (true, false) => $"from {Time(hours.Earliest)}",
            (false, true) => $"by {Time(hours.Latest)}",
            _ => "",
        };

    /// <summary>Such as "25 min late". Blank for a call in time.</summary>
    public string Lateness(double late) =>
        (late, MinutesOf(late)) switch
        {
            (not > 0, _) => "",
            (_, null) => Wording.Phrase(Wording.Rounded(late), Unit, "late"),
            (_, 0) => "under 1 min late",
            (_, var minutes) => $"{minutes:N0} min late",
        };

    private static string Number(double time) => Wording.Exact(Math.Abs(time) < 1 ? time : Math.Round(time, 2));

    private int? MinutesOf(double time) =>
        MinutesPerHour * time / PerHour is >= 0 and < MostMinutes and var minutes ? (int)Math.Round(minutes) : null;
}
