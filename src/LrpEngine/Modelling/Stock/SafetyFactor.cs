using System.Numerics;
using System.Runtime.CompilerServices;

namespace LrpEngine.Modelling;

/// <summary>
/// What the best safety stock and the shortage that it leaves cost together, in holding costs of one standard
/// deviation. If a shortage should have the chance p, and so the safety stock is z deviations, that is φ(z) / p. It is
/// a function of the odds (1 − p) / p, which are the cost of a unit short against that of a unit left over.
/// </summary>
internal static class SafetyFactor
{
    /// <summary>φ(0). At odds up to 1 no safety stock pays, and the factor is this times 1 + odds.</summary>
    public const double PeakDensity = 0.3989422804014327;

    // With root = √(log odds + Shift), the factor is root times a polynomial in 1 / root − Centre, whose coefficients
    // run from the highest power down. From bench/fit_safety.py, good to a relative 1e-7 over all the odds that a
    // double holds.
    private const double Shift = 3;
    private const double Centre = 0.3;
    private const double LargestLogOdds = 700;

    private static ReadOnlySpan<double> Coefficients =>
        [
            -350161682.25371,
            -43083535.664262,
            76442721.256616,
            13847989.136354,
            4447791.822302,
            -188311.49127713,
            -3155519.414318,
            -557350.89678826,
            426983.17947102,
            117285.32792191,
            -23192.007170617,
            -11609.894684862,
            -378.7372991777,
            526.10162823837,
            129.58088968998,
            10.126003270319,
            -1.8047569482461,
            -3.5505209412762,
            -1.9857660238536,
            1.106062134816,
        ];

    /// <summary>
    /// The factor, and its derivative by the logarithm of the odds. It calls no logarithm, exponential or error
    /// function.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static (Vector<double> Factor, Vector<double> Slope) Of(Vector<double> odds, Vector<double> logOdds)
    {
        var clamped = Vector.ClampNative(logOdds, Vector<double>.Zero, new(LargestLogOdds));
        var root = Vector.SquareRoot(clamped + new Vector<double>(Shift));
        Vector<double> y = Vector<double>.One / root;
        Vector<double> offset = y - new Vector<double>(Centre);
        Vector<double> square = offset * offset;

        // Even and odd powers apart, each with its derivative, so that four chains of multiplications run side by side.
        Vector<double> odd = new(Coefficients[0]);
        Vector<double> even = new(Coefficients[1]);
        Vector<double> oddSlope = default;
        Vector<double> evenSlope = default;
        for (int i = 2; i < Coefficients.Length; i += 2)
        {
            oddSlope = Vector.MultiplyAddEstimate(oddSlope, square, odd);
            evenSlope = Vector.MultiplyAddEstimate(evenSlope, square, even);
            odd = Vector.MultiplyAddEstimate(odd, square, new(Coefficients[i]));
            even = Vector.MultiplyAddEstimate(even, square, new(Coefficients[i + 1]));
        }
        Vector<double> value = even + offset * odd;
        Vector<double> slope = odd + 2 * (offset * evenSlope + square * oddSlope);
        var pays = Vector.GreaterThan(odds, Vector<double>.One);
        return (
            Vector.ConditionalSelect(pays, value * root, PeakDensity * (Vector<double>.One + odds)),
            Vector.ConditionalSelect(pays, 0.5 * y * (value - y * slope), PeakDensity * odds)
        );
    }

    /// <summary>The same for one product.</summary>
    [MethodImpl(Compile.Inline)]
    public static (double Factor, double Slope) Of(double odds, double logOdds)
    {
        if (!(odds > 1))
            return (PeakDensity * (1 + odds), PeakDensity * odds);
        double root = Math.Sqrt(double.ClampNative(logOdds, 0, LargestLogOdds) + Shift);
        double y = 1 / root;
        double offset = y - Centre;
        double square = offset * offset;
        double odd = Coefficients[0];
        double even = Coefficients[1];
        double oddSlope = 0;
        double evenSlope = 0;
        for (int i = 2; i < Coefficients.Length; i += 2)
        {
            oddSlope = double.MultiplyAddEstimate(oddSlope, square, odd);
            evenSlope = double.MultiplyAddEstimate(evenSlope, square, even);
            odd = double.MultiplyAddEstimate(odd, square, Coefficients[i]);
            even = double.MultiplyAddEstimate(even, square, Coefficients[i + 1]);
        }
        double value = even + offset * odd;
        double slope = odd + 2 * (offset * evenSlope + square * oddSlope);
        return (value * root, 0.5 * y * (value - y * slope));
    }

    /// <summary>
    /// The best safety stock in deviations, for a plan: the fit's value, refined on the distribution itself.
    /// </summary>
    public static double Deviations(double odds)
    {
        if (!(odds > 1))
            return 0;
        odds = Math.Min(odds, Math.Exp(LargestLogOdds));
        var (factor, slope) = Of(odds, Math.Log(odds));
        double z = Math.Max(0, factor - slope * (1 + 1 / odds));

        // One Newton step on log Tail(z) = log p.
        double tail = Normal.Tail(z);
        return Math.Max(0, z + Math.Log(tail * (1 + odds)) * tail / Normal.Density(z));
    }
}
