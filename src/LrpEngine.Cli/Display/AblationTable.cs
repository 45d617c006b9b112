namespace LrpEngine.Cli.Display;

/// <summary>An ablation as a table.</summary>
internal static class AblationTable
{
    public static void Print(Page page, Ablation ablation)
    {
        page.Line("");
        if (ablation.Operators.Count > 0)
        {
            page.Table(
                ["Left out", "Cost", "95% interval", "Plans", "Step time", "Verdict"],
                [.. ablation.Operators.Select(TextsOf)]
            );
        }
        if (ablation.Costs.Count > 0)
        {
            string mean = ablation.Costs.Average() is { } cost ? $", at a mean cost of {Figure.Money(cost)}" : "";
            page.Line($"With all operators, {Plans(ablation.Costs)} seeds gave a plan{mean}.");
        }
        if (ablation.WasCancelled)
            page.Line("The ablation was interrupted, and lacks some operators.");
    }

    private static string[] TextsOf(AblationEntry entry) =>
        [
            entry.Name,
            Percent(entry.CostChange),
            entry.Margin is { } margin
                ? $"{Percent(entry.CostChange - margin)} to {Percent(entry.CostChange + margin)}"
                : "",
            Plans(entry.Costs),
            Figure.SignedShare(entry.StepTimeChange),
            entry.Verdict,
        ];

    private static string Percent(double? share) =>
        share is { } part ? Figure.Signed(part, value => $"{100 * value:F3}%") : "";

    private static string Plans(IReadOnlyList<double?> costs) => $"{costs.OfType<double>().Count()} of {costs.Count}";
}
