using LrpEngine.Modelling;

namespace LrpEngine.Exact.Formulations.Days;

/// <summary>
/// A part of a route in time. Begun at t, which is at most <paramref name="LatestStart"/>, it ends at t +
/// <paramref name="Busy"/> or at <paramref name="EarliestEnd"/>, whichever is later. It shares no arithmetic with the
/// search, which is tested against it.
/// </summary>
/// <param name="IsLate">Whether it misses a window however early it begins.</param>
internal readonly record struct TimeSegment(double Busy, double EarliestEnd, double LatestStart, bool IsLate = false)
{
    /// <summary>From the best start, with the waiting that no start avoids.</summary>
    public double Duration => Math.Max(Busy, EarliestEnd - LatestStart);

    public static TimeSegment Taking(double time) => new(time, time, double.PositiveInfinity);

    public static TimeSegment Window(double earliest, double latest) => From(earliest).Then(By(latest));

    public static TimeSegment From(double earliest) => new(0, earliest, double.PositiveInfinity);

    public static TimeSegment By(double latest) => new(0, 0, latest);

    public TimeSegment Then(TimeSegment next)
    {
        // The tolerance is relative, so both sides are times of arrival, and neither is a difference near 0.
        bool isInTime = CheckedLegs.IsWithin(EarliestEnd + next.Busy, next.LatestStart + next.Busy);
        return new(
            Busy + next.Busy,
            Math.Max(EarliestEnd + next.Busy, next.EarliestEnd),
            Math.Min(LatestStart, next.LatestStart - Busy),
            IsLate || next.IsLate || !isInTime
        );
    }

    /// <summary>Whether it can begin whenever the other can, and then ends no later.</summary>
    public bool Dominates(TimeSegment other) =>
        Busy <= other.Busy && EarliestEnd <= other.EarliestEnd && LatestStart >= other.LatestStart;
}
