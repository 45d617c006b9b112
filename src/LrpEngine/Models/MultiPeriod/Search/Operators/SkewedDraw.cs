using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiPeriod.Search.Operators;

/// <summary>Random whole numbers that are mostly small, for the size of a ruin or the rank of a neighbour.</summary>
internal static class SkewedDraw
{
    [MethodImpl(Compile.Inline)]
    public static int Below(int bound, ref Rng random) => (int)(bound * random.NextDouble() * random.NextDouble());
}
