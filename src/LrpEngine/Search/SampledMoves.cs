using System.Runtime.CompilerServices;

namespace LrpEngine.Search;

/// <summary>
/// The tabu chain's step: it makes and undoes a few moves in one neighbourhood, and plays the best again from its
/// random numbers. The customer that a move was made at becomes tabu.
/// </summary>
internal struct SampledMoves(MoveWorkspace work, int[] tabuUntil) : ITabuSearchable
{
    private const int Sampled = 4;
    private const int Reach = 24;

    private int centre;
    private (int Activity, int Customer, double Allowance, Rng Random) chosen;

    public readonly void Review(double progress) => work.Review(progress);

    public void MoveOn(ref Rng random) => centre = work.DrawCustomer(ref random);

    [MethodImpl(Compile.Hot)]
    public bool FindMove(int iteration, ref Rng random)
    {
        var area = work.Neighbours[centre];
        double least = TabuChain.WorstRise * work.Temperature;
        bool found = false;
        for (int i = 0; i < Sampled; i++)
        {
            int pick = random.Below(Math.Min(area.Length, Reach) + 1);
            int customer = pick == 0 ? centre : area[pick - 1];
            if (!work.IsMember(customer))
                continue;
            double threshold =
                tabuUntil[customer] > iteration ? Math.Min(least, Math.Min(work.Bar - work.Cost, 0)) : least;
            var move = (Activity: work.DrawOperator(ref random), customer, threshold, random);
            if (work.TryMove(move.Activity, customer, threshold, ref random))
            {
                least = work.Change;
                chosen = move;
                found = true;
            }
            work.Undo();
        }
        return found;
    }

    [MethodImpl(Compile.Hot)]
    public void MakeMove(int iteration)
    {
        if (work.TryMove(chosen.Activity, chosen.Customer, chosen.Allowance, ref chosen.Random))
            work.Commit(chosen.Activity);
        else
            work.Undo();
        tabuUntil[chosen.Customer] = iteration;
    }
}
