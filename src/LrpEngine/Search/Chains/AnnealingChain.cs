using System.Runtime.CompilerServices;

namespace LrpEngine.Search;

/// <summary>A state that a chain improves, and that remembers the best it has been.</summary>
internal interface IChainState
{
    /// <summary>Called between batches of steps, with the chain's progress from 0 to 1.</summary>
    void Review(double progress);
}

/// <summary>A state that can take a random step, and keep it or take it back.</summary>
internal interface IAnnealable : IChainState
{
    /// <summary>
    /// Takes a step, and tells whether it costs at most the acceptance <paramref name="threshold"/>. It may give up
    /// half way.
    /// </summary>
    bool TryStep(double threshold, ref Rng random);

    void Commit();

    void Undo();
}

/// <summary>Simulated annealing.</summary>
internal static class AnnealingChain
{
    // About 0.1 ms: often enough to stop on time, and seldom enough that the clock costs nothing.
    private const int Batch = 64;

    /// <summary>Draws what a step may cost before taking it, so that a hopeless step can stop early.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Run<TState>(ref TState state, Cooling cooling, ref Pace pace, ref Rng random)
        where TState : struct, IAnnealable
    {
        while (pace.TryNextBatch(Batch, out int steps))
        {
            state.Review(pace.Progress);
            double temperature = cooling.At(pace.Progress);
            for (int step = 0; step < steps; step++)
            {
                if (state.TryStep(temperature * random.NextExponential(), ref random))
                    state.Commit();
                else
                    state.Undo();
            }
        }
    }
}
