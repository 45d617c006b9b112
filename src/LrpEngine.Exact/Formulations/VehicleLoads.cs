namespace LrpEngine.Exact.Formulations;

internal static class VehicleLoads
{
    // Rounding error must not ask for a further load, which would cut off the best plan.
    private const double Tolerance = 1e-6;

    /// <summary>The fewest loads that carry a quantity.</summary>
    public static double Fewest(double quantity, double capacity) => Math.Ceiling(quantity / capacity - Tolerance);
}
