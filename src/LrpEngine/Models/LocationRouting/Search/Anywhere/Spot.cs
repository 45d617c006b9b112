using System.Runtime.CompilerServices;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>A point in space or a step between two, in the unit of legs. Z is 0 in the plane.</summary>
internal readonly record struct Spot(double X, double Y, double Z)
{
    public double Length
    {
        [MethodImpl(Compile.Inline)]
        get => Math.Sqrt(Dot(this));
    }

    [MethodImpl(Compile.Inline)]
    public static Spot operator +(Spot a, Spot b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(Compile.Inline)]
    public static Spot operator -(Spot a, Spot b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(Compile.Inline)]
    public static Spot operator *(double factor, Spot a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    [MethodImpl(Compile.Inline)]
    public double Dot(Spot other) => X * other.X + Y * other.Y + Z * other.Z;
}
