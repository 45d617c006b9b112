namespace LrpEngine.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>The problem is provably infeasible, or the checked plan is wrong.</summary>
    public const int Infeasible = 1;

    public const int BadInput = 2;

    /// <summary>No feasible plan was found in the time.</summary>
    public const int NotFound = 3;

    /// <summary>A sweep or a benchmark lost its whole cluster before its last run.</summary>
    public const int ClusterLost = 4;

    /// <summary>The road server failed, or a fetch of roads was interrupted.</summary>
    public const int NoRoads = 5;

    /// <summary>A fault of the engine's own.</summary>
    public const int Bug = 70;
}
