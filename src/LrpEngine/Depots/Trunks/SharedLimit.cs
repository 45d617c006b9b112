using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Depots.Trunks;

/// <summary>
/// Trucks or a plant that some of a chain's depots draw on. Its cost jumps when one more truck is needed, and a chain
/// would neither see a jump from above nor climb it from below. So the chain pays a ramp up to each jump instead,
/// whose slope adapts as a penalty does.
/// </summary>
internal record struct SharedLimit
{
    public double Load;

    /// <summary>What any load at all costs.</summary>
    public double Entry;

    /// <summary>The load that the entry pays for.</summary>
    public double Capacity;

    /// <summary>What each further batch beyond the capacity costs; infinite if there can be none.</summary>
    public double Toll;

    public double Batch;

    /// <summary>What each unit beyond the capacity costs.</summary>
    public double OverflowRate;

    /// <summary>The price of the legs that cannot be driven.</summary>
    public double Blockage;

    public Penalty Slope;

    public readonly bool IsHard => double.IsPositiveInfinity(Toll);

    public readonly bool IsBroken => Blockage > 0 || (IsHard && Load > Capacity);

    /// <summary>Whether the chain pays less than the load really costs.</summary>
    public readonly bool IsOnRamp => Load > Capacity && Slope.Weight * Overflow(out _) < Toll;

    /// <summary>Without penalties.</summary>
    /// <param name="dust">A load that is only rounding.</param>
    public readonly double Cost(double dust)
    {
        if (Load <= dust)
            return 0;
        if (Load <= Capacity || IsHard)
            return Entry;
        Overflow(out double full);
        return Entry + Toll * (full + 1) + OverflowRate * (Load - Capacity);
    }

    /// <summary>What the chain pays.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly double Price(double dust)
    {
        if (Load <= Capacity)
            return Load <= dust ? 0 : Entry + Blockage;
        double ramp = double.MinNative(Toll, Slope.Weight * Overflow(out double full));
        return Entry + Blockage + ramp + (full > 0 ? Toll * full : 0) + OverflowRate * (Load - Capacity);
    }

    /// <summary>The load of the last batch beyond the capacity, and how many full ones come before it.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly double Overflow(out double full)
    {
        double over = Load - Capacity;
        full = over > Batch ? Math.Ceiling(over / Batch) - 1 : 0;
        return full > 0 ? over - full * Batch : over;
    }
}
