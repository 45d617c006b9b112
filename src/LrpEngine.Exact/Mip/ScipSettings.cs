namespace LrpEngine.Exact.Mip;

/// <summary>The parameters in which SCIP departs from its defaults.</summary>
internal static class ScipSettings
{
    // Ctrl-C belongs to the host. On these models plain branching proves several times sooner than cuts, probing and
    // restarts do, and multi-aggregation has given a wrong optimum.
    private static readonly string[] General =
    [
        "misc/catchctrlc = FALSE",
        "numerics/feastol = 1e-7",
        "separating/maxrounds = 0",
        "separating/maxroundsroot = 0",
        "presolving/donotmultaggr = TRUE",
        "presolving/maxrestarts = 0",
        "propagating/probing/maxprerounds = 0",
        "branching/pscost/priority = 100000",
    ];

    // They seldom beat the engine's start.
    private static readonly string[] SlowHeuristics =
    [
        "alns",
        "rens",
        "rins",
        "crossover",
        "gins",
        "feaspump",
        "farkasdiving",
        "conflictdiving",
        "distributiondiving",
        "fracdiving",
        "guideddiving",
        "linesearchdiving",
        "pscostdiving",
        "veclendiving",
        "adaptivediving",
        "objpscostdiving",
        "rootsoldiving",
        "locks",
        "clique",
        "vbounds",
        "shiftandpropagate",
        "intshifting",
    ];

    /// <summary>In the form of SCIP's settings file.</summary>
    public static string Text(bool hasStart)
    {
        string[] switchedOff = hasStart ? SlowHeuristics : [];
        return string.Join('\n', General.Concat(switchedOff.Select(name => $"heuristics/{name}/freq = -1")));
    }
}
