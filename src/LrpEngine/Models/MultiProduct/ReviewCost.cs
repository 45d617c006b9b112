using System.Runtime.CompilerServices;
using LrpEngine.Modelling;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct;

/// <summary>
/// A route's cost at its best interval T and levels: (trip + orders) / T + holding × T / 2 + √(T + lead time) × the
/// risk at T.
/// </summary>
internal readonly struct ReviewCost : IRouteCost
{
    // Relative errors in the cost.
    private const double SearchPrecision = 2e-7;
    private const double PlanPrecision = 1e-19;
    private const int MostRounds = 60;

    // Where a trip costs nothing, the best interval is none at all, which a plan cannot state. This part of a year
    // stands in.
    private const double LeastInterval = 1e-9;

    // By what part the risk falls when the interval grows by a part, at a service level of about 97%.
    private const double UsualElasticity = 0.16;

    // The cost can dip twice only where risk is a large part of it and some product keeps little safety stock.
    // Intervals are then scanned.
    private const double RiskyShare = 0.2;
    private const double NearlyUnprotected = 8;
    private const double ScanStep = 0.25;
    private const int ScanReach = 16;

    private readonly ProductSums products;
    private readonly double fixedCost;
    private readonly double perLength;
    private readonly double leadTime;
    private readonly double intervalCapacity;
    private readonly double usualLoad;
    private readonly double allOrdering;
    private readonly RouteSums usual;

    public ReviewCost(MultiProductInstance problem, Network network)
    {
        products = new(problem.Products, network.Usage);
        fixedCost = problem.Vehicle.FixedCost;
        perLength = problem.Vehicle.CostPerDistance;
        leadTime = problem.LeadTime;
        intervalCapacity = problem.HasNominalLoads ? double.PositiveInfinity : problem.Vehicle.Capacity;
        if (network.Customers == 0)
            return;

        var mean = new double[network.Usage.Width];
        double ordering = 0.0;
        for (int customer = 0; customer < network.Customers; customer++)
        {
            Rows.Add(mean, network.Usage[customer], 1.0 / network.Customers);
            ordering += products.Of(network.Usage[customer], products.Nothing).Ordering / network.Customers;
        }
        usualLoad = network.Demand.Average();
        allOrdering = problem.Products.Where((_, product) => mean[product] > 0).Sum(product => product.OrderCost);

        // A route of three is usual enough: service levels change slowly with the interval.
        products.ExpectInterval(
            Cycle(fixedCost + allOrdering, 3 * products.Of(mean, products.Nothing).Holding, 3 * usualLoad).Interval
        );
        usual = products.Of(mean, products.Nothing) with { Ordering = ordering };
    }

    public static bool PricesStock => true;

    public double Fixed => 0;

    [MethodImpl(Compile.Hot)]
    public RoutePrice Price(Home home, double length, double load, ReadOnlySpan<double> usage)
    {
        var sums = products.Of(usage, products.Nothing);
        double perTrip = PerTrip(length, sums);
        var cycle = Cycle(perTrip, sums.Holding, load);
        double cost = Best(perTrip, sums, load, usage, cycle.Interval, SearchPrecision).Cost;
        double risk = sums.Risk * Math.Sqrt(cycle.Interval + leadTime);
        return new(cost, risk > 0 ? (cost - cycle.Cost) / risk : 1);
    }

    /// <summary>Exact for the cycle stock. Safety stock keeps the route's service levels.</summary>
    [MethodImpl(Compile.Inline)]
    public double Increase(
        in RouteHeader route,
        ReadOnlySpan<double> usage,
        double detour,
        double demand,
        ReadOnlySpan<double> added
    ) =>
        Estimate(route.Length + detour, route.Load + demand, products.Of(usage, added), route.Price.SafetyRate)
        - route.Price.Cost;

    /// <summary>More customers order more of the products, as if each chose them at random.</summary>
    [MethodImpl(Compile.Hot)]
    public double Typical(Home home, double length, double load)
    {
        double customers = usualLoad > 0 ? load / usualLoad : 1;
        double ordering = usual.Ordering;
        if (ordering < (1 - 1e-9) * allOrdering)
            ordering = allOrdering * (1 - Math.Pow(1 - ordering / allOrdering, Math.Max(1, customers)));
        return Estimate(length, load, new(ordering, customers * usual.Holding, Math.Sqrt(customers) * usual.Risk), 1);
    }

    public double BestInterval(double length, double load, ReadOnlySpan<double> usage)
    {
        var sums = products.Of(usage, products.Nothing);
        double perTrip = PerTrip(length, sums);
        return Best(perTrip, sums, load, usage, Cycle(perTrip, sums.Holding, load).Interval, PlanPrecision).Interval;
    }

    public double BestLevel(int product, double interval, ReadOnlySpan<double> usage)
    {
        double exposure = interval + leadTime;
        double deviation = Math.Sqrt(usage[usage.Length / 2 + product] * exposure);
        return usage[product] * exposure + deviation * SafetyFactor.Deviations(products.Odds(product, interval));
    }

    [MethodImpl(Compile.Inline)]
    private double PerTrip(double length, RouteSums sums) =>
        double.MaxNative(fixedCost + perLength * length, 0) + sums.Ordering;

    [MethodImpl(Compile.Inline)]
    private double Allowed(double interval, double load) =>
        double.MinNative(double.MaxNative(interval, LeastInterval), intervalCapacity / double.MaxNative(load, 1e-100));

    /// <summary>The best interval if demand were certain, and its cost.</summary>
    [MethodImpl(Compile.Inline)]
    private (double Interval, double Cost) Cycle(double perTrip, double holding, double load)
    {
        double interval = Allowed(Math.Sqrt(2 * perTrip / double.MaxNative(holding, 1e-100)), load);
        return (interval, perTrip / interval + holding / 2 * interval);
    }

    [MethodImpl(Compile.Inline)]
    private double Estimate(double length, double load, RouteSums sums, double safetyRate)
    {
        var (interval, cost) = Cycle(PerTrip(length, sums), sums.Holding, load);
        return cost + safetyRate * sums.Risk * Math.Sqrt(interval + leadTime);
    }

    [MethodImpl(Compile.Inline)]
    private Trial Best(
        double perTrip,
        RouteSums sums,
        double load,
        ReadOnlySpan<double> usage,
        double certain,
        double precision
    )
    {
        // One Newton step at the usual service levels costs no pass over the products, and mostly leaves only one more
        // to take.
        var guess = At(certain, perTrip, sums.Holding, (sums.Risk, -UsualElasticity * sums.Risk));
        double start = Allowed(certain * (1 - Math.Clamp(guess.Slope / guess.Curvature, -0.5, 0.5)), load);
        var best = Descend(start, perTrip, sums.Holding, load, usage, precision);
        bool mayDipTwice =
            best.Risk > RiskyShare * best.Cost
            && NearlyUnprotected * Math.Max(certain, best.Interval) > products.ShortestUnprotected;
        return mayDipTwice ? Scan(best, perTrip, sums.Holding, load, usage, precision) : best;
    }

    /// <summary>
    /// Newton's method on the interval's logarithm, with the secant's curvature from the second step, inside a bracket.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private Trial Descend(
        double interval,
        double perTrip,
        double holding,
        double load,
        ReadOnlySpan<double> usage,
        double precision
    )
    {
        double below = 0;
        double above = double.PositiveInfinity;
        double lastSlope = 0;
        double lastStep = 0;
        for (int round = 0; ; round++)
        {
            var trial = At(interval, perTrip, holding, products.RiskAt(usage, interval));
            double secant = (trial.Slope - lastSlope) / lastStep;
            double curvature = round > 0 && secant > 0 ? secant : trial.Curvature;
            double step = Math.Clamp(-trial.Slope / curvature, -1, 1);
            double next = Allowed(interval * (1 + step / 2) / (1 - step / 2), load);
            (below, above) = trial.Slope < 0 ? (interval, above) : (below, interval);
            step = 2 * (next - interval) / (next + interval);

            // What the curvature's error and the third derivative can make of the gain that the step promises.
            if (
                !(step * step * (trial.Risk / 4 + Math.Abs(step) * trial.Cost) > precision * trial.Cost)
                || round == MostRounds
            )
                return trial with { Interval = next, Cost = trial.Cost + step * (trial.Slope + curvature / 2 * step) };
            if (next <= below || next >= above)
                next = Math.Sqrt(below * above);
            lastSlope = trial.Slope;
            lastStep = Math.Log(next / interval);
            interval = next;
        }
    }

    /// <summary>Descends into every other dip among the intervals around one.</summary>
    [MethodImpl(Compile.Hot)]
    private Trial Scan(
        Trial found,
        double perTrip,
        double holding,
        double load,
        ReadOnlySpan<double> usage,
        double precision
    )
    {
        var best = found;
        bool wasFalling = true;
        for (int i = -ScanReach; i <= ScanReach; i++)
        {
            double interval = Allowed(found.Interval * Math.Exp(ScanStep * (i + 0.5)), load);
            bool isFalling =
                i < ScanReach && At(interval, perTrip, holding, products.RiskAt(usage, interval)).Slope < 0;
            if (
                wasFalling
                && !isFalling
                && i != 0
                && Descend(interval, perTrip, holding, load, usage, precision) is var dip
                && dip.Cost < best.Cost
            )
                best = dip;
            wasFalling = isFalling;
        }
        return best;
    }

    [MethodImpl(Compile.Inline)]
    private Trial At(double interval, double perTrip, double holding, (double Risk, double Slope) yearly)
    {
        double ordering = perTrip / interval;
        double held = holding / 2 * interval;
        double exposure = Math.Sqrt(interval + leadTime);
        double risk = exposure * yearly.Risk;
        double riskSlope = exposure * yearly.Slope;
        double growth = interval / (interval + leadTime) / 2;
        double curvature =
            ordering + held + double.MaxNative(risk * growth * (1 - growth) + 2 * growth * riskSlope, 0.05 * risk);
        return new(interval, ordering + held + risk, risk, held - ordering + growth * risk + riskSlope, curvature);
    }

    /// <summary>
    /// The cost at an interval, the part of it that is risk, and its derivatives by the interval's logarithm, the
    /// second roughly.
    /// </summary>
    private readonly record struct Trial(double Interval, double Cost, double Risk, double Slope, double Curvature);
}
