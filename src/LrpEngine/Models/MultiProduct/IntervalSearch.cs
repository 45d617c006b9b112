using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiProduct;

/// <summary>
/// The cost at an interval, the part of it that is risk, and its derivatives by the interval's logarithm, the second
/// roughly.
/// </summary>
internal readonly record struct IntervalTrial(
    double Interval,
    double Cost,
    double Risk,
    double Slope,
    double Curvature
);

/// <summary>Finds the interval at which one route is cheapest.</summary>
/// <param name="precision">The relative error that the cost may have.</param>
internal readonly ref struct IntervalSearch(
    ProductSums products,
    ReadOnlySpan<double> usage,
    ReviewCycle cycle,
    double leadTime,
    double precision
)
{
    // A finer search cannot use the table of risks.
    private const double TablePrecision = 1e-7;

    // A few rounds are usual. This only ends a descent that rounding keeps from settling.
    private const int MostRounds = 60;

    // By what part the risk falls when the interval grows by a part, at a service level of about 97%.
    private const double UsualElasticity = 0.16;

    // The first guess is rough, so it changes the interval by at most this part.
    private const double MostFirstStep = 0.5;

    // The risk's curvature counts as at least this part of the risk, so that a Newton step goes downhill.
    private const double LeastCurvature = 0.05;

    // The cost can dip twice only where risk is over this part of it, and the interval is within this factor of one at
    // which some product keeps no safety stock.
    private const double RiskyShare = 0.2;
    private const double NearlyUnprotected = 8;

    // Intervals are then scanned in steps of their logarithm, so many to each side.
    private const double ScanStep = 0.25;
    private const int ScanReach = 16;

    private readonly ReadOnlySpan<double> usage = usage;

    /// <param name="certain">The best interval if demand were certain.</param>
    /// <param name="usualRisk">The route's <see cref="RouteSums.Risk"/>.</param>
    [MethodImpl(Compile.Inline)]
    public IntervalTrial Best(double certain, double usualRisk)
    {
        // One Newton step at the usual service levels costs no pass over the products, and mostly leaves only one more
        // to take.
        var guess = At(certain, usualRisk, -UsualElasticity * usualRisk);
        double shrinkage = Math.Clamp(guess.Slope / guess.Curvature, -MostFirstStep, MostFirstStep);
        var best = Descend(cycle.Allowed(certain * (1 - shrinkage)));
        bool mayDipTwice =
            best.Risk > RiskyShare * best.Cost
            && NearlyUnprotected * Math.Max(certain, best.Interval) > products.ShortestUnprotected;
        return mayDipTwice ? Scan(best) : best;
    }

    /// <summary>
    /// Newton's method on the interval's logarithm, with the secant's curvature from the second step, inside a bracket.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private IntervalTrial Descend(double interval)
    {
        double below = 0;
        double above = double.PositiveInfinity;
        double lastSlope = 0;
        double lastStep = 0;
        int round = 0;
        while (true)
        {
            var trial = At(interval);
            double secant = (trial.Slope - lastSlope) / lastStep;
            double curvature = round > 0 && secant > 0 ? secant : trial.Curvature;
            if (trial.Slope < 0)
                below = interval;
            else
                above = interval;

            // (1 + x/2) / (1 - x/2) stands in for exp(x), and its inverse for the logarithm.
            double wanted = Math.Clamp(-trial.Slope / curvature, -1, 1);
            double next = cycle.Allowed(interval * (1 + wanted / 2) / (1 - wanted / 2));
            double step = 2 * (next - interval) / (next + interval);

            // What the curvature's error and the third derivative can make of the gain that the step promises.
            double error = step * step * (trial.Risk / 4 + Math.Abs(step) * trial.Cost);
            bool isTooRough = error > precision * trial.Cost;
            if (!isTooRough || round == MostRounds)
                return trial with { Interval = next, Cost = trial.Cost + step * (trial.Slope + curvature / 2 * step) };

            if (next <= below || next >= above)
                next = Math.Sqrt(below * above);
            lastSlope = trial.Slope;
            lastStep = Math.Log(next / interval);
            interval = next;
            round++;
        }
    }

    /// <summary>Descends into every other dip among the intervals around one.</summary>
    [MethodImpl(Compile.Hot)]
    private IntervalTrial Scan(IntervalTrial found)
    {
        var best = found;
        bool wasFalling = true;
        for (int i = -ScanReach; i <= ScanReach; i++)
        {
            // Half a step off, so that the known dip lies between points -1 and 0.
            double interval = cycle.Allowed(found.Interval * Math.Exp(ScanStep * (i + 0.5)));
            bool isFalling = i < ScanReach && At(interval).Slope < 0;
            if (wasFalling && !isFalling && i != 0)
            {
                var dip = Descend(interval);
                if (dip.Cost < best.Cost)
                    best = dip;
            }

            wasFalling = isFalling;
        }

        return best;
    }

    [MethodImpl(Compile.Inline)]
    private IntervalTrial At(double interval)
    {
        var (yearlyRisk, yearlySlope) =
            precision < TablePrecision ? products.RiskAt(usage, interval) : products.QuickRiskAt(usage, interval);
        return At(interval, yearlyRisk, yearlySlope);
    }

    /// <param name="yearlyRisk">For an exposure of one year, as is its slope.</param>
    [MethodImpl(Compile.Inline)]
    private IntervalTrial At(double interval, double yearlyRisk, double yearlySlope)
    {
        double ordering = cycle.OrderingAt(interval);
        double holding = cycle.HoldingAt(interval);
        double exposure = Math.Sqrt(interval + leadTime);
        double risk = exposure * yearlyRisk;
        double riskSlope = exposure * yearlySlope;

        // By what part the exposure grows when the interval grows by a part.
        double growth = interval / (interval + leadTime) / 2;
        double slope = holding - ordering + growth * risk + riskSlope;
        double riskCurvature = risk * growth * (1 - growth) + 2 * growth * riskSlope;
        double curvature = ordering + holding + double.MaxNative(riskCurvature, LeastCurvature * risk);
        return new(interval, ordering + holding + risk, risk, slope, curvature);
    }
}
