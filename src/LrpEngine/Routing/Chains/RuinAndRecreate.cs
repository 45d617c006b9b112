using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Moves.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Routing.Chains;

/// <summary>
/// The annealing chain's step: mostly strings removed and inserted again, now and then a move of whole stretches.
/// </summary>
internal struct RuinAndRecreate<TMetric, TCost>(Workspace<TMetric, TCost> work) : IAnnealable
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
{
    // Such a step tries one operator between a customer and a few of its nearest neighbours. It pays on long routes,
    // and costs little.
    private const double MoveChance = 0.12;
    private const int MoveNeighbours = 12;
    private const int MoveTries = 3;

    // The operator that made the open transaction, for the profile.
    private int activity;

    public readonly void Review(double progress) => work.Review(progress);

    [MethodImpl(Compile.Hot)]
    public bool TryStep(double threshold, ref Rng random)
    {
        int seed = work.DrawCustomer(ref random);
        int added = work.DrawAdded(ref random);
        if (added < 0 ? random.Chance(MoveChance) : !work.Added[added].IsRuin)
            return TryMove(added, seed, threshold, ref random);

        Span<int> removed = stackalloc int[RouteStore<TMetric>.MostChanges];
        int rule = added < 0 ? Workspace.Removing : Workspace.FirstAdded + added;
        int count = work.Ruin(rule, seed, removed, ref random);
        work.Timer?.Lap(rule, 1);
        bool affordable = work.Insertion.TryInsertAll(removed[..count], seed, threshold, ref random);
        work.Timer?.Lap(Workspace.Inserting, 1);
        activity = added < 0 ? Workspace.Inserting : rule;
        return affordable && Math.Abs(work.Plan.Change) > work.Negligible;
    }

    [MethodImpl(Compile.Inline)]
    public readonly void Commit()
    {
        work.Timer?.Accept(activity, work.Plan.Change);
        work.Commit();
        work.Timer?.Lap(Workspace.Settling, 1);
    }

    [MethodImpl(Compile.Inline)]
    public readonly void Undo()
    {
        work.Plan.Undo();
        work.Timer?.Lap(Workspace.Settling, 1);
    }

    [MethodImpl(Compile.Hot)]
    private bool TryMove(int added, int customer, double threshold, ref Rng random)
    {
        var near = work.Plan.Network.Neighbours[customer];
        if (near.IsEmpty)
            return false;
        ref var moves = ref work.Moves;
        moves.Start(threshold, work.Negligible);
        activity = added < 0 ? random.Below(OperatorSet.LongRange) : Workspace.FirstAdded + added;
        long priced = moves.Priced;
        var stop = work.Totals.Locate(customer);
        for (int tries = 0; tries < MoveTries; tries++)
        {
            int neighbour = near[random.Below(Math.Min(near.Length, MoveNeighbours))];
            if (work.Plan.RouteOf[neighbour] >= 0)
                work.Propose(activity, stop, work.Totals.Locate(neighbour), ref random);
        }
        if (moves.HasMove)
            work.ApplyMove();
        work.Timer?.Lap(activity, moves.Priced - priced);
        return moves.HasMove;
    }
}
