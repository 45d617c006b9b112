using System.Runtime.CompilerServices;

namespace LrpEngine.Search;

/// <summary>A state that can search a sample of its moves for the best one that is not forbidden.</summary>
internal interface ITabuSearchable : IChainState
{
    /// <summary>The iterations that it spends in one neighbourhood.</summary>
    static abstract int Patience { get; }

    /// <summary>A move stays tabu for between so many iterations and three times as many.</summary>
    static abstract int ShortestTenure { get; }

    /// <summary>
    /// Finds the best move that is allowed at this iteration, better or worse. A forbidden one counts if it gives a new
    /// best.
    /// </summary>
    bool FindMove(int iteration, ref Rng random);

    /// <summary>Makes the move, and forbids taking it back before <paramref name="iteration"/>.</summary>
    void MakeMove(int iteration);

    /// <summary>Called when the chain has gone <see cref="Patience"/> iterations in one place.</summary>
    void MoveOn(ref Rng random);
}

/// <summary>Tabu search with a random tenure (Glover 1989).</summary>
internal static class TabuChain
{
    /// <summary>
    /// The end of a budget for both kinds, which it has to itself. On the best plan it finds a little that annealing
    /// missed, at once, and nothing more with more time.
    /// </summary>
    public const double Share = 0.005;

    /// <summary>
    /// In temperatures. A sample's best move can be very bad, and the damage would outlast the visit to its
    /// neighbourhood.
    /// </summary>
    public const double WorstRise = 2;

    [MethodImpl(Compile.Hot)]
    public static void Run<TState>(ref TState state, ref Pace pace, ref Rng random)
        where TState : struct, ITabuSearchable
    {
        int iteration = 0;
        while (pace.TryNextBatch(TState.Patience, out int steps))
        {
            state.Review(pace.Progress);
            state.MoveOn(ref random);
            for (int step = 0; step < steps; step++)
            {
                iteration++;
                if (state.FindMove(iteration, ref random))
                    state.MakeMove(iteration + TState.ShortestTenure + random.Below(2 * TState.ShortestTenure));
            }
        }
    }
}
