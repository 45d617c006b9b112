namespace LrpEngine.Routing.Rules;

/// <summary>
/// Averages for a problem's <see cref="Scales"/>, which a few costs that stand for "never" must not set.
/// </summary>
internal static class Typical
{
    // In medians of the positive values. Real costs of one kind differ by less.
    private const double Prohibitive = 1000;

    /// <summary>The values without the prohibitive ones, in their order.</summary>
    public static double[] Values(double[] values)
    {
        double[] positive = Array.FindAll(values, value => value > 0);
        if (positive.Length == 0)
            return values;
        Array.Sort(positive);
        double median = positive[(positive.Length - 1) / 2];
        return Array.FindAll(values, value => value <= Prohibitive * median);
    }

    /// <summary>Their mean; 0 if there are none.</summary>
    public static double Mean(double[] values) => values.Length == 0 ? 0 : Values(values).Average();
}
