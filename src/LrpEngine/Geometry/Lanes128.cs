using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CommunityToolkit.HighPerformance;

namespace LrpEngine.Geometry;

/// <summary>4 floats: Neon and SSE.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly struct Lanes128(Vector128<float> vector) : ILanes<Lanes128>
{
    public readonly Vector128<float> Vector = vector;

    public static int Count => 4;

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Load(float[] source, int offset) =>
        new(Vector128.LoadUnsafe(ref source.DangerousGetReference(), (uint)offset));

    [MethodImpl(Compile.Inline)]
    public static (Lanes128 Low, Lanes128 High) Gather(ref ulong row, ref int indices)
    {
        Vector128<ulong> first = GatherPair(ref row, ref indices, 0);
        Vector128<ulong> second = GatherPair(ref row, ref indices, 2);
        return (
            new(Vector128.Narrow(first, second).AsSingle()),
            new(Vector128.Narrow(first >>> 32, second >>> 32).AsSingle())
        );
    }

    /// <summary>Two cells of a gather.</summary>
    [MethodImpl(Compile.Inline)]
    public static Vector128<ulong> GatherPair(ref ulong row, ref int indices, int first) =>
        Vector128.Create(
            Unsafe.Add(ref row, (uint)Unsafe.Add(ref indices, first)),
            Unsafe.Add(ref row, (uint)Unsafe.Add(ref indices, first + 1))
        );

    [MethodImpl(Compile.Inline)]
    public static void Store(Lanes128 value, float[] target, int offset) =>
        value.Vector.StoreUnsafe(ref target.DangerousGetReference(), (uint)offset);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 All(float value) => new(Vector128.Create(value));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left.Vector + right.Vector);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => new(left.Vector - right.Vector);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left.Vector * right.Vector);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator /(Lanes128 left, Lanes128 right) => new(left.Vector / right.Vector);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Sqrt(Lanes128 value) => new(Vector128.Sqrt(value.Vector));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Floor(Lanes128 value) => new(Vector128.Floor(value.Vector));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Min(Lanes128 left, Lanes128 right) => new(Vector128.MinNative(left.Vector, right.Vector));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Max(Lanes128 left, Lanes128 right) => new(Vector128.MaxNative(left.Vector, right.Vector));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Next(Lanes128 value) => new(Vector128.Shuffle(value.Vector, Vector128.Create(1, 2, 3, 0)));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Tag(Lanes128 value, int first, int tagMask)
    {
        var cleared = Vector128.AndNot(value.Vector.AsInt32(), Vector128.Create(tagMask));
        return new((cleared | (Vector128<int>.Indices + Vector128.Create(first))).AsSingle());
    }

    [MethodImpl(Compile.Inline)]
    public static float Least(Lanes128 value)
    {
        var pairs = Vector128.MinNative(value.Vector, Vector128.Shuffle(value.Vector, Vector128.Create(2, 3, 0, 1)));
        return Vector128.MinNative(pairs, Vector128.Shuffle(pairs, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    [MethodImpl(Compile.Inline)]
    public static uint AtLeast(Lanes128 left, Lanes128 right) =>
        (uint)Vector128.GreaterThanOrEqual(left.Vector, right.Vector).ExtractMostSignificantBits();
}
