using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CommunityToolkit.HighPerformance;

namespace LrpEngine.Geometry;

/// <summary>8 floats: AVX2.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly struct Lanes256(Vector256<float> vector) : ILanes<Lanes256>
{
    public readonly Vector256<float> Vector = vector;

    public static int Count => 8;

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Load(float[] source, int offset) =>
        new(Vector256.LoadUnsafe(ref source.DangerousGetReference(), (uint)offset));

    [MethodImpl(Compile.Inline)]
    public static (Lanes256 Low, Lanes256 High) Gather(ref ulong row, ref int indices)
    {
        var first = Vector256.Create(
            Lanes128.GatherPair(ref row, ref indices, 0),
            Lanes128.GatherPair(ref row, ref indices, 2)
        );
        var second = Vector256.Create(
            Lanes128.GatherPair(ref row, ref indices, 4),
            Lanes128.GatherPair(ref row, ref indices, 6)
        );
        return (
            new(Vector256.Narrow(first, second).AsSingle()),
            new(Vector256.Narrow(first >>> 32, second >>> 32).AsSingle())
        );
    }

    [MethodImpl(Compile.Inline)]
    public static void Store(Lanes256 value, float[] target, int offset) =>
        value.Vector.StoreUnsafe(ref target.DangerousGetReference(), (uint)offset);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 All(float value) => new(Vector256.Create(value));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => new(left.Vector + right.Vector);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator -(Lanes256 left, Lanes256 right) => new(left.Vector - right.Vector);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator *(Lanes256 left, Lanes256 right) => new(left.Vector * right.Vector);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator /(Lanes256 left, Lanes256 right) => new(left.Vector / right.Vector);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Sqrt(Lanes256 value) => new(Vector256.Sqrt(value.Vector));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Floor(Lanes256 value) => new(Vector256.Floor(value.Vector));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Min(Lanes256 left, Lanes256 right) => new(Vector256.MinNative(left.Vector, right.Vector));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Max(Lanes256 left, Lanes256 right) => new(Vector256.MaxNative(left.Vector, right.Vector));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Next(Lanes256 value) =>
        new(Vector256.Shuffle(value.Vector, Vector256.Create(1, 2, 3, 4, 5, 6, 7, 0)));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Tag(Lanes256 value, int first, int tagMask)
    {
        var cleared = Vector256.AndNot(value.Vector.AsInt32(), Vector256.Create(tagMask));
        return new((cleared | (Vector256<int>.Indices + Vector256.Create(first))).AsSingle());
    }

    [MethodImpl(Compile.Inline)]
    public static float Least(Lanes256 value) =>
        Lanes128.Least(new(Vector128.MinNative(value.Vector.GetLower(), value.Vector.GetUpper())));

    [MethodImpl(Compile.Inline)]
    public static uint AtLeast(Lanes256 left, Lanes256 right) =>
        (uint)Vector256.GreaterThanOrEqual(left.Vector, right.Vector).ExtractMostSignificantBits();
}
