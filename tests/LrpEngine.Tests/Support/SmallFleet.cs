namespace LrpEngine.Tests.Support;

/// <summary>
/// Problems of six customers with the rules of a fleet, and their optimal plans, found by enumeration.
/// </summary>
internal static class SmallFleet
{
    public const string Infeasible = "09-infeasible";

    /// <summary>The names of those that have a plan.</summary>
    public static TheoryData<string> Feasible => ["01", "03", "05", "07", "11", "13", "15", "17", "19", "21", "23"];

    public static string ProblemPath(string name) => Path.Join(AppContext.BaseDirectory, "SmallFleet", $"{name}.json");

    public static string PlanPath(string name) => ProblemPath($"{name}.plan");
}
