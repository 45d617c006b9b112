using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>
/// Marks a screened length or time that a table lacks, so that a vector can fill it in without a branch.
/// </summary>
internal static class Untabled
{
    public const float Mark = -1;

    /// <summary>A time, or the mark if it goes by the vehicle's pace.</summary>
    [MethodImpl(Compile.Inline)]
    public static double IfNaN(double time) => double.IsNaN(time) ? Mark : time;

    /// <summary>The table's values, and the estimates where it has the mark.</summary>
    [MethodImpl(Compile.Inline)]
    public static T Filled<T>(T tabled, T estimates)
        where T : struct, IFloats<T> => T.Max(tabled, T.All(0)) - T.Min(tabled, T.All(0)) * estimates;

    /// <summary>The same, with the table's values multiplied.</summary>
    [MethodImpl(Compile.Inline)]
    public static T Filled<T>(T tabled, float factor, T estimates)
        where T : struct, IFloats<T> => T.Max(tabled, T.All(0)) * T.All(factor) - T.Min(tabled, T.All(0)) * estimates;
}
