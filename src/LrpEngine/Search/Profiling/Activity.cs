using System.Diagnostics;

namespace LrpEngine.Search;

/// <summary>The running sums of a <see cref="ProfileEntry"/>. Times are in a <see cref="Stopwatch"/>'s ticks.</summary>
internal struct Activity
{
    public long Evaluations;
    public long Ticks;
    public long CompilationTicks;
    public long Accepted;
    public long NewBests;
    public double Gain;
    public double FeasibleChange;
    public double InfeasibleChange;
    public long Repairs;

    /// <summary>Whether a chain has drawn it. What only follows or screens a move is never drawn.</summary>
    public bool WasDrawn;

    public void Add(in Activity other)
    {
        Evaluations += other.Evaluations;
        Ticks += other.Ticks;
        CompilationTicks += other.CompilationTicks;
        Accepted += other.Accepted;
        NewBests += other.NewBests;
        Gain += other.Gain;
        FeasibleChange += other.FeasibleChange;
        InfeasibleChange += other.InfeasibleChange;
        Repairs += other.Repairs;
        WasDrawn |= other.WasDrawn;
    }

    /// <param name="before">The best cost until now; infinite if no plan was feasible.</param>
    public void AddNewBest(double before, double cost)
    {
        NewBests++;
        if (double.IsFinite(before))
            Gain += before - cost;
    }

    public readonly ProfileEntry ToEntry(string name) =>
        new()
        {
            Name = name,
            Evaluations = Evaluations,
            Time = Stopwatch.GetElapsedTime(0, Ticks),
            CompilationTime = Stopwatch.GetElapsedTime(0, CompilationTicks),
            Accepted = Accepted,
            NewBests = NewBests,
            Gain = Gain,
            FeasibleChange = FeasibleChange,
            InfeasibleChange = InfeasibleChange,
            Repairs = Repairs,
        };
}
