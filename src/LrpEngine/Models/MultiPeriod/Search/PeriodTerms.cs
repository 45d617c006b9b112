using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>A place for a visit on a route.</summary>
/// <param name="Fixed">What the visit costs, whatever it brings.</param>
/// <param name="Room">What it can bring without overloading the route.</param>
internal readonly record struct Place(double Fixed, double Room, int Slot, int Leg)
{
    public const int NewRoute = -1;
    public const double Never = 1e200;

    public static Place None => new(Never, 0, NewRoute, 0);

    [MethodImpl(Compile.Inline)]
    public double CostOf(double quantity, double overloadPrice) =>
        Fixed + overloadPrice * double.MaxNative(quantity - Room, 0);
}

/// <summary>What one depot offers one customer in one period.</summary>
internal struct PeriodTerms
{
    /// <summary>The shortest detour, and the cheapest for a large delivery.</summary>
    public Place Nearest;
    public Place Roomy;

    /// <summary>The cost of a route of its own.</summary>
    public double Alone;

    /// <summary>What a unit adds to the holding costs of the customer and the depot together.</summary>
    public double PerUnit;

    /// <summary>What the depot can still ship in the period.</summary>
    public double DepotRoom;

    /// <summary>The customer's levels between which a producing depot neither overflows nor runs short.</summary>
    public double LeastLevel;
    public double MostLevel;

    public readonly double LeastFixed => double.MinNative(Nearest.Fixed, Alone);

    /// <summary>The cheapest place for a quantity.</summary>
    public readonly Place PlaceFor(double quantity, double overloadPrice)
    {
        var place = Nearest.CostOf(quantity, overloadPrice) <= Roomy.CostOf(quantity, overloadPrice) ? Nearest : Roomy;
        return Alone < place.CostOf(quantity, overloadPrice) ? Place.None : place;
    }
}
