namespace LrpEngine.Geometry;

/// <summary>Floats side by side, one or many.</summary>
internal interface IFloats<T>
    where T : struct, IFloats<T>
{
    /// <summary>Reads a whole vector, unchecked: the array must be padded.</summary>
    static abstract T Load(float[] source, int offset);

    /// <summary>Writes a whole vector, unchecked too.</summary>
    static abstract void Store(T value, float[] target, int offset);

    static abstract T All(float value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);
}

/// <summary>
/// A vector of floats of one width, so that a kernel is written once and reads like its scalar formula.
/// </summary>
/// <remarks><c>Vector&lt;T&gt;</c> would do, except that it stays at 256 bits on AVX-512 machines.</remarks>
internal interface ILanes<T> : IFloats<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>
    /// Reads the cells of a row that consecutive <paramref name="indices"/> name, unchecked. Each holds two floats.
    /// </summary>
    static abstract (T Low, T High) Gather(ref ulong row, ref int indices);

    static abstract T Sqrt(T value);

    static abstract T Floor(T value);

    /// <summary>Lane i takes the value of lane i + 1. The last lane is left undefined.</summary>
    static abstract T Next(T value);

    /// <summary>
    /// Overwrites the low bits of lane i with <paramref name="first"/> + i, so that a minimum also says where it was.
    /// </summary>
    static abstract T Tag(T value, int first, int tagMask);

    static abstract float Least(T value);

    /// <summary>
    /// Bit i is set where lane i of <paramref name="left"/> is at least that of <paramref name="right"/>.
    /// </summary>
    static abstract uint AtLeast(T left, T right);
}
