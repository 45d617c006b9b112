namespace LrpEngine.Modelling;

/// <summary>
/// The standard normal distribution, to about 13 digits also in the far tail. The checkers price shortage with it.
/// </summary>
internal static class Normal
{
    // The series loses digits to cancellation above this, and the continued fraction needs ever more terms below it.
    private const double SeriesEnd = 2.5;

    // A term below this part of the sum no longer changes a double.
    private const double NegligibleTerm = 1e-17;

    public static double Density(double z) => Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI);

    /// <summary>The chance of a value above <paramref name="z"/>.</summary>
    public static double Tail(double z)
    {
        if (z < 0)
            return 1 - Tail(-z);
        if (z >= SeriesEnd)
            return Density(z) / (z + MeanExcess(z));

        // The series z + z³/3 + z⁵/(3·5) + ..., times the density, is the chance of a value from 0 to z.
        double term = z;
        double sum = z;
        for (int odd = 3; term > NegligibleTerm * sum; odd += 2)
        {
            term *= z * z / odd;
            sum += term;
        }
        return 0.5 - Density(z) * sum;
    }

    /// <summary>
    /// The loss function: by how much a value exceeds <paramref name="z"/> on average, counting 0 where it does not.
    /// </summary>
    public static double Loss(double z) => z >= SeriesEnd ? Tail(z) * MeanExcess(z) : Density(z) - z * Tail(z);

    /// <summary>The expected shortage of a demand with this deviation, given a safety stock.</summary>
    public static double Shortage(double safetyStock, double deviation) =>
        deviation > 0 && double.IsFinite(safetyStock / deviation)
            ? deviation * Loss(safetyStock / deviation)
            : Math.Max(0, -safetyStock);

    /// <summary>The mean excess of the values above <paramref name="z"/>, by Laplace's continued fraction.</summary>
    private static double MeanExcess(double z)
    {
        // Enough for 13 digits from SeriesEnd upwards.
        int terms = 12 + (int)(400 / (z * z));
        double fraction = 0;
        for (int k = terms; k > 0; k--)
            fraction = k / (z + fraction);
        return fraction;
    }
}
