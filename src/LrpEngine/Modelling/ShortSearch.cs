using LrpEngine.Search;

namespace LrpEngine.Modelling;

/// <summary>Tells when the time ran out before a search had got far from its first plan.</summary>
internal static class ShortSearch
{
    // For each customer. Below the first, plans are several percent dearer than need be; from the second, about one.
    private const double FewSteps = 20;
    private const double EnoughSteps = 300;

    /// <summary>
    /// The time that would do, in two digits; null if the search had enough, or ended for another reason.
    /// </summary>
    /// <param name="seconds">What the whole run took.</param>
    public static double? SecondsWanted(Instance instance, SearchResult result, double seconds, int threads)
    {
        int customers = instance.OrderCount;
        if (result.StopReason != StopReason.TimeLimit || result.Status == SolveStatus.Optimal)
            return null;
        if (result.Plan is not { Routes.Count: > 0 } || result.Iterations >= FewSteps * customers)
            return null;

        double rate = threads * Budget.NominalStepsPerSecond / instance.StepWeight;

        // Twice what has passed covers the reading and the first plan, of which some may have been cut short.
        return RoundUpToTwoDigits(2 * seconds + EnoughSteps * customers / rate);
    }

    public static string Cause(Instance instance, SearchResult result) =>
        $"the time ran out after {result.Iterations:N0} steps for {instance.OrderCount:N0} "
        + (instance.OrderCount == instance.CustomerCount ? "customers, " : "orders, ")
        + "so the plan was hardly searched and may be far dearer than need be";

    private static double RoundUpToTwoDigits(double value)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);

        // The last rounding drops the noise of a unit such as 0.1.
        return Math.Round(Math.Ceiling(value / unit) * unit, 6);
    }
}
