using LrpEngine.Search;

namespace LrpEngine.Cli.Display;

/// <summary>A profile as tables.</summary>
internal static class ProfileTables
{
    private const int MostPoints = 12;

    public static void Print(Page page, ProfileReport report)
    {
        PrintActivities(page, "Operator", "Evaluations", report.Operators, report.Cost);
        PrintActivities(page, "Phase", "Steps", report.Phases, report.Cost);
        PrintImprovements(page, report);
        page.Line(
            $"Cost {report.Cost:0.######} after {report.Iterations:N0} steps in {report.Seconds:F2} s. Threads: "
                + $"{report.Threads}. Vector width: {ProfileReport.VectorBits} bits."
        );
        page.Line(
            $"Bytes allocated: {report.BytesAllocated:N0} in all, {report.BytesAllocatedInChains:N0} in running chains."
        );
    }

    private static void PrintActivities(
        Page page,
        string kind,
        string unit,
        IEnumerable<ProfileRow> rows,
        double cost
    ) =>
        page.Table(
            [kind, unit, "Per second", "ns each", "Time", "Accepted", "Gained"],
            [.. rows.Select(row => TextsOf(row, cost))]
        );

    private static string[] TextsOf(ProfileRow row, double cost) =>
        [
            row.Name,
            $"{row.Activity.Evaluations:N0}",
            $"{row.PerSecond:N0}",
            $"{row.NanosecondsEach:N0}",
            $"{100 * row.ShareOfTime:F1}%",
            $"{100 * row.AcceptanceRate:F2}%",
            Figure.Money(row.Activity.Gain, cost),
        ];

    /// <summary>The first, the last, and some that are evenly spread between.</summary>
    private static void PrintImprovements(Page page, ProfileReport report)
    {
        var points = report.Improvements;
        int shown = Math.Min(points.Count, MostPoints);
        List<string[]> rows = [];
        for (int i = 0; i < shown; i++)
        {
            var point = points[i * (points.Count - 1) / Math.Max(1, shown - 1)];
            rows.Add([$"{point.Seconds:F3}", $"{point.Iterations:N0}", Figure.Money(point.Cost, report.Cost)]);
        }
        page.Table(["Seconds", "Steps", "Best cost"], rows);
    }
}
