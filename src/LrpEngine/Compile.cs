using System.Runtime.CompilerServices;

[module: SkipLocalsInit]

namespace LrpEngine;

/// <summary>Short names for what the hot path asks of the JIT.</summary>
internal static class Compile
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// Fully optimised for this CPU at the first call, whatever tiering the host uses, and with an inlining budget of
    /// its own.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
