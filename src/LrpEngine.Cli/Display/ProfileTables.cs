using LrpEngine.Search;

namespace LrpEngine.Cli.Display;

/// <summary>A profile as tables.</summary>
internal static class ProfileTables
{
    private const int MostPoints = 12;

    public static void Print(Page page, ProfileReport report)
    {
        string[] Row(ProfileRow row) =>
            [
                row.Name,
                $"{row.Activity.Evaluations:N0}",
                $"{row.PerSecond:N0}",
                $"{row.NanosecondsEach:N0}",
                $"{100 * row.ShareOfTime:F1}%",
                $"{100 * row.AcceptanceRate:F2}%",
                Figure.Money(row.Activity.Gain, report.Cost),
            ];
        page.Table(
            ["Operator", "Evaluations", "Per second", "ns each", "Time", "Accepted", "Gained"],
            [.. report.Operators.Select(Row)]
        );
        page.Table(
            ["Phase", "Steps", "Per second", "ns each", "Time", "Accepted", "Gained"],
            [.. report.Phases.Select(Row)]
        );

        var points = report.Improvements;
        int shown = Math.Min(points.Count, MostPoints);
        page.Table(
            ["Seconds", "Steps", "Best cost"],
            [
                .. Enumerable
                    .Range(0, shown)
                    .Select(i => points[i * (points.Count - 1) / Math.Max(1, shown - 1)])
                    .Select(point =>
                        (string[])
                            [$"{point.Seconds:F3}", $"{point.Iterations:N0}", Figure.Money(point.Cost, report.Cost)]
                    ),
            ]
        );
        page.Line(
            $"Cost {report.Cost:0.######} after {report.Iterations:N0} steps in {report.Seconds:F2} s. Threads: "
                + $"{report.Threads}. Vector width: {ProfileReport.VectorBits} bits."
        );
        page.Line(
            $"Bytes allocated: {report.BytesAllocated:N0} in all, {report.BytesAllocatedInChains:N0} in running chains."
        );
    }
}
