using System.Runtime.CompilerServices;

namespace LrpEngine.Search;

/// <summary>Random choices that several schedules and chains make.</summary>
internal static class Draws
{
    /// <summary>
    /// One of <paramref name="count"/> places, but not <paramref name="own"/> unless that is the only one.
    /// </summary>
    public static int OtherThan(this ref Rng random, int own, int count) => (own + 1 + random.Below(count - 1)) % count;

    /// <summary>A customer, or one of its first <paramref name="reach"/> neighbours.</summary>
    [MethodImpl(Compile.Inline)]
    public static int Around(this ref Rng random, int centre, ReadOnlySpan<int> neighbours, int reach)
    {
        int pick = random.Below(Math.Min(neighbours.Length, reach) + 1);
        return pick == 0 ? centre : neighbours[pick - 1];
    }
}
