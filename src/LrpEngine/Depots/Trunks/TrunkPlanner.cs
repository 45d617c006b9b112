using System.Runtime.CompilerServices;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots.Trunks;

/// <summary>
/// Finds the plants and the trunk routes for given loads: a first draft, and then annealing. The same call always gives
/// the same plan.
/// </summary>
internal sealed class TrunkPlanner(TrunkNetwork network)
{
    /// <summary>For each depot, the steps that nearly always find the best routes for a dozen depots.</summary>
    public const int UsualSteps = 25;

    /// <summary>A step takes about as long as so many cells of a transport problem.</summary>
    public const int CellsPerStep = 500;

    // Heat undoes more than it finds, unless there are few depots or so many steps for each.
    private const int FewDepots = 16;
    private const int StepsToAnneal = 100;

    // The budget is read once in so many steps.
    private const int Batch = 64;

    // As parts of what the routes cost for each depot. A smaller change is rounding.
    private static readonly Cooling Cooling = new(0.1, 0.003);
    private const double Negligible = 1e-9;

    /// <summary>Stops the steps early, if its time is up.</summary>
    public Budget? Budget { get; init; }

    /// <summary>About how long its plans have taken, in steps.</summary>
    public long Work { get; private set; }

    /// <param name="loads">By depot.</param>
    public TrunkPlan Plan(double[] loads, SupplyRoute[]? near = null, long? steps = null) =>
        Plan(new TrunkOrders(loads.Select((load, depot) => KeyValuePair.Create(depot, load))), near, steps);

    /// <param name="near">Routes for much the same loads, to start from.</param>
    /// <param name="steps">Null for the usual number. With 0, near routes are only fitted to the loads.</param>
    public TrunkPlan Plan(TrunkOrders orders, SupplyRoute[]? near = null, long? steps = null, ulong seed = 0)
    {
        if (orders.Count == 0 || !Array.Exists(network.Plants, plant => plant.IsUsable))
            return new([], [], 0, 0, new(orders.Total, 0, 0));
        long effort = steps ?? UsualSteps * (orders.Count + 1L);
        var draft = FirstDraft(orders, near, effort);
        var first = TrunkPlan.Of(network, Shuttles.Packed(network, draft.ToRoutes()));
        if (!first.IsFeasible)
            effort = Math.Max(effort, orders.Count);
        else if (effort == 0 || IsSettled)
            return first;

        // Other loads draw other steps, so that a plan handed on from one to the next keeps improving.
        var random = new Rng(seed ^ BitConverter.DoubleToUInt64Bits(first.Cost));
        double typical = (first.RouteCost > 0 ? first.RouteCost : first.Cost) / orders.Count;
        return TrunkPlan.Of(
            network,
            Anneal(draft, effort, typical, ref random) is { } better ? Shuttles.Packed(network, better) : first.Routes
        );
    }

    /// <summary>
    /// Whether every depot has trucks of its own from the only plant, so that there is nothing to choose.
    /// </summary>
    private bool IsSettled => network.MaxStops == 1 && network.Plants.Count(plant => plant.IsUsable) == 1;

    /// <summary>The cheaper of the near routes and new ones. Its transaction is committed.</summary>
    private TrunkDraft FirstDraft(TrunkOrders orders, SupplyRoute[]? near, long steps)
    {
        var sourcing = new Sourcing(network, orders);
        TrunkDraft? best = null;
        if (near is { Length: > 0 } && !IsSettled)
        {
            best = new(network, orders, sourcing.Fault);
            FirstDrafts.FromRoutes(best, near);
            sourcing.Open([.. near.Select(route => route.Plant).Distinct()]);
            Work += orders.Count;
        }

        if (best is null || steps > 0)
        {
            sourcing.ChoosePlants(CellsPerStep * (steps + orders.Count));
            var fresh = new TrunkDraft(network, orders, sourcing.Fault);
            FirstDrafts.FromFlows(fresh, sourcing);
            Work += orders.Count + sourcing.Work / CellsPerStep;
            best = best?.Change <= fresh.Change ? best : fresh;
        }

        best.Commit();
        return best;
    }

    /// <summary>The best routes met; null if none beat the draft.</summary>
    /// <param name="typical">What the routes cost for each depot.</param>
    [MethodImpl(Compile.Hot)]
    private SupplyRoute[]? Anneal(TrunkDraft draft, long steps, double typical, ref Rng random)
    {
        var changes = new TrunkSteps(draft, new(draft));
        bool anneals = draft.Orders.Count <= FewDepots || steps >= StepsToAnneal * (long)draft.Orders.Count;
        SupplyRoute[]? best = null;
        double aboveBest = 0;
        double temperature = 0;
        for (long step = 0; step < steps; step++)
        {
            if (step % Batch == 0 && Budget?.MustStop() == true)
                break;
            if (anneals)
                temperature = typical * Cooling.At((double)step / steps);
            changes.Take(ref random);
            Work++;
            if (!(draft.Change <= temperature * random.NextExponential()))
            {
                draft.Undo();
                continue;
            }

            aboveBest += draft.Change;
            draft.Commit();
            if (aboveBest < -Negligible * typical)
            {
                best = draft.ToRoutes();
                aboveBest = 0;
            }
        }

        return best;
    }
}
