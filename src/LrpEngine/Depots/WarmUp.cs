using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>
/// Takes a few steps of each kind of chain on a spare thread. Compiling the chains takes as long as a small problem's
/// whole search, and this way it overlaps the first plan and the ranking of depots.
/// </summary>
internal static class WarmUp
{
    private const int Customers = 8;
    private const int Steps = 150;
    private const int TabuSteps = 2;

    private static readonly HashSet<Type> WarmedUp = [];

    /// <summary>Does nothing if this kind of engine has been compiled already.</summary>
    public static void Start(RouteEngine engine, SearchRun run)
    {
        lock (WarmedUp)
        {
            if (WarmedUp.Add(engine.GetType()))
                run.Workers.RunBeside(() => Run(engine, run.Budget));
        }
    }

    private static void Run(RouteEngine engine, Budget solve)
    {
        var network = engine.Network;
        var workspace = engine.NewWorkspace(null);
        var budget = new Budget(double.PositiveInfinity);
        DepotShare[] depots = Array.ConvertAll(network.Depots, depot => depot with { MaxRoutes = Customers });
        int[] customers = [.. Enumerable.Range(0, Math.Min(Customers, network.Customers))];
        foreach (bool isTabu in (bool[])[false, true])
        {
            // The solve waits for this thread, so it starts nothing that the solve has no use for.
            if (solve.MustStop())
                return;
            workspace.Load(
                new([], depots, new(1, 1), Effort.OfSteps(isTabu ? TabuSteps : Steps), 1)
                {
                    Unrouted = customers,
                    IsTabu = isTabu,
                }
            );
            workspace.Run(budget);
            workspace.Finish();
        }
    }
}
