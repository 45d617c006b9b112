using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Moves.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Routing.Chains;

/// <summary>
/// The tabu chain's step: the best move between the customers of one neighbourhood and the routes near them (granular
/// tabu search, Toth and Vigo 2003). The legs that it cuts become tabu.
/// </summary>
internal struct NearMoveSearch<TMetric, TCost, TSegment>(Workspace<TMetric, TCost, TSegment> work, ArcMemory memory)
    : ITabuSearchable,
        IScreenedMoves
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    // A step samples customers within reach of the centre, and tries each on the routes of its nearest partners.
    private const int Sampled = 2;
    private const int Reach = 40;
    private const int Partners = 16;

    // An added operator has no screen, and is priced with so many of them.
    private const int AddedPartners = 6;

    private int centre;

    // The operator of the best move so far.
    private int chosen;

    // For added operators.
    private Rng drawn;

    public static int Patience => 8;

    /// <summary>A leg stays tabu until the chain has been back to its neighbourhood a few times.</summary>
    public static int ShortestTenure => 50;

    public readonly double Threshold => work.Moves.Change;

    public readonly void Review(double progress) => work.Review(progress);

    public void MoveOn(ref Rng random) => centre = work.DrawCustomer(ref random);

    [MethodImpl(Compile.Hot)]
    public bool FindMove(int iteration, ref Rng random)
    {
        memory.Iteration = iteration;
        memory.AspirationLevel = work.IsFeasible ? work.AspirationLevel : double.NegativeInfinity;
        drawn = new(random.NextBits());
        work.Moves.Start(TabuChain.WorstRise * work.Temperature, work.Negligible);
        var area = work.Plan.Network.Neighbours[centre];
        for (int i = 0; i < Sampled; i++)
        {
            int customer = random.Around(centre, area, Reach);
            if (work.Plan.RouteOf[customer] >= 0)
                TryCustomer(customer, triesAll: i == 0, ref random);
        }

        return work.Moves.HasMove;
    }

    [MethodImpl(Compile.Hot)]
    public readonly void MakeMove(int iteration)
    {
        work.Moves.Forbid(iteration);
        work.Moves.Apply();
        work.Timer?.Accept(chosen, work.Plan.Change);
        work.Commit();
        work.Timer?.Committed(Workspace.Settling, work.Cost, work.IsFeasible);
    }

    [MethodImpl(Compile.Hot)]
    public void Try(int number, Stop a, Stop b)
    {
        if (!work.Admits(number))
            return;
        ref var moves = ref work.Moves;
        work.Timer?.Lap(Workspace.Screening, 0);
        double before = moves.Change;
        long priced = moves.Priced;
        work.Propose(number, a, b, ref drawn);
        if (moves.Change < before)
            chosen = number;
        work.Timer?.Lap(number, moves.Priced - priced);
    }

    /// <param name="triesAll">Whether it also gets the built-in operators that have no screen.</param>
    [MethodImpl(Compile.Hot)]
    private void TryCustomer(int customer, bool triesAll, ref Rng random)
    {
        var plan = work.Plan;
        var stop = work.Totals.Locate(customer);
        var near = plan.Network.Neighbours[customer];
        near = near[..Math.Min(near.Length, Partners)];
        Sweep(stop, stop);

        // A bit for each slot, modulo 64. Two near routes seldom share one.
        ulong swept = 1UL << stop.Route;
        foreach (int neighbour in near)
        {
            int slot = plan.RouteOf[neighbour];
            if (slot < 0 || (swept >> slot & 1) == 1)
                continue;
            swept |= 1UL << slot;
            Sweep(stop, work.Totals.Locate(neighbour));
        }

        if (triesAll && !near.IsEmpty)
            TryUnscreened(stop, near[random.Below(near.Length)]);
        if (work.Added.Length > 0)
            TryAdded(stop, near[..Math.Min(near.Length, AddedPartners)]);
    }

    [MethodImpl(Compile.Inline)]
    private void TryUnscreened(Stop stop, int partner)
    {
        if (work.Plan.RouteOf[partner] < 0)
            return;
        Try(OperatorSet.MoveDepot, stop, work.Totals.Locate(partner));
        Try(OperatorSet.SplitRoute, stop, stop.At(stop.Position + 1));
    }

    [MethodImpl(Compile.Hot)]
    private void TryAdded(Stop stop, ReadOnlySpan<int> partners)
    {
        foreach (int partner in partners)
        {
            for (int added = 0; added < work.Added.Length && work.Plan.RouteOf[partner] >= 0; added++)
                Try(Workspace.FirstAdded + added, stop, work.Totals.Locate(partner));
        }
    }

    [MethodImpl(Compile.Inline)]
    private void Sweep(Stop customer, Stop route)
    {
        work.Screen.Sweep(customer, route, ref this);
        work.Timer?.Lap(Workspace.Screening, (route.RouteSize + 1) * MoveScreen<TMetric, TCost, TSegment>.MovesPerLeg);
    }
}
