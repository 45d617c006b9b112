using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CommunityToolkit.HighPerformance;

namespace LrpEngine.Geometry;

/// <summary>16 floats: AVX-512.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly struct Lanes512(Vector512<float> vector) : ILanes<Lanes512>
{
    public readonly Vector512<float> Vector = vector;

    public static int Count => 16;

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Load(float[] source, int offset) =>
        new(Vector512.LoadUnsafe(ref source.DangerousGetReference(), (uint)offset));

    [MethodImpl(Compile.Inline)]
    public static (Lanes512 Low, Lanes512 High) Gather(ref ulong row, ref int indices)
    {
        var first = Lanes256.Gather(ref row, ref indices);
        var second = Lanes256.Gather(ref row, ref Unsafe.Add(ref indices, 8));
        return (
            new(Vector512.Create(first.Low.Vector, second.Low.Vector)),
            new(Vector512.Create(first.High.Vector, second.High.Vector))
        );
    }

    [MethodImpl(Compile.Inline)]
    public static void Store(Lanes512 value, float[] target, int offset) =>
        value.Vector.StoreUnsafe(ref target.DangerousGetReference(), (uint)offset);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 All(float value) => new(Vector512.Create(value));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left.Vector + right.Vector);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left.Vector - right.Vector);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left.Vector * right.Vector);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator /(Lanes512 left, Lanes512 right) => new(left.Vector / right.Vector);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Sqrt(Lanes512 value) => new(Vector512.Sqrt(value.Vector));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Floor(Lanes512 value) => new(Vector512.Floor(value.Vector));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Min(Lanes512 left, Lanes512 right) => new(Vector512.MinNative(left.Vector, right.Vector));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Max(Lanes512 left, Lanes512 right) => new(Vector512.MaxNative(left.Vector, right.Vector));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Next(Lanes512 value) =>
        new(Vector512.Shuffle(value.Vector, Vector512.Create(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 0)));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Tag(Lanes512 value, int first, int tagMask)
    {
        var cleared = Vector512.AndNot(value.Vector.AsInt32(), Vector512.Create(tagMask));
        return new((cleared | (Vector512<int>.Indices + Vector512.Create(first))).AsSingle());
    }

    [MethodImpl(Compile.Inline)]
    public static float Least(Lanes512 value) =>
        Lanes256.Least(new(Vector256.MinNative(value.Vector.GetLower(), value.Vector.GetUpper())));

    [MethodImpl(Compile.Inline)]
    public static uint AtLeast(Lanes512 left, Lanes512 right) =>
        (uint)Vector512.GreaterThanOrEqual(left.Vector, right.Vector).ExtractMostSignificantBits();
}
