namespace LrpEngine.Geometry;

/// <summary>
/// Turns a raw distance into a leg: rounding(scale × raw), where the detour stretches straight lines only.
/// </summary>
internal readonly record struct LegRule(double Scale, double Detour, Rounding Rounding, double Speed);
