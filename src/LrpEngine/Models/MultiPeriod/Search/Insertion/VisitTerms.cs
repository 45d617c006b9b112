using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>What one depot offers one customer in one period.</summary>
internal struct VisitTerms
{
    /// <summary>The place with the shortest detour.</summary>
    public Place Nearest;

    /// <summary>The cheapest place for the largest delivery.</summary>
    public Place Roomy;

    /// <summary>The most that a visit might usefully bring.</summary>
    public double Largest;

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

    /// <summary>Makes a visit dearer, wherever it is.</summary>
    [MethodImpl(Compile.Inline)]
    public void AddSurcharge(double surcharge)
    {
        Nearest = Nearest with { Fixed = Nearest.Fixed + surcharge };
        Roomy = Roomy with { Fixed = Roomy.Fixed + surcharge };
        Alone += surcharge;
    }

    /// <summary>The cheapest place for a quantity.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly Place PlaceFor(double quantity, double overloadPrice)
    {
        var place = Nearest.CostOf(quantity, overloadPrice) <= Roomy.CostOf(quantity, overloadPrice) ? Nearest : Roomy;
        return Alone < place.CostOf(quantity, overloadPrice) ? Place.None : place;
    }
}
