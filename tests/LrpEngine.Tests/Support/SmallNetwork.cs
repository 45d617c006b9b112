namespace LrpEngine.Tests.Support;

/// <summary>
/// Problems of six customers with sizes, plants and days, and the plans that enumeration found to be their best.
/// </summary>
internal static class SmallNetwork
{
    public const string Infeasible = "13-infeasible";

    public static TheoryData<string> Feasible => ["01", "03", "05", "07", "09", "15", "17", "19", "21", "23"];

    public static string ProblemPath(string name) =>
        Path.Join(AppContext.BaseDirectory, "SmallNetwork", $"{name}.json");

    public static string PlanPath(string name) => ProblemPath($"{name}.plan");
}
