using System.Runtime.CompilerServices;

namespace LrpEngine.Search;

/// <summary>
/// One thread's memory for running work units, of any model. It runs the chain, and has its best state recorded.
/// </summary>
/// <param name="step">What a leg between near customers costs.</param>
/// <param name="late">A continued unit returns the best of its states after this much of its effort.</param>
internal abstract class ChainWorkspace(OperatorTimer? timer, double step, double late)
{
    // In steps' costs. Changes below it are rounding, or a step that put everything back.
    private const double NegligibleChange = 1e-7;

    // The part of its effort that a chain has to come to a feasible state, before it is late.
    private const double InsistingShare = 0.1;

    public readonly OperatorTimer? Timer = timer;
    public readonly double Negligible = NegligibleChange * step;

    private ChainUnit? unit;
    private Cooling cooling;

    // What a feasible state must cost less than to be recorded.
    private double costToBeat;

    private int recordPause;
    private int pauseLeft;
    private bool isEarly;
    private bool hasRecord;
    private bool wasFeasibleLate;

    /// <summary>The change in cost below which even a tabu move is allowed, as it would give a new best.</summary>
    public double AspirationLevel => Math.Min(costToBeat - Cost, 0);

    /// <summary>The temperature at the last review, in money.</summary>
    public double Temperature { get; private set; }

    /// <summary>Of the committed state, without penalties.</summary>
    public abstract double Cost { get; }

    public abstract bool IsFeasible { get; }

    /// <summary>The most steps between two looks at the clock.</summary>
    protected virtual int LargestBatch => int.MaxValue;

    /// <summary>The part of its effort that the chain had used at the last review.</summary>
    protected double Progress { get; private set; }

    /// <summary>
    /// Whether the chain nears its end without a feasible state. Each of many full depots is overloaded now and then,
    /// so they would seldom all hold by chance, and the chain's work would be lost.
    /// </summary>
    protected bool Insists => Progress >= late - InsistingShare && !wasFeasibleLate;

    /// <summary>
    /// Runs the chain of the unit that is loaded, and returns the steps that it took. It allocates nothing.
    /// </summary>
    public long Run(Budget budget)
    {
        if (unit is null)
            return 0;
        Timer?.BeginChain(Cost, IsFeasible, Negligible);
        var random = new Rng(unit.Seed);
        var pace = new Pace(unit.Effort, budget, LargestBatch);
        if (unit.IsTabu)
            RunTabu(ref pace, ref random);
        else
            Anneal(cooling, ref pace, ref random);
        Timer?.EndChain();
        return pace.Steps;
    }

    /// <summary>To be asked of each operator that is drawn. It is false for one that an ablation leaves out.</summary>
    [MethodImpl(Compile.Inline)]
    public bool Admits(int activity) => Timer is null || Timer.Admits(activity);

    /// <summary>Between batches of steps: adapts the penalties, and lets a continued unit forget its start.</summary>
    [MethodImpl(Compile.Hot)]
    public void Review(double progress)
    {
        Progress = progress;
        Temperature = cooling.At(progress);
        Timer?.Sample(Temperature);
        wasFeasibleLate |= progress >= late && IsFeasible;
        AdaptPenalties();
        if (!isEarly || progress < late)
            return;
        isEarly = false;
        costToBeat = double.PositiveInfinity;
        RecordIfBest(Cost, IsFeasible);
    }

    /// <summary>Ends the loading of a unit.</summary>
    /// <param name="unitStep">The unit of its temperatures.</param>
    /// <param name="pause">The commits to wait after a record, for a state that is slow to record.</param>
    protected void Begin(ChainUnit loaded, double unitStep, bool isEmpty, int pause = 0)
    {
        unit = isEmpty ? null : loaded;
        cooling = loaded.Cooling.Times(unitStep);
        costToBeat = double.PositiveInfinity;
        isEarly = false;
        hasRecord = false;
        wasFeasibleLate = false;
        pauseLeft = 0;
        recordPause = pause;
        RecordIfBest(Cost, IsFeasible);
        isEarly = loaded.IsContinued;
    }

    /// <summary>Makes sure that there is a record: of the best feasible state, or else of the last one.</summary>
    protected void End()
    {
        pauseLeft = 0;
        RecordIfBest(Cost, IsFeasible);
        if (!hasRecord)
            Record();
    }

    /// <summary>To be called after each commit.</summary>
    [MethodImpl(Compile.Inline)]
    protected void RecordIfBest(double cost, bool isFeasible)
    {
        if (pauseLeft > 0)
            pauseLeft--;
        if (!(cost < costToBeat) || !isFeasible || isEarly || pauseLeft > 0)
            return;
        Record();
        costToBeat = cost - Negligible;
        pauseLeft = recordPause;
        hasRecord = true;
    }

    /// <summary>Copies the committed state.</summary>
    protected abstract void Record();

    protected abstract void AdaptPenalties();

    protected abstract void Anneal(Cooling inMoney, ref Pace pace, ref Rng random);

    protected abstract void RunTabu(ref Pace pace, ref Rng random);
}
