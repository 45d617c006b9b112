using System.Numerics;
using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>
/// A site's place in floats, centred and scaled so that straight lines are about as long as legs. Z is 0 in the plane.
/// </summary>
internal readonly record struct Point(float X, float Y, float Z)
{
    public float this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    public float SquaredDistanceTo(Point other)
    {
        float dx = X - other.X;
        float dy = Y - other.Y;
        float dz = Z - other.Z;
        return dx * dx + dy * dy + dz * dz;
    }

    public float DistanceTo(Point other) => MathF.Sqrt(SquaredDistanceTo(other));

    [MethodImpl(Compile.Inline)]
    public Vector3 ToVector() => new(X, Y, Z);
}
