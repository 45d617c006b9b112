using System.Numerics;
using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>
/// A price with a route's slot in its low bits, so that a minimum gives both: a branch on each price would be
/// mispredicted.
/// </summary>
internal static class TaggedPrice
{
    /// <summary>Above every price.</summary>
    public const double None = 1e300;

    private const long TagMask = (1 << 22) - 1;

    [MethodImpl(Compile.Inline)]
    public static double Of(double price, int tag) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(price) & ~TagMask | (uint)tag);

    [MethodImpl(Compile.Inline)]
    public static Vector<double> Of(Vector<double> prices, Vector<long> tags) =>
        (prices.As<double, long>() & Vector.Create(~TagMask) | tags).As<long, double>();

    [MethodImpl(Compile.Inline)]
    public static int TagOf(double tagged) => (int)(BitConverter.DoubleToInt64Bits(tagged) & TagMask);
}
