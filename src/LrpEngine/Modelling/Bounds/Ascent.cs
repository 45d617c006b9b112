using System.Numerics.Tensors;

namespace LrpEngine.Modelling.Bounds;

/// <summary>Subgradient steps of Polyak's length.</summary>
internal static class Ascent
{
    // A direction that remembers the last ones zigzags less.
    private const double Freshness = 0.4;

    public static double Pace(double first, double last, double progress) =>
        first * Math.Pow(last / first, Math.Min(1, progress));

    /// <param name="direction">Kept from step to step.</param>
    /// <param name="gain">What the step would add to the bound if that were linear.</param>
    public static void Step(double[] point, double[] slope, double[] direction, double gain)
    {
        TensorPrimitives.Lerp(direction, slope, Freshness, direction);

        // A slope near zero would throw the point far off.
        double steepness = Math.Max(1, TensorPrimitives.SumOfSquares<double>(slope));
        TensorPrimitives.MultiplyAdd(direction, Math.Max(0, gain) / steepness, point, point);
    }
}
