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

    /// <summary>The time that this leg takes.</summary>
    public double Travel;

    public Cargo Unloaded;

    /// <summary>The units that are loaded here, for later visits.</summary>
    public double Loaded;

    /// <summary>On board when the vehicle leaves.</summary>
    public double Weight;
    public double Volume;

    /// <summary>When service starts.</summary>
    public double Start;

    /// <summary>How long service lasts.</summary>
    public double Dwell;

    /// <summary>The latest start that keeps every hard limit from here on.</summary>
    public double Due;

    public readonly double Departure
    {
        [MethodImpl(Compile.Inline)]
        get => Start + Dwell;
    }

    /// <summary>Whether it neither loads nor unloads.</summary>
    public readonly bool IsIdle => Lots == LotPool.None && Loaded == 0;
}
