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

    private const int MostTimeouts = 4;

    private long startedAt;
    private int timeouts;

    public void StartAttempt() => startedAt = Stopwatch.GetTimestamp();

    public Task<bool> ShouldRetryConnectionAttempt(Exception exception, CancellationToken cancellationToken)
    {
        bool hasTimedOut = Stopwatch.GetElapsedTime(startedAt) >= Timeout;
        if (hasTimedOut)
            timeouts++;
        StartAttempt();
        return Task.FromResult(hasTimedOut && timeouts < MostTimeouts);
    }
}
