using System.Runtime.CompilerServices;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Random choices that several parts of the search make.</summary>
internal static class SupplyDraws
{
    /// <summary>For a choice in which neither way is known to be better.</summary>
    [MethodImpl(Compile.Inline)]
    public static bool CoinFlip(this ref Rng random) => random.Chance(0.5);

    [MethodImpl(Compile.Inline)]
    public static int OneOf(this ref Rng random, ReadOnlySpan<int> choices) => choices[random.Below(choices.Length)];

    [MethodImpl(Compile.Inline)]
    public static int OneOfFirst(this ref Rng random, int count, ReadOnlySpan<int> choices) =>
        choices[random.Below(Math.Min(choices.Length, count))];
}
