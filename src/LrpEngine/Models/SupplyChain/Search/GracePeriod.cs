using System.Diagnostics;
using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Lets the work before a first plan run a little past the deadline: a late plan is worth more than a punctual failure.
/// </summary>
internal static class GracePeriod
{
    private const double Seconds = 0.25;

    /// <summary>Whether work that begins now must stop.</summary>
    public static Func<bool> From(Budget budget)
    {
        long start = Stopwatch.GetTimestamp();
        return () => budget.MustStop() && Stopwatch.GetElapsedTime(start).TotalSeconds > Seconds;
    }
}
