using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>Applies a <see cref="Rounding"/> as one floor: rounding up is the floor of the negated length.</summary>
internal readonly struct LegRounder(Rounding rounding, int decimals = 0)
{
    // A length this close to a whole number of steps is that number, which the arithmetic has missed.
    private const double Tolerance = 1e-9;

    private readonly bool rounds = rounding != Rounding.None;
    private readonly bool isWhole = decimals == 0;
    private readonly double stepsPerUnit = Math.Pow(10, decimals);
    private readonly float screenStepsPerUnit = MathF.Pow(10, decimals);
    private readonly float screenStep = MathF.Pow(10, -decimals);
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
    public double Exact(double length)
    {
        if (!rounds)
            return length;
        return isWhole ? Whole(length) : Whole(length * stepsPerUnit) / stepsPerUnit;
    }

    [MethodImpl(Compile.Inline)]
    public float Screen(float length)
    {
        if (!rounds)
            return length;
        return isWhole
            ? MathF.Floor(length + screenBias)
            : MathF.Floor(length * screenStepsPerUnit + screenBias) * screenStep;
    }

    [MethodImpl(Compile.Inline)]
    public T Screen<T>(T lengths)
        where T : struct, ILanes<T>
    {
        if (!rounds)
            return lengths;
        if (isWhole)
            return T.Floor(lengths + T.All(screenBias));
        return T.Floor(lengths * T.All(screenStepsPerUnit) + T.All(screenBias)) * T.All(screenStep);
    }

    [MethodImpl(Compile.Inline)]
    private double Whole(double steps) => Math.Abs(Math.Floor(sign * steps + bias));
}
