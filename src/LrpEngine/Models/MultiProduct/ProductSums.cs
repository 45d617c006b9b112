using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct;

/// <summary>What a route's cost depends on, summed over the products that it carries.</summary>
/// <param name="Ordering">The order costs of one trip.</param>
/// <param name="Holding">What holding a whole year's demand costs for a year.</param>
/// <param name="Risk">
/// What safety stock and shortage would cost for an exposure of one year, at the service levels of a usual interval.
/// </param>
internal readonly record struct RouteSums(double Ordering, double Holding, double Risk);

/// <summary>Sums over a route's products, a vector of them at a time.</summary>
/// <remarks>
/// A usage is a row of the demands for all products, and then their variances, each padded to vectors.
/// </remarks>
internal sealed class ProductSums
{
    private readonly double[] orderCost;
    private readonly double[] holdingCost;
    private readonly double[] shortageRatio;
    private readonly double[] logShortageRatio;
    private readonly double[] usualRisk;
    private readonly double[] carriedAbove;
    private readonly int width;
    private RiskTable? table;

    public ProductSums(IReadOnlyList<ProductTerms> products, Rows usage)
    {
        width = usage.Width / 2;
        orderCost = new double[width];
        holdingCost = new double[width];
        usualRisk = new double[width];
        shortageRatio = new double[width];
        logShortageRatio = new double[width];
        carriedAbove = new double[width];
        for (int i = 0; i < products.Count; i++)
        {
            orderCost[i] = products[i].OrderCost;
            holdingCost[i] = products[i].HoldingCost;
            shortageRatio[i] = products[i].ShortageCost / products[i].HoldingCost;
            logShortageRatio[i] = Math.Log(shortageRatio[i]);
        }

        // Rounding leaves a trace of a demand that was added to a route and taken off again. So a route carries a
        // product only if it has over half of the least demand for it.
        Array.Fill(carriedAbove, double.MaxValue);
        for (int customer = 0; customer < usage.Count; customer++)
        {
            var demands = usage[customer];
            for (int i = 0; i < products.Count; i++)
            {
                if (demands[i] > 0)
                    carriedAbove[i] = Math.Min(carriedAbove[i], demands[i] / 2);
            }
        }
        Nothing = new double[usage.Width];
        ShortestUnprotected = shortageRatio.Where(ratio => ratio > 0).DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    /// <summary>The usage of no customer.</summary>
    public double[] Nothing { get; }

    /// <summary>The shortest interval at which some product that has a shortage cost keeps no safety stock.</summary>
    public double ShortestUnprotected { get; }

    /// <summary>
    /// Sets the service levels behind <see cref="RouteSums.Risk"/>, and the middle of the table of risks.
    /// </summary>
    public void ExpectInterval(double interval)
    {
        for (int i = 0; i < width; i++)
            usualRisk[i] = UnitRisk(i, Math.Log(interval)).Risk;
        table = new(
            width,
            Math.Log(interval),
            UnitRisk,
            logShortageRatio.Where((_, product) => holdingCost[product] > 0)
        );
    }

    /// <summary>The cost of a unit short against that of a unit left over.</summary>
    public double Odds(int product, double interval) => shortageRatio[product] / interval;

    /// <summary>The sums of a route with one more customer, or with <see cref="Nothing"/> more.</summary>
    [MethodImpl(Compile.Hot)]
    public RouteSums Of(ReadOnlySpan<double> usage, ReadOnlySpan<double> added) =>
        Simd.IsOn ? WideOf(usage, added) : ScalarOf(usage, added);

    /// <summary>
    /// The exact risk at an interval, for an exposure of one year, and its derivative by the interval's logarithm.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public (double Risk, double Slope) RiskAt(ReadOnlySpan<double> usage, double interval) =>
        Simd.IsOn ? WideRiskAt(usage, interval) : ScalarRiskAt(usage, interval);

    /// <summary>The same as nearly as a search needs it: from the table, where that has the interval.</summary>
    [MethodImpl(Compile.Hot)]
    public (double Risk, double Slope) QuickRiskAt(ReadOnlySpan<double> usage, double interval)
    {
        if (table is null || !table.TryFind(Math.Log(interval), out int cell, out double offset))
            return RiskAt(usage, interval);
        var cubic = Simd.IsOn ? WideCubic(usage, table[cell]) : ScalarCubic(usage, table[cell]);
        return cubic.At(offset);
    }

    [MethodImpl(Compile.Inline)]
    public RouteSums WideOf(ReadOnlySpan<double> usage, ReadOnlySpan<double> added)
    {
        var orders = Rows.Vectors(orderCost);
        int count = orders.Length;
        ReadOnlySpan<Vector<double>> holding = Rows.Vectors(holdingCost)[..count];
        ReadOnlySpan<Vector<double>> weights = Rows.Vectors(usualRisk)[..count];
        ReadOnlySpan<Vector<double>> least = Rows.Vectors(carriedAbove)[..count];
        ReadOnlySpan<Vector<double>> own = Rows.Vectors(usage);
        ReadOnlySpan<Vector<double>> more = Rows.Vectors(added);
        Vector<double> ordering = default;
        Vector<double> held = default;
        Vector<double> risk = default;
        for (int i = 0; i < count; i++)
        {
            var demand = own[i] + more[i];
            var isCarried = Vector.AsVectorDouble(Vector.GreaterThan(demand, least[i]));
            ordering += orders[i] & isCarried;
            held += holding[i] * demand;
            risk += weights[i] * Deviation(own[count + i] + more[count + i], isCarried);
        }
        return new(Vector.Sum(ordering), Vector.Sum(held), Vector.Sum(risk));
    }

    [MethodImpl(Compile.Inline)]
    public RouteSums ScalarOf(ReadOnlySpan<double> usage, ReadOnlySpan<double> added)
    {
        double ordering = 0;
        double held = 0;
        double risk = 0;
        for (int i = 0; i < width; i++)
        {
            double demand = usage[i] + added[i];
            held += holdingCost[i] * demand;
            if (demand <= carriedAbove[i])
                continue;
            ordering += orderCost[i];
            risk += usualRisk[i] * Deviation(usage[width + i] + added[width + i]);
        }
        return new(ordering, held, risk);
    }

    [MethodImpl(Compile.Inline)]
    public (double Risk, double Slope) WideRiskAt(ReadOnlySpan<double> usage, double interval)
    {
        var holding = Rows.Vectors(holdingCost);
        int count = holding.Length;
        ReadOnlySpan<Vector<double>> ratios = Rows.Vectors(shortageRatio)[..count];
        ReadOnlySpan<Vector<double>> logRatios = Rows.Vectors(logShortageRatio)[..count];
        ReadOnlySpan<Vector<double>> least = Rows.Vectors(carriedAbove)[..count];
        ReadOnlySpan<Vector<double>> own = Rows.Vectors(usage);
        Vector<double> frequency = new(1 / interval);
        Vector<double> logInterval = new(Math.Log(interval));
        Vector<double> risk = default;
        Vector<double> fall = default;
        for (int i = 0; i < count; i++)
        {
            var isCarried = Vector.AsVectorDouble(Vector.GreaterThan(own[i], least[i]));
            var weight = holding[i] * Deviation(own[count + i], isCarried);
            var (factor, slope) = SafetyFactor.Of(ratios[i] * frequency, logRatios[i] - logInterval);
            risk += weight * factor;
            fall += weight * slope;
        }
        return (Vector.Sum(risk), -Vector.Sum(fall));
    }

    [MethodImpl(Compile.Inline)]
    public (double Risk, double Slope) ScalarRiskAt(ReadOnlySpan<double> usage, double interval)
    {
        double frequency = 1 / interval;
        double logInterval = Math.Log(interval);
        double risk = 0;
        double fall = 0;
        for (int i = 0; i < width; i++)
        {
            if (usage[i] <= carriedAbove[i])
                continue;
            double weight = holdingCost[i] * Deviation(usage[width + i]);
            var (factor, slope) = SafetyFactor.Of(shortageRatio[i] * frequency, logShortageRatio[i] - logInterval);
            risk += weight * factor;
            fall += weight * slope;
        }
        return (risk, -fall);
    }

    /// <summary>A route's risk in a cell of the table: its products' cubics, each times its deviation.</summary>
    [MethodImpl(Compile.Inline)]
    public RiskCubic WideCubic(ReadOnlySpan<double> usage, ReadOnlySpan<double> cell)
    {
        var least = Rows.Vectors(carriedAbove);
        int count = least.Length;
        ReadOnlySpan<Vector<double>> own = Rows.Vectors(usage);
        ReadOnlySpan<Vector<double>> terms = Rows.Vectors(cell);
        Vector<double> constant = default;
        Vector<double> linear = default;
        Vector<double> square = default;
        Vector<double> cube = default;
        for (int i = 0; i < count; i++)
        {
            var deviation = Deviation(own[count + i], Vector.AsVectorDouble(Vector.GreaterThan(own[i], least[i])));
            constant += deviation * terms[i];
            linear += deviation * terms[count + i];
            square += deviation * terms[2 * count + i];
            cube += deviation * terms[3 * count + i];
        }
        return new(Vector.Sum(constant), Vector.Sum(linear), Vector.Sum(square), Vector.Sum(cube));
    }

    [MethodImpl(Compile.Inline)]
    public RiskCubic ScalarCubic(ReadOnlySpan<double> usage, ReadOnlySpan<double> cell)
    {
        double constant = 0;
        double linear = 0;
        double square = 0;
        double cube = 0;
        for (int i = 0; i < width; i++)
        {
            if (usage[i] <= carriedAbove[i])
                continue;
            double deviation = Deviation(usage[width + i]);
            constant += deviation * cell[i];
            linear += deviation * cell[width + i];
            square += deviation * cell[2 * width + i];
            cube += deviation * cell[3 * width + i];
        }
        return new(constant, linear, square, cube);
    }

    /// <summary>What <see cref="RiskAt"/> gives for one deviation of a product.</summary>
    private (double Risk, double Slope) UnitRisk(int product, double logInterval)
    {
        double odds = Odds(product, Math.Exp(logInterval));
        var (factor, slope) = SafetyFactor.Of(odds, logShortageRatio[product] - logInterval);
        return (holdingCost[product] * factor, -holdingCost[product] * slope);
    }

    [MethodImpl(Compile.Inline)]
    private static double Deviation(double variance) => Math.Sqrt(double.MaxNative(variance, 0));

    [MethodImpl(Compile.Inline)]
    private static Vector<double> Deviation(Vector<double> variance, Vector<double> isCarried) =>
        Vector.SquareRoot(Vector.MaxNative(variance & isCarried, Vector<double>.Zero));
}
