using LrpEngine.Formats.Reports;
using LrpEngine.Geometry;

namespace LrpEngine.Cli.Display;

/// <summary>A profile as tables.</summary>
internal sealed class ProfileTables(Page page, ProfileReport report)
{
    private const int MostPoints = 12;

    private readonly SolveProfile profile = report.Profile;

    public void Print()
    {
        Table(["Operator", "Evaluations", "Per second", "ns each", "Time", "Accepted"], profile.Operators, TimesOf);
        Table(["Operator", "New bests", "Gained", "Net, feasible", "Net, other", "Repairs"], report.Movers, GainsOf);
        Table(["Phase", "Steps", "ns each", "Time", "Compiling, s", "New bests", "Gained"], profile.Phases, PhaseOf);
        if (profile.BestPlans.Count > 0)
            Table(["Seconds", "Steps", "Best cost"], Some(profile.BestPlans), TextsOf);
        else
            Table(["Seconds", "Steps", "Nearest plan's cost", "Broken limits"], Some(profile.NearestPlans), TextsOf);

        string outcome = report.Cost is { } cost ? $"Cost {cost:0.######}" : "No feasible plan";
        page.Line(
            $"{outcome} after {report.Result.Iterations:N0} steps in {report.Seconds:F2} s. Threads: "
                + $"{report.Threads}. Vector width: {InsertionKernel.VectorBits} bits."
        );
        page.Line($"Compiling took {report.CompilationSeconds:F2} s of that, and is in no other time above.");
        if (profile.BusyShares.Count > 0)
            page.Line($"Threads were busy for {Figure.List(profile.BusyShares.Select(Percent))} of the time.");
        long inChains = profile.BytesAllocatedInChains;
        page.Line($"Bytes allocated: {report.BytesAllocated:N0} in all, {inChains:N0} in running chains.");
    }

    private static string Percent(double share) => Figure.Share(share, whole: 1);

    /// <summary>The first, the last, and some that are evenly spread between.</summary>
    private static IEnumerable<ProfilePoint> Some(IReadOnlyList<ProfilePoint> points)
    {
        int shown = Math.Min(points.Count, MostPoints);
        return Enumerable.Range(0, shown).Select(i => points[i * (points.Count - 1) / Math.Max(1, shown - 1)]);
    }

    private void Table<TRow>(string[] headers, IEnumerable<TRow> rows, Func<TRow, string[]> texts)
    {
        if (rows.Select(texts).ToList() is { Count: > 0 } lines)
            page.Table(headers, lines);
    }

    private string Money(double amount) => Figure.Money(amount, report.Cost ?? 0);

    private string[] TimesOf(ProfileEntry entry) =>
        [
            entry.Name,
            $"{entry.Evaluations:N0}",
            $"{entry.PerSecond:N0}",
            $"{entry.NanosecondsEach:N0}",
            Percent(entry.ShareOfTimeAmong(profile.Operators)),
            $"{100 * entry.AcceptanceRate:F2}%",
        ];

    private string[] GainsOf(ProfileEntry entry) =>
        [
            entry.Name,
            $"{entry.NewBests:N0}",
            Money(entry.Gain),
            Figure.Signed(entry.FeasibleChange, Money),
            Figure.Signed(entry.InfeasibleChange, Money),
            $"{entry.Repairs:N0}",
        ];

    private string[] PhaseOf(ProfileEntry entry) =>
        [
            entry.Name,
            $"{entry.Evaluations:N0}",
            $"{entry.NanosecondsEach:N0}",
            Percent(entry.ShareOfTimeAmong(profile.Phases)),
            $"{entry.CompilationTime.TotalSeconds:F3}",
            $"{entry.NewBests:N0}",
            Money(entry.Gain),
        ];

    private string[] TextsOf(ProfilePoint point)
    {
        string[] texts = [$"{point.Time.TotalSeconds:F3}", $"{point.Iterations:N0}", Money(point.Cost)];
        return point.Excess > 0 ? [.. texts, Money(point.Excess)] : texts;
    }
}
