using LrpEngine.Formats.Sheets;

namespace LrpEngine.Formats.Reports;

/// <summary>The first table of a plan: its cost, its size, how it came about and the rules that it breaks.</summary>
internal static class SummaryGrid
{
    // A plan of the wrong problem breaks a rule for every customer.
    private const int MostBrokenRules = 1000;

    public static Grid Of(Report report) => new("summary", ["setting", "value", "share"], [.. Rows(report)]);

    private static IEnumerable<object?[]> Rows(Report report)
    {
        var plan = report.Plan;
        double total = plan.Cost.Total;
        yield return Text("model", report.Problem.Model);
        yield return Number("formatVersion", plan.FormatVersion);
        yield return Text("name", report.Problem.Name);
        foreach (var (setting, value) in SavedScenario.Rows(report.Problem.Scenario))
            yield return Text(setting, value);
        yield return Number("cost", total, share: 1);
        foreach (var part in plan.Cost.Parts)
            yield return Number($"cost.{part.Name}", part.Amount, share: total > 0 ? part.Amount / total : null);
        yield return Number("openDepots", plan.OpenDepots.Count);
        if (plan.Days.Any())
            yield return Number("days", plan.Days.Count());
        yield return Number("routes", plan.Routes.Count);
        yield return Number("length", plan.Routes.Sum(route => route.Length));
        if (report.LowerBound is { } bound)
            yield return Number("lowerBound", bound);
        if (report.Origin is { } origin)
        {
            // A seed may have more digits than a cell's number keeps.
            yield return Text("run.seed", $"{origin.Options.Seed}");
            yield return Number("run.iterationsDone", origin.Iterations);
        }
        foreach (string rule in plan.BrokenRules.Take(MostBrokenRules))
            yield return Text("brokenRule", rule);
    }

    private static object?[] Text(string setting, string? value) => [setting, value, null];

    private static object?[] Number(string setting, double value, double? share = null) => [setting, value, share];
}
