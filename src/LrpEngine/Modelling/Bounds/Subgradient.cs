using System.Numerics.Tensors;

namespace LrpEngine.Modelling.Bounds;

/// <summary>Subgradient steps of Polyak's length.</summary>
internal static class Subgradient
{
    // The new slope's weight in the direction. One that remembers the last slopes zigzags less.
    private const double NewSlopeWeight = 0.4;

    /// <summary>Falls geometrically from the first to the last, as progress goes from 0 to 1.</summary>
    public static double StepSize(double first, double last, double progress) =>
        first * Math.Pow(last / first, Math.Min(1, progress));

    /// <param name="direction">Kept from step to step.</param>
    /// <param name="gain">What the step would add to the bound if that were linear.</param>
    public static void Step(double[] point, double[] slope, double[] direction, double gain)
    {
        TensorPrimitives.Lerp(direction, slope, NewSlopeWeight, direction);

        // A slope near zero would throw the point far off.
        double steepness = Math.Max(1, TensorPrimitives.SumOfSquares<double>(slope));
        TensorPrimitives.MultiplyAdd(direction, Math.Max(0, gain) / steepness, point, point);
    }
}
