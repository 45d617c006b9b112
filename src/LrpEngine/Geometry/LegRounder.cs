using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>Applies a <see cref="Rounding"/> as one floor: rounding up is the floor of the negated length.</summary>
internal readonly struct LegRounder(Rounding rounding)
{
    // A length this close to a whole number is that number, which the arithmetic has missed.
    private const double Tolerance = 1e-9;

    private readonly bool rounds = rounding != Rounding.None;
    private readonly double sign = rounding == Rounding.Up ? -1 : 1;
    private readonly double bias = (rounding == Rounding.Nearest ? 0.5 : 0) + Tolerance;

    // A screen only ever takes the floor, and floats need a wider tolerance.
    private readonly float screenBias = rounding switch
    {
        Rounding.Nearest => 0.5f,
        Rounding.Up => 0.999f,
        _ => 0.001f,
    };

    [MethodImpl(Compile.Inline)]
    public double Exact(double length) => rounds ? Math.Abs(Math.Floor(sign * length + bias)) : length;

    [MethodImpl(Compile.Inline)]
    public float Screen(float length) => rounds ? MathF.Floor(length + screenBias) : length;

    [MethodImpl(Compile.Inline)]
    public T Screen<T>(T lengths)
        where T : struct, ILanes<T> => rounds ? T.Floor(lengths + T.All(screenBias)) : lengths;
}
