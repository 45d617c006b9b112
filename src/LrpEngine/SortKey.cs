using System.Runtime.CompilerServices;

namespace LrpEngine;

/// <summary>
/// Packs a float and an index into a long. One array of longs sorts faster than keys with items, and ties keep their
/// order.
/// </summary>
internal static class SortKey
{
    [MethodImpl(Compile.Inline)]
    public static long Ascending(float value, int index)
    {
        int bits = BitConverter.SingleToInt32Bits(value);

        // The bits of negative floats sort backwards, so all but their sign are flipped.
        int ordered = bits ^ ((bits >> 31) & int.MaxValue);
        return ((long)ordered << 32) | (uint)index;
    }

    [MethodImpl(Compile.Inline)]
    public static long Descending(float value, int index) => Ascending(-value, index);

    [MethodImpl(Compile.Inline)]
    public static int IndexOf(long key) => (int)key;
}
