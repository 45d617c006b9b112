namespace LrpEngine.Cluster.Protocol;

internal enum Outcome
{
    Done,

    /// <summary>The ticket is still queued or running, and the client should ask again.</summary>
    Pending,
    Failed,

    /// <summary>The worker has no such job or ticket.</summary>
    Unknown,
}

/// <param name="Steps">Those that the unit took.</param>
/// <param name="Fault">What went wrong, worded to follow the worker's name in a sentence.</param>
[GenerateSerializer, Immutable, Alias("lrp.reply")]
internal sealed record Reply(Outcome Outcome, long Steps = 0, byte[]? Result = null, string? Fault = null);
