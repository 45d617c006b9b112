using System.Runtime.CompilerServices;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>A route's vehicle and totals. A slot without a vehicle is no route.</summary>
internal struct RouteSummary
{
    public VehicleKind? Vehicle;
    public int Kind;
    public int Home;

    /// <summary>The visits between the start and the return.</summary>
    public int Count;

    /// <summary>Those of them at a site with stock.</summary>
    public int Sources;

    public double Length;
    public double Duration;
    public double Cost;

    /// <summary>The most that is ever on board.</summary>
    public double Weight;
    public double Volume;

    /// <summary>The time spent waiting, which a change may use.</summary>
    public double Waits;

    public bool IsLate;

    public readonly bool IsOverloaded => Vehicle is not null && !Fits(Vehicle);

    [MethodImpl(Compile.Inline)]
    public readonly bool Fits(VehicleKind kind) => kind.Holds(Weight, Volume);

    /// <summary>The most time that the route could take on with a vehicle.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly double SlackWith(VehicleKind kind) => kind.LongestDay - Duration + Waits;
}
