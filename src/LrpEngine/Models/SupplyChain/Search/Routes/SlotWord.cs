using System.Numerics;
using System.Runtime.CompilerServices;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// One word of a set of slots that has a bit for each. A <c>foreach</c> gives its slots in ascending order.
/// </summary>
/// <param name="word">Its place in the set.</param>
internal struct SlotWord(int word, ulong bits)
{
    public const int Size = 1 << Shift;

    private const int Shift = 6;

    private readonly int firstSlot = word << Shift;
    private ulong left = bits;

    public int Current { get; private set; }

    /// <summary>How many words a set of so many slots takes.</summary>
    [MethodImpl(Compile.Inline)]
    public static int CountFor(int slots) => (slots + Size - 1) >> Shift;

    [MethodImpl(Compile.Inline)]
    public static int WordOf(int slot) => slot >> Shift;

    [MethodImpl(Compile.Inline)]
    public static ulong BitOf(int slot) => 1UL << (slot & (Size - 1));

    [MethodImpl(Compile.Inline)]
    public readonly SlotWord GetEnumerator() => this;

    [MethodImpl(Compile.Inline)]
    public bool MoveNext()
    {
        if (left == 0)
            return false;
        Current = firstSlot + BitOperations.TrailingZeroCount(left);
        left &= left - 1;
        return true;
    }
}
