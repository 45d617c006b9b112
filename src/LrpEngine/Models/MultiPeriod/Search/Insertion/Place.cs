using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>A place for a visit on a route.</summary>
/// <param name="Fixed">What the visit costs, whatever it brings.</param>
/// <param name="Room">What it can bring without overloading the route.</param>
internal readonly record struct Place(double Fixed, double Room, int Slot, int Leg)
{
    public const int NewRoute = -1;

    /// <summary>The cost of what cannot be done. It is finite, so that sums and differences stay numbers.</summary>
    public const double Never = 1e200;

    public static Place None
    {
        [MethodImpl(Compile.Inline)]
        get => new(Never, 0, NewRoute, 0);
    }

    [MethodImpl(Compile.Inline)]
    public double CostOf(double quantity, double overloadPrice) =>
        Fixed + overloadPrice * double.MaxNative(quantity - Room, 0);
}
