using System.Runtime.CompilerServices;

namespace LrpEngine.Search;

/// <summary>
/// Follows one chain's cost without penalties, and books each change to the operator that made it. The penalties swing
/// by far more than a plan costs, so they only decide what counts as a repair.
/// </summary>
/// <param name="negligible">Changes in cost below it are rounding.</param>
internal struct GainLedger(double firstCost, bool startsFeasible, double negligible)
{
    private double lastCost = firstCost;
    private double bestCost = startsFeasible ? firstCost : double.PositiveInfinity;

    public bool IsFeasible { get; private set; } = startsFeasible;

    /// <summary>Books a move that has led to a plan of this cost.</summary>
    [MethodImpl(Compile.Inline)]
    public void Book(ref Activity mover, double penalisedChange, double cost, bool isFeasible)
    {
        double change = cost - lastCost;
        mover.Accepted++;
        if (IsFeasible && isFeasible)
            mover.FeasibleChange += change;
        else
            mover.InfeasibleChange += change;

        bool lowersPenalties = isFeasible || penalisedChange - change < -negligible;
        if (!IsFeasible && lowersPenalties)
            mover.Repairs++;
        if (isFeasible && cost < bestCost - negligible)
        {
            mover.AddNewBest(bestCost, cost);
            bestCost = cost;
        }

        lastCost = cost;
        IsFeasible = isFeasible;
    }
}
