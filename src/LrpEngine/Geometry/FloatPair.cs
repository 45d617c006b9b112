using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>Two floats in one cell, as <see cref="ILanes{T}.Gather"/> reads them.</summary>
internal static class FloatPair
{
    [MethodImpl(Compile.Inline)]
    public static ulong Of(double low, double high) =>
        BitConverter.SingleToUInt32Bits((float)low) | (ulong)BitConverter.SingleToUInt32Bits((float)high) << 32;

    [MethodImpl(Compile.Inline)]
    public static float Low(ulong cell) => BitConverter.UInt32BitsToSingle((uint)cell);

    [MethodImpl(Compile.Inline)]
    public static float High(ulong cell) => BitConverter.UInt32BitsToSingle((uint)(cell >> 32));
}
