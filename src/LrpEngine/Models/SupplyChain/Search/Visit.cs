using System.Runtime.CompilerServices;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>An amount of goods, by the three measures that take time and room.</summary>
internal record struct Cargo(double Units, double Weight, double Volume)
{
    [MethodImpl(Compile.Inline)]
    public static Cargo Of(in Demand demand, double quantity) =>
        new(quantity, quantity * demand.Weight, quantity * demand.Volume);

    [MethodImpl(Compile.Inline)]
    public static Cargo operator +(Cargo a, Cargo b) =>
        new(a.Units + b.Units, a.Weight + b.Weight, a.Volume + b.Volume);
}

/// <summary>A stop in exact figures. Visit 0 is the loading at the base, and the last is the return to it.</summary>
internal struct Visit
{
    public int Site;

    /// <summary>The first of the lots that are unloaded here.</summary>
    public int Lots;

    /// <summary>Of the leg to the next visit.</summary>
    public double Length;
    public double Travel;

    public Cargo Unloaded;

    /// <summary>Units.</summary>
    public double Loaded;

    /// <summary>On board when the vehicle leaves.</summary>
    public double Weight;
    public double Volume;

    /// <summary>
    /// When service starts, how long it lasts, and the latest start that keeps every hard limit from here on.
    /// </summary>
    public double Start;
    public double Dwell;
    public double Due;

    public readonly bool IsIdle => Lots == LotPool.None && Loaded == 0;
}

/// <summary>A route's vehicle and totals. A slot without a vehicle is no route.</summary>
internal struct Rota
{
    public VehicleKind? Vehicle;
    public int Kind;
    public int Home;

    /// <summary>The visits between the start and the return, and those of them at a site with stock.</summary>
    public int Count;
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
    public readonly bool Fits(VehicleKind kind) =>
        Weight <= kind.Weight * SupplyNetwork.Leeway && Volume <= kind.Volume * SupplyNetwork.Leeway;
}
