using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Search;

/// <summary>
/// A workspace whose operators each make a whole move at random, which is then committed or undone. Both chains use
/// them.
/// </summary>
/// <param name="customers">How many there are in the whole problem.</param>
/// <param name="settling">The activity that the profile charges commits and undos to.</param>
internal abstract class MoveWorkspace(
    OperatorTimer? timer,
    double step,
    NeighbourLists neighbours,
    int customers,
    int settling
) : ChainWorkspace(timer, step, late: 0.8)
{
    private readonly int[] tabuUntil = new int[customers];

    public NeighbourLists Neighbours => neighbours;

    /// <summary>What the open transaction adds to cost and penalties.</summary>
    public abstract double Change { get; }

    public abstract int DrawOperator(ref Rng random);

    public abstract int DrawCustomer(ref Rng random);

    /// <summary>Whether a customer is of this unit's region.</summary>
    public abstract bool IsMember(int customer);

    /// <summary>Makes a move around a customer, as an open transaction. False if it must be undone.</summary>
    public abstract bool TryMove(int activity, int customer, double threshold, ref Rng random);

    [MethodImpl(Compile.Hot)]
    public void Commit(int activity)
    {
        Timer?.Accept(activity, Change);
        CommitPlan();
        RecordIfBest(Cost, IsFeasible);
        Timer?.Committed(settling, Cost, IsFeasible);
    }

    [MethodImpl(Compile.Inline)]
    public void Undo()
    {
        UndoPlan();
        Timer?.Lap(settling, 1);
    }

    protected abstract void CommitPlan();

    protected abstract void UndoPlan();

    protected override void Anneal(Cooling inMoney, ref Pace pace, ref Rng random)
    {
        var state = new RandomMoves(this);
        AnnealingChain.Run(ref state, inMoney, ref pace, ref random);
    }

    protected override void RunTabu(ref Pace pace, ref Rng random)
    {
        Array.Clear(tabuUntil);
        var state = new SampledMoves(this, tabuUntil);
        TabuChain.Run(ref state, ref pace, ref random);
    }

    /// <summary>The annealing chain's step: a random operator at a random customer.</summary>
    private struct RandomMoves(MoveWorkspace work) : IAnnealable
    {
        private int activity;

        public readonly void Review(double progress) => work.Review(progress);

        [MethodImpl(Compile.Inline)]
        public bool TryStep(double threshold, ref Rng random)
        {
            activity = work.DrawOperator(ref random);
            int customer = work.DrawCustomer(ref random);
            return work.TryMove(activity, customer, threshold, ref random);
        }

        public readonly void Commit() => work.Commit(activity);

        public readonly void Undo() => work.Undo();
    }
}
