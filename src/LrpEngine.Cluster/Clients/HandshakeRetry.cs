using System.Diagnostics;

namespace LrpEngine.Cluster.Clients;

/// <summary>
/// Has a client try again to connect if a worker was merely slow. After a quick refusal, to go on would only hide a
/// wrong address.
/// </summary>
internal sealed class HandshakeRetry : IClientConnectionRetryFilter
{
    /// <summary>A frozen worker must not keep a client from the others for long.</summary>
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(1);

    /// <summary>For so long after a failure, Orleans refuses an address without trying it.</summary>
    public static readonly TimeSpan Refusal = TimeSpan.FromSeconds(0.5);

    // A timer's clock is coarser than a stopwatch's, so it may fire a little early.
    private static readonly TimeSpan NearTimeout = 0.9 * Timeout;
    private static readonly TimeSpan PastRefusal = 1.2 * Refusal;

    private const int MostTimeouts = 4;

    private long startedAt;
    private int timeouts;

    public void StartAttempt() => startedAt = Stopwatch.GetTimestamp();

    public async Task<bool> ShouldRetryConnectionAttempt(Exception exception, CancellationToken cancellationToken)
    {
        bool hasTimedOut = Stopwatch.GetElapsedTime(startedAt) >= NearTimeout;
        if (hasTimedOut)
            timeouts++;
        if (!hasTimedOut || timeouts >= MostTimeouts)
            return false;
        await Task.Delay(PastRefusal, cancellationToken);
        StartAttempt();
        return true;
    }
}
