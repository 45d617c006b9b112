using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Search;

/// <summary>
/// A workspace whose operators each make a whole move at random, which is then committed or undone. Both chains use
/// them.
/// </summary>
/// <param name="settings">For the profile and the added operators; null for neither.</param>
/// <param name="activities">What the profile calls its own. The last is charged with commits and undos.</param>
/// <param name="customers">How many there are in the whole problem.</param>
internal abstract class MoveWorkspace(
    SearchSettings? settings,
    string[] activities,
    double step,
    NeighbourLists neighbours,
    int customers
) : ChainWorkspace(NewTimer(settings, activities), step, late: 0.8)
{
    /// <summary>The activity of the first added operator.</summary>
    public readonly int FirstAdded = activities.Length;

    private readonly int settling = activities.Length - 1;
    private readonly int[] tabuUntil = new int[customers];
    private readonly AddedShares addedShares = new(settings?.Operators ?? []);

    public NeighbourLists Neighbours => neighbours;

    /// <summary>What the open transaction adds to cost and penalties.</summary>
    public abstract double Change { get; }

    /// <summary>Null unless the settings add operators.</summary>
    protected IAddedSteps? Added { get; init; }

    [MethodImpl(Compile.Inline)]
    public int DrawOperator(ref Rng random)
    {
        int added = addedShares.Draw(ref random);
        return added == AddedShares.None ? DrawOwnOperator(ref random) : FirstAdded + added;
    }

    public abstract int DrawCustomer(ref Rng random);

    /// <summary>Whether a customer is of this unit's region.</summary>
    public abstract bool IsMember(int customer);

    /// <summary>Makes a move around a customer, as an open transaction. False if it must be undone.</summary>
    [MethodImpl(Compile.Inline)]
    public bool TryMove(int activity, int customer, double threshold, ref Rng random) =>
        activity < FirstAdded
            ? TryOwnMove(activity, customer, threshold, ref random)
            : Added!.TryMove(activity, customer, threshold, ref random);

    /// <summary>Ends the move of an added operator, if it has edited the plan. False if it must be undone.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryCompleteAdded(bool isEdited, int activity, int customer, double threshold, ref Rng random)
    {
        // Of the work that follows, the operator is charged with what has no activity of its own.
        Timer?.Lap(activity, 0);
        bool isMade = isEdited && TryComplete(activity, customer, threshold, ref random);
        Timer?.Lap(activity, 0);
        return isMade;
    }

    /// <summary>The others share the steps of an operator that is left out. Every model has several.</summary>
    [MethodImpl(Compile.Inline)]
    public int DrawAdmitted(ref Rng random)
    {
        int activity = DrawOperator(ref random);
        while (!Admits(activity))
            activity = DrawOperator(ref random);
        return activity;
    }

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

    protected abstract int DrawOwnOperator(ref Rng random);

    /// <inheritdoc cref="TryMove"/>
    protected abstract bool TryOwnMove(int activity, int customer, double threshold, ref Rng random);

    /// <summary>
    /// Does what the model does after any operator's edits, and tells whether the whole is a change that costs at most
    /// the threshold.
    /// </summary>
    protected abstract bool TryComplete(int activity, int customer, double threshold, ref Rng random);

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

    private static OperatorTimer? NewTimer(SearchSettings? settings, string[] activities) =>
        settings?.Profile?.NewTimer([.. activities, .. settings.Operators.Select(added => added.Name)]);

    /// <summary>The annealing chain's step: a random operator at a random customer.</summary>
    private struct RandomMoves(MoveWorkspace work) : IAnnealable
    {
        private int activity;

        public readonly void Review(double progress) => work.Review(progress);

        [MethodImpl(Compile.Inline)]
        public bool TryStep(double threshold, ref Rng random)
        {
            activity = work.DrawAdmitted(ref random);
            int customer = work.DrawCustomer(ref random);
            return work.TryMove(activity, customer, threshold, ref random);
        }

        public readonly void Commit() => work.Commit(activity);

        public readonly void Undo() => work.Undo();
    }
}
