using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LrpEngine.Geometry;

/// <summary>Chooses between every kernel and its scalar twin, once for the process.</summary>
internal static class Simd
{
    /// <summary>The environment variable that is 0 for a run that shows what vectors are worth.</summary>
    public const string Variable = "LRP_SIMD";

    public static readonly bool IsOn =
        Vector128.IsHardwareAccelerated && Environment.GetEnvironmentVariable(Variable) != "0";

    /// <summary>Bit i is set where a comparison holds in lane i.</summary>
    [MethodImpl(Compile.Inline)]
    public static ulong Bits(Vector<long> holds) =>
        Vector<long>.Count == Vector512<long>.Count ? holds.AsVector512().ExtractMostSignificantBits()
        : Vector<long>.Count == Vector256<long>.Count ? holds.AsVector256().ExtractMostSignificantBits()
        : holds.AsVector128().ExtractMostSignificantBits();

    /// <summary>Bit i is set where a comparison holds in lane i, or the lane is negative.</summary>
    [MethodImpl(Compile.Inline)]
    public static uint Bits(Vector<int> holds) =>
        Vector<int>.Count == Vector512<int>.Count ? (uint)holds.AsVector512().ExtractMostSignificantBits()
        : Vector<int>.Count == Vector256<int>.Count ? holds.AsVector256().ExtractMostSignificantBits()
        : holds.AsVector128().ExtractMostSignificantBits();

    /// <summary>A mask of the lanes whose number is below a count.</summary>
    [MethodImpl(Compile.Inline)]
    public static Vector<double> Below(int count) =>
        Vector.LessThan(Vector<long>.Indices, Vector.Create((long)count)).As<long, double>();

    [MethodImpl(Compile.Inline)]
    public static double Least(Vector<double> values)
    {
        double least = values[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
            least = double.MinNative(least, values[lane]);
        return least;
    }

    [MethodImpl(Compile.Inline)]
    public static float Least(Vector<float> values) =>
        Vector<float>.Count == Lanes512.Count ? Lanes512.Least(new(values.AsVector512()))
        : Vector<float>.Count == Lanes256.Count ? Lanes256.Least(new(values.AsVector256()))
        : Lanes128.Least(new(values.AsVector128()));

    /// <summary>
    /// A hot method is compiled only once, and drops the other branch only if the choice is made by then.
    /// </summary>
    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "It reads one variable, and has no effect on its host.")]
    internal static void Choose() => RuntimeHelpers.RunClassConstructor(typeof(Simd).TypeHandle);
}
