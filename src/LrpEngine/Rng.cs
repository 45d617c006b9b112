using System.Runtime.CompilerServices;

namespace LrpEngine;

/// <summary>A seeded generator (wyrand) that fits a register and gives the same numbers on every runtime.</summary>
internal struct Rng(ulong seed)
{
    private ulong state = seed;

    /// <summary>For a user's seed, whose neighbours must give unrelated numbers.</summary>
    public static Rng FromSeed(long seed) => new(new Rng((ulong)seed).NextBits());

    [MethodImpl(Compile.Inline)]
    public ulong NextBits()
    {
        state += 0xa0761d6478bd642f;
        ulong high = Math.BigMul(state, state ^ 0xe7037ed1a0b428db, out ulong low);
        return high ^ low;
    }

    /// <summary>A whole number from 0 up to, but not including, <paramref name="bound"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public int Below(int bound) => (int)(((NextBits() >> 32) * (uint)bound) >> 32);

    /// <summary>A number in [0, 1).</summary>
    [MethodImpl(Compile.Inline)]
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>A uniform number, rounded so that it reads well in a file.</summary>
    public double Between(double low, double high, int decimals) =>
        Math.Round(low + (high - low) * NextDouble(), decimals);

    [MethodImpl(Compile.Inline)]
    public bool Chance(double probability) => NextDouble() < probability;

    /// <summary>Exponential with mean 1.</summary>
    [MethodImpl(Compile.Inline)]
    public double NextExponential() => -MathF.Log((float)(1 - NextDouble()));

    /// <summary>Standard normal, by the method of Box and Muller.</summary>
    public double NextGaussian()
    {
        double radius = Math.Sqrt(-2 * Math.Log(1 - NextDouble()));
        double angle = 2 * Math.PI * NextDouble();
        return radius * Math.Cos(angle);
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int other = Below(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }
}
