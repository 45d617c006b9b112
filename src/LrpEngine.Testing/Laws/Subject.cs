namespace LrpEngine.Testing.Laws;

/// <summary>A state as the laws see it.</summary>
/// <param name="Picture">Two states with one picture are the same.</param>
/// <param name="Price">Its cost and penalties, from nothing; null if a missing road leaves that open.</param>
/// <param name="Scale">The size of the sums behind the price, which their rounding errors grow with.</param>
internal sealed record Reading(string Picture, double? Price, double Scale);

/// <summary>One operator at work on one plan, of any model.</summary>
internal abstract class Subject
{
    // What rounding may change a sum by: a part of its size, and a little even at 0.
    private const double RelativeTolerance = 1e-9;
    private const double AbsoluteTolerance = 1e-12;

    // So many steps may not raise the cost at all, so that some give up half way. The others get any rise.
    private const double StrictChance = 0.3;
    private const double AnyRise = 1e20;

    /// <summary>
    /// Makes a random move as an open transaction, and returns the change that it promises; null if it must be undone.
    /// </summary>
    public abstract double? TryMove(ref Rng random);

    public abstract void Commit();

    public abstract void Undo();

    /// <summary>Between steps: lets the penalties move, or another operator stir the plan.</summary>
    /// <returns>Whether the state may have changed.</returns>
    public virtual bool Perturb(int step, ref Rng random) => false;

    /// <summary>Prices the committed state from nothing, and holds what the chain has cached against it.</summary>
    /// <exception cref="LawBrokenException">The state is not sound.</exception>
    public abstract Reading Read();

    public abstract Plan ToPlan();

    public static void Require(bool holds, Law law, string fault)
    {
        if (!holds)
            throw new LawBrokenException(law, fault);
    }

    public static void RequireClose(double truth, double claimed, double scale, Law law, string what)
    {
        double tolerance = RelativeTolerance * Math.Max(scale, Math.Abs(truth)) + AbsoluteTolerance;
        bool isClose = Math.Abs(truth - claimed) <= tolerance;
        if (!isClose)
            throw new LawBrokenException(law, $"{what} is {truth}, but the chain has {claimed}");
    }

    protected static double DrawThreshold(ref Rng random) => random.Chance(StrictChance) ? 0 : AnyRise;
}
