using System.Runtime.CompilerServices;

namespace LrpEngine.Search;

/// <summary>
/// The tabu chain's step: it makes and undoes a few moves in one neighbourhood, and plays the best again from its
/// random numbers. The customer that a move was made at becomes tabu.
/// </summary>
internal struct SampledMoves(MoveWorkspace work, int[] tabuUntil) : ITabuSearchable
{
    // A step samples so many moves, at customers within reach of the centre.
    private const int Sampled = 4;
    private const int Reach = 24;

    private int centre;
    private Move chosen;

    public static int Patience => 16;

    /// <summary>About as long as the chain stays in one place.</summary>
    public static int ShortestTenure => 5;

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
            int customer = random.Around(centre, area, Reach);
            if (!work.IsMember(customer))
                continue;

            // A tabu move counts only if it gives a new best.
            double threshold = tabuUntil[customer] > iteration ? Math.Min(least, work.AspirationLevel) : least;
            int activity = work.DrawAdmitted(ref random);
            var move = new Move(activity, customer, threshold, random);
            if (work.TryMove(activity, customer, threshold, ref random))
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
        var random = chosen.Random;
        if (work.TryMove(chosen.Activity, chosen.Customer, chosen.Threshold, ref random))
            work.Commit(chosen.Activity);
        else
            work.Undo();
        tabuUntil[chosen.Customer] = iteration;
    }

    /// <param name="Random">The generator as it was before the move.</param>
    private readonly record struct Move(int Activity, int Customer, double Threshold, Rng Random);
}
