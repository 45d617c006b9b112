using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>An ablation, on a profile's page.</summary>
internal static class AblationSection
{
    private const int CostDecimals = 3;

    public static Section Of(Ablation ablation)
    {
        string interruption = ablation.WasCancelled ? "It was interrupted, and lacks some operators." : "";
        string method =
            $"With all operators, {Exact(Plans(ablation.Costs))} of {Count(ablation.Seeds.Count, "seed")} gave a plan. "
            + "Each seed is set against that solve. An operator helps if the cost rises without it.";
        return new TableSection<AblationEntry>("Without each operator", "operator", ablation.Operators)
        {
            Id = "Ablation",
            Note = Phrase(method, interruption),
        }
            .Text("Left out", entry => entry.Name)
            .Figure("Cost", "mean change", entry => Change(entry.CostChange, CostDecimals))
            .Figure("From", "95% interval", entry => Change(entry.CostChange - entry.Margin, CostDecimals))
            .Figure("To", "95% interval", entry => Change(entry.CostChange + entry.Margin, CostDecimals))
            .Exact("Plans", "found", entry => Plans(entry.Costs))
            .Figure("Step time", "change", entry => Change(entry.StepTimeChange, decimals: 1))
            .Text("Verdict", entry => entry.Verdict);
    }

    private static int Plans(IReadOnlyList<double?> costs) => costs.OfType<double>().Count();

    private static string? Change(double? share, int decimals) =>
        share is { } part ? $"{Signed(100 * part, decimals)}%" : null;
}
