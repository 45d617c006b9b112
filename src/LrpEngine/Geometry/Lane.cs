using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>One float, so that what is written for vectors also serves a scalar kernel.</summary>
internal readonly record struct Lane(float Value) : IFloats<Lane>
{
    [MethodImpl(Compile.Inline)]
    public static Lane Load(float[] source, int offset) => new(source[offset]);

    [MethodImpl(Compile.Inline)]
    public static void Store(Lane value, float[] target, int offset) => target[offset] = value.Value;

    [MethodImpl(Compile.Inline)]
    public static Lane All(float value) => new(value);

    [MethodImpl(Compile.Inline)]
    public static Lane operator +(Lane left, Lane right) => new(left.Value + right.Value);

    [MethodImpl(Compile.Inline)]
    public static Lane operator -(Lane left, Lane right) => new(left.Value - right.Value);

    [MethodImpl(Compile.Inline)]
    public static Lane operator *(Lane left, Lane right) => new(left.Value * right.Value);

    [MethodImpl(Compile.Inline)]
    public static Lane operator /(Lane left, Lane right) => new(left.Value / right.Value);

    [MethodImpl(Compile.Inline)]
    public static Lane Min(Lane left, Lane right) => new(float.MinNative(left.Value, right.Value));

    [MethodImpl(Compile.Inline)]
    public static Lane Max(Lane left, Lane right) => new(float.MaxNative(left.Value, right.Value));
}
