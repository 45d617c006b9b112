using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Display;

/// <summary>A plan's days: all of a few, or else the lightest, the middle one and the busiest.</summary>
internal static class DaySummary
{
    // Two weeks.
    private const int MostDaysShown = 14;

    public static void Print(Page page, CheckedPlan plan)
    {
        DayRow[] days = [.. plan.Days];
        var shown = days.Length <= MostDaysShown ? days.Select(day => (Name: day.Id, Day: day)) : Landmarks(days);
        page.Table(["Day", "Repeats", "Orders", "Routes", "Load", "Cost"], [.. shown.Select(RowOf)]);

        string[] RowOf((string Name, DayRow Day) row) =>
            [
                Quote.Printable(row.Name),
                $"{row.Day.Repeats:0.####}",
                $"{row.Day.Orders:N0}",
                $"{row.Day.Routes:N0}",
                $"{row.Day.Load:0.####}",
                Figure.Money(row.Day.Cost, plan.Cost.Total),
            ];
    }

    private static IEnumerable<(string Name, DayRow Day)> Landmarks(DayRow[] days)
    {
        DayRow[] byLoad = [.. days.OrderBy(day => day.Load)];
        yield return Named(byLoad[0], "lightest");
        yield return Named(byLoad[days.Length / 2], "median");
        yield return Named(days.MaxBy(day => day.Load)!, "busiest");

        static (string, DayRow) Named(DayRow day, string rank) => ($"{day.Id} ({rank})", day);
    }
}
