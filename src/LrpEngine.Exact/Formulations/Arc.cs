using LrpEngine.Exact.Mip;

namespace LrpEngine.Exact.Formulations;

/// <summary>A leg that may be driven. An end below 0 is a depot, and any other is a stop.</summary>
/// <param name="Time">From the start of the service at its first end to the arrival at its second.</param>
internal record Arc(int From, int To, Var IsUsed, double Time = 0)
{
    public bool LeavesDepot => IsDepot(From);

    public bool EntersDepot => IsDepot(To);

    public bool JoinsStops => !LeavesDepot && !EntersDepot;

    /// <summary>The end that stands for a depot's row.</summary>
    public static int Depot(int row) => ~row;

    public static int DepotRow(int end) => ~end;

    public static bool IsDepot(int end) => end < 0;

    /// <summary>How many of some arcs are driven.</summary>
    public static Sum Used(IEnumerable<Arc> arcs) => arcs.Select(arc => arc.IsUsed).Total();

    /// <summary>The time spent on those of some arcs that are driven.</summary>
    public static Sum TimeUsed(IEnumerable<Arc> arcs) => arcs.Total(arc => arc.Time * arc.IsUsed);

    /// <summary>The stops of a route, from its arcs in driving order.</summary>
    public static int[] StopsOf(IEnumerable<Arc> route) => [.. route.SkipLast(1).Select(arc => arc.To)];
}
