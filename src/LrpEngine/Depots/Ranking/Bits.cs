using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace LrpEngine.Depots.Ranking;

/// <summary>
/// A set of up to 64 candidates, as a bit for each. A loop over it gives their places, in ascending order.
/// </summary>
internal struct Bits(ulong set)
{
    private ulong rest = set;

    public int Current { get; private set; }

    /// <summary>The bit of a random member; 0 if there is none.</summary>
    [MethodImpl(Compile.Inline)]
    public static ulong AnyOf(ulong set, ref Rng random)
    {
        int skipped = random.Below(BitOperations.PopCount(set));
        if (Bmi2.X64.IsSupported)
            return Bmi2.X64.ParallelBitDeposit(1UL << skipped, set);
        for (int i = 0; i < skipped; i++)
            set &= set - 1;
        return set & (~set + 1);
    }

    public readonly Bits GetEnumerator() => this;

    [MethodImpl(Compile.Inline)]
    public bool MoveNext()
    {
        if (rest == 0)
            return false;
        Current = BitOperations.TrailingZeroCount(rest);
        rest &= rest - 1;
        return true;
    }
}
