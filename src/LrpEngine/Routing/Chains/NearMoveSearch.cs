using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Moves.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Routing.Chains;

/// <summary>
/// The tabu chain's step: every operator between a few customers of one neighbourhood and their nearest neighbours
/// (granular tabu search, Toth and Vigo 2003). The two customers that a move joins become tabu.
/// </summary>
internal struct NearMoveSearch<TMetric, TCost, TSegment>(Workspace<TMetric, TCost, TSegment> work, int[] tabuUntil)
    : ITabuSearchable
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    // A step samples customers within reach of the centre, and pairs each with its nearest partners.
    private const int Sampled = 4;
    private const int Reach = 20;
    private const int Partners = 6;

    private int centre;

    // The two customers and the operator of the best move so far.
    private int mover;
    private int partner;
    private int chosen;

    public readonly void Review(double progress) => work.Review(progress);

    public void MoveOn(ref Rng random) => centre = work.DrawCustomer(ref random);

    [MethodImpl(Compile.Hot)]
    public bool FindMove(int iteration, ref Rng random)
    {
        var plan = work.Plan;
        ref var moves = ref work.Moves;
        moves.Start(TabuChain.WorstRise * work.Temperature, work.Negligible);
        var area = plan.Network.Neighbours[centre];
        for (int i = 0; i < Sampled; i++)
        {
            int customer = random.Around(centre, area, Reach);
            if (plan.RouteOf[customer] < 0)
                continue;
            var stop = work.Totals.Locate(customer);
            var near = plan.Network.Neighbours[customer];
            foreach (int neighbour in near[..Math.Min(near.Length, Partners)])
            {
                if (plan.RouteOf[neighbour] < 0)
                    continue;
                bool isTabu = tabuUntil[customer] > iteration || tabuUntil[neighbour] > iteration;
                moves.Ceiling = isTabu ? work.AspirationLevel : double.PositiveInfinity;
                TryOperators(customer, stop, neighbour, ref random);
            }
        }
        moves.Ceiling = double.PositiveInfinity;
        return moves.HasMove;
    }

    [MethodImpl(Compile.Hot)]
    public readonly void MakeMove(int iteration)
    {
        work.Moves.Apply();
        work.Timer?.Accept(chosen, work.Plan.Change);
        work.Commit();
        tabuUntil[mover] = iteration;
        tabuUntil[partner] = iteration;
        work.Timer?.Lap(Workspace.Settling, 1);
    }

    [MethodImpl(Compile.Inline)]
    private void TryOperators(int customer, Stop stop, int neighbour, ref Rng random)
    {
        ref var moves = ref work.Moves;
        var other = work.Totals.Locate(neighbour);
        for (int i = 0; i < OperatorSet.Count + work.Added.Length; i++)
        {
            int number = i < OperatorSet.Count ? i : Workspace.FirstAdded + i - OperatorSet.Count;
            double before = moves.Change;
            long priced = moves.Priced;
            work.Propose(number, stop, other, ref random);
            if (moves.Change < before)
            {
                mover = customer;
                partner = neighbour;
                chosen = number;
            }
            work.Timer?.Lap(number, moves.Priced - priced);
        }
    }
}
