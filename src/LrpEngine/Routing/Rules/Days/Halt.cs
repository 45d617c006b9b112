using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Rules.Days;

/// <summary>For screening, the hours of a stop or of a call at the depot, and the time spent there.</summary>
internal readonly record struct Halt(float Earliest, float Latest, float Stay)
{
    /// <summary>Stands for "no limit". It is finite, so that no difference is a NaN.</summary>
    public const float Far = 1e15f;

    [MethodImpl(Compile.Inline)]
    public static float Capped(double limit) => (float)double.MinNative(limit, Far);

    /// <summary>When a vehicle that arrives at some time leaves again. One that is late goes back in time.</summary>
    [MethodImpl(Compile.Inline)]
    public float LeaveAfter(float arrival) => float.MinNative(float.MaxNative(arrival, Earliest), Latest) + Stay;

    /// <summary>The latest that a vehicle may arrive, if it must leave by some time.</summary>
    [MethodImpl(Compile.Inline)]
    public float DueFor(float leave) => float.MaxNative(float.MinNative(leave - Stay, Latest), Earliest);
}
