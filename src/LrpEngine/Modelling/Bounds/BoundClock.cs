using System.Diagnostics;

namespace LrpEngine.Modelling.Bounds;

/// <summary>
/// Shares a lower bound's time among its stages: listing routes, rounds of prices, and the last steps.
/// </summary>
internal sealed class BoundClock(double seconds, CancellationToken cancellation)
{
    // Routes are worth listing only while some rounds can still use them.
    private const double ListingShare = 0.7;

    // What the rounds leave goes to the last steps, which polish the best round.
    private const double RoundsShare = 0.93;

    private readonly long startedAt = Stopwatch.GetTimestamp();

    public bool IsUnlimited => double.IsInfinity(seconds);

    /// <summary>The part of the time that has gone.</summary>
    public double Progress
    {
        get
        {
            if (cancellation.IsCancellationRequested || seconds <= 0)
                return 1;
            return Stopwatch.GetElapsedTime(startedAt).TotalSeconds / seconds;
        }
    }

    public bool MustStopListing() => Progress > ListingShare;

    public bool MustStopRounds() => Progress >= RoundsShare;

    public bool MustStop() => Progress >= 1;
}
