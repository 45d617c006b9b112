using System.Runtime.CompilerServices;

namespace LrpEngine.Cluster.Hosting;

/// <summary>In a cluster any call may fail, and many are simply made again later.</summary>
internal static class Awaiting
{
    /// <summary>Waits until a task has ended in any way. The task itself then tells how.</summary>
    public static ConfiguredTaskAwaitable WithoutThrowing(this Task task) =>
        task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
