namespace LrpEngine.Geometry;

/// <summary>
/// Turns a raw distance into a leg: rounding(scale × raw), where the detour stretches straight lines only.
/// </summary>
internal readonly record struct LegRule(double Scale, double Detour, Rounding Rounding, double Speed)
{
    /// <summary>The decimal place that a leg is rounded to.</summary>
    public int Decimals { get; init; }
}
