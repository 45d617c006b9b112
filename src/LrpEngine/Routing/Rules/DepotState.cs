using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Rules;

/// <summary>A depot as one chain sees it.</summary>
internal record struct DepotState
{
    public double Load;
    public double Capacity;
    public double OpeningCost;
    public Penalty Penalty;
    public int Routes;
    public int MaxRoutes;

    public readonly bool IsOverloaded => Load > Capacity && Routes > 0;

    public readonly bool MayAddRoute => Routes < MaxRoutes;

    /// <summary>How the opening cost changes with one route more, or one fewer.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly double Opening(int routes)
    {
        if (Routes == 0)
            return OpeningCost;
        return Routes + routes == 0 ? -OpeningCost : 0;
    }

    /// <summary>How the penalty changes with a further load, which may be negative.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly double Surcharge(double load) =>
        Penalty.Weight * (double.MaxNative(Load + load - Capacity, 0) - double.MaxNative(Load - Capacity, 0));

    /// <summary>What a greedy choice charges for a further demand.</summary>
    /// <param name="shadowShare">
    /// The part of the penalty weight that is charged as a shadow price, even if the demand fits.
    /// </param>
    [MethodImpl(Compile.Inline)]
    public readonly double PriceOf(double demand, double shadowShare) =>
        Penalty.Weight * (shadowShare * demand + (1 - shadowShare) * Penalty.Overflow(Load, demand, Capacity));
}
