using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Moves.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Routing.Chains;

/// <summary>
/// The annealing chain's step: mostly strings removed and inserted again, now and then a move of whole stretches.
/// </summary>
internal struct RuinAndRecreate<TMetric, TCost, TSegment>(Workspace<TMetric, TCost, TSegment> work) : IAnnealable
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    // Such a move tries one operator between a customer and a few of its nearest neighbours. It pays on long routes,
    // and costs little.
    private const double MoveChance = 0.12;
    private const int MoveNeighbours = 12;
    private const int MoveTries = 3;

    // Beside the ruin of days, it costs still less.
    private const double DayMoveChance = 0.22;

    // Scarce kinds of vehicle must also pass between routes that lie far apart.
    private const double TradeChance = 0.03;
    private const double DayTradeChance = 0.01;

    // The part of the steps that hand a trip to another vehicle, where routes have several.
    private const double TripChance = 0.3;

    // Where routes may be full: the part of the steps that swap their tails, and the part of the ruins that end
    // in an ejection chain.
    private const double TailSwapChance = 0.25;
    private const double EjectionChance = 0.18;

    // The operator that made the open transaction, for the profile.
    private int activity;

    private static bool IsDay => TSegment.Kind == SegmentKind.Day;

    public readonly void Review(double progress) => work.Review(progress);

    [MethodImpl(Compile.Hot)]
    public bool TryStep(double threshold, ref Rng random)
    {
        int seed = work.DrawCustomer(ref random);
        int added = work.DrawAdded(ref random);

        // Only the built-in ruin can begin at a customer who is on no route.
        if (work.Plan.Unserved?.Contains(seed) == true)
            return work.Admits(Workspace.Removing) && TryRuin(Workspace.Removing, seed, threshold, ref random);
        if (added != Workspace.NoneAdded)
        {
            return work.Added[added].IsRuin
                ? TryRuin(Workspace.FirstAdded + added, seed, threshold, ref random)
                : TryMove(added, seed, threshold, ref random);
        }

        if (
            work.Vehicles.HasChoice
            && random.Chance(IsDay ? DayTradeChance : TradeChance)
            && work.Admits(Workspace.Trading)
        )
            return TryTrade(seed, threshold, ref random);
        if (IsDay && work.Trips is { } trips && random.Chance(TripChance) && work.Admits(Workspace.MovingTrips))
        {
            activity = Workspace.MovingTrips;
            bool isMoved = trips.TryMove(seed, threshold, ref random);
            work.Timer?.Lap(activity, 1);
            return isMoved;
        }

        if (work.TailSwap is { } tails && random.Chance(TailSwapChance) && work.Admits(Workspace.SwappingFullTails))
            return TrySwap(tails, seed, threshold, ref random);
        return random.Chance(IsDay ? DayMoveChance : MoveChance) || !work.Admits(Workspace.Removing)
            ? TryMove(added, seed, threshold, ref random)
            : TryRuin(Workspace.Removing, seed, threshold, ref random);
    }

    [MethodImpl(Compile.Inline)]
    public readonly void Commit()
    {
        work.Timer?.Accept(activity, work.Plan.Change);
        work.Commit();
        work.Timer?.Committed(Workspace.Settling, work.Cost, work.IsFeasible);
    }

    [MethodImpl(Compile.Inline)]
    public readonly void Undo()
    {
        work.Plan.Undo();
        work.Timer?.Lap(Workspace.Settling, 1);
    }

    [MethodImpl(Compile.Hot)]
    private bool TryRuin(int rule, int seed, double threshold, ref Rng random)
    {
        Span<int> removed = stackalloc int[RouteStore<TMetric>.MostChanges];
        int count = work.Ruin(rule, seed, removed, ref random);
        work.Timer?.Lap(rule, 1);
        bool ejects = work.Ejection is not null && random.Chance(EjectionChance) && work.Admits(Workspace.Ejecting);
        var ejection = ejects ? work.Ejection : null;
        bool isAccepted = work.Insertion.TryInsertAll(removed[..count], seed, threshold, ref random, ejection);
        int inserting = ejects ? Workspace.Ejecting : Workspace.Inserting;
        work.Timer?.Lap(inserting, 1);
        activity = rule == Workspace.Removing ? inserting : rule;
        return isAccepted && Math.Abs(work.Plan.Change) > work.Negligible;
    }

    [MethodImpl(Compile.Hot)]
    private bool TrySwap(FullTailSwap<TMetric, TCost, TSegment> tails, int customer, double threshold, ref Rng random)
    {
        activity = Workspace.SwappingFullTails;
        work.Moves.Start(threshold, work.Negligible);
        bool isSwapped = tails.TryMove(customer, threshold, ref work.Moves, ref random);
        work.Timer?.Lap(activity, 1);
        return isSwapped && Math.Abs(work.Plan.Change) > work.Negligible;
    }

    [MethodImpl(Compile.Hot)]
    private bool TryTrade(int customer, double threshold, ref Rng random)
    {
        var plan = work.Plan;
        activity = Workspace.Trading;
        bool isTraded = work.Vehicles.TryTrade(plan.RouteOf[customer], random.Below(plan.Store.Slots));
        if (isTraded)
            work.Vehicles.Improve();
        work.Timer?.Lap(activity, 1);
        return isTraded && plan.Change <= threshold;
    }

    [MethodImpl(Compile.Hot)]
    private bool TryMove(int added, int customer, double threshold, ref Rng random)
    {
        var near = work.Plan.Network.Neighbours[customer];
        if (near.IsEmpty)
            return false;
        ref var moves = ref work.Moves;
        moves.Start(threshold, work.Negligible);
        activity = added == Workspace.NoneAdded ? random.Below(OperatorSet.LongRange) : Workspace.FirstAdded + added;
        if (!work.Admits(activity))
            return TryRuin(Workspace.Removing, customer, threshold, ref random);
        long priced = moves.Priced;
        var stop = work.Totals.Locate(customer);
        for (int tries = 0; tries < MoveTries; tries++)
        {
            int neighbour = near[random.Below(Math.Min(near.Length, MoveNeighbours))];
            if (work.Plan.RouteOf[neighbour] >= 0)
                work.Propose(activity, stop, work.Totals.Locate(neighbour), ref random);
        }

        if (moves.HasMove)
            moves.Apply();
        work.Timer?.Lap(activity, moves.Priced - priced);
        return moves.HasMove;
    }
}
