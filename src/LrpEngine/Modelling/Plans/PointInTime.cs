namespace LrpEngine.Modelling;

/// <summary>
/// The tolerance of a limit on the clock. A relative one alone would allow minutes on a calendar date.
/// </summary>
internal static class PointInTime
{
    private const double Relative = 1e-9;

    // The cap on the slack, unless a time is so large that sums of doubles are coarser than that.
    private const double Cap = 0.001;
    private const double Rounding = 1e-13;

    /// <summary>By how much a time may pass a limit.</summary>
    public static double Slack(double limit) => Math.Min(Relative * limit, Math.Max(Cap, Rounding * limit));

    public static bool IsBy(double time, double limit) => time - limit <= Slack(limit);
}
