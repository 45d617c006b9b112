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

    // A route of so many customers is usual enough: service levels change slowly with the interval.
    private const double UsualCustomers = 3;

    // A mean order cost this close to that of all products means that every customer orders them all.
    private const double NearlyAll = 1 - 1e-9;

    private readonly ProductSums products;
    private readonly double fixedCost;
    private readonly double perLength;
    private readonly double leadTime;
    private readonly double intervalCapacity;

    // The order costs of all products that are in demand.
    private readonly double allOrdering;

    // Those of the mean customer.
    private readonly double usualLoad;
    private readonly RouteSums usual;

    public ReviewCost(MultiProductInstance instance, Network network)
    {
        products = new(instance.Products, network.Usage);
        fixedCost = instance.Vehicle.FixedCost;
        perLength = instance.Vehicle.CostPerDistance;
        leadTime = instance.LeadTime;
        intervalCapacity = instance.HasNominalLoads ? double.PositiveInfinity : instance.Vehicle.Capacity;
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
        allOrdering = instance.Products.Where((_, product) => mean[product] > 0).Sum(product => product.OrderCost);

        double usualHolding = UsualCustomers * products.Of(mean, products.Nothing).Holding;
        var usualCycle = new ReviewCycle(
            fixedCost + allOrdering,
            usualHolding,
            LongestInterval(UsualCustomers * usualLoad)
        );
        products.ExpectInterval(usualCycle.BestInterval());
        usual = products.Of(mean, products.Nothing) with { Ordering = ordering };
    }

    public static bool PricesStock => true;

    public double Fixed => 0;

    [MethodImpl(Compile.Hot)]
    public RoutePrice Price(Home home, double length, double load, ReadOnlySpan<double> usage)
    {
        var sums = products.Of(usage, products.Nothing);
        var cycle = CycleOf(length, load, sums);
        double certain = cycle.BestInterval();
        double cost = new IntervalSearch(products, usage, cycle, leadTime, SearchPrecision)
            .Best(certain, sums.Risk)
            .Cost;
        double risk = sums.Risk * Math.Sqrt(certain + leadTime);
        double safetyRate = risk > 0 ? (cost - cycle.CostAt(certain)) / risk : 1;
        return new(cost, safetyRate);
    }

    /// <summary>Exact for the cycle stock. Safety stock keeps the route's service levels.</summary>
    [MethodImpl(Compile.Inline)]
    public double Increase(
        in RouteHeader route,
        ReadOnlySpan<double> usage,
        double detour,
        double demand,
        ReadOnlySpan<double> added
    )
    {
        var sums = products.Of(usage, added);
        return Estimate(route.Length + detour, route.Load + demand, sums, route.Price.SafetyRate) - route.Price.Cost;
    }

    /// <summary>More customers order more of the products, as if each chose them at random.</summary>
    [MethodImpl(Compile.Hot)]
    public double Typical(Home home, double length, double load)
    {
        double customers = usualLoad > 0 ? load / usualLoad : 1;
        double ordering = usual.Ordering;
        if (ordering < NearlyAll * allOrdering)
        {
            double unordered = Math.Pow(1 - ordering / allOrdering, Math.Max(1, customers));
            ordering = allOrdering * (1 - unordered);
        }

        var sums = new RouteSums(ordering, customers * usual.Holding, Math.Sqrt(customers) * usual.Risk);
        return Estimate(length, load, sums, safetyRate: 1);
    }

    public double BestInterval(double length, double load, ReadOnlySpan<double> usage)
    {
        var sums = products.Of(usage, products.Nothing);
        var cycle = CycleOf(length, load, sums);
        var search = new IntervalSearch(products, usage, cycle, leadTime, PlanPrecision);
        return search.Best(cycle.BestInterval(), sums.Risk).Interval;
    }

    public double BestLevel(int product, double interval, ReadOnlySpan<double> usage)
    {
        double exposure = interval + leadTime;
        double variance = usage[usage.Length / 2 + product];
        double deviation = Math.Sqrt(variance * exposure);
        return usage[product] * exposure + deviation * SafetyFactor.Deviations(products.Odds(product, interval));
    }

    [MethodImpl(Compile.Inline)]
    private double LongestInterval(double load) => intervalCapacity / double.MaxNative(load, ReviewCycle.Tiny);

    [MethodImpl(Compile.Inline)]
    private ReviewCycle CycleOf(double length, double load, RouteSums sums)
    {
        double trip = double.MaxNative(fixedCost + perLength * length, 0);
        return new(trip + sums.Ordering, sums.Holding, LongestInterval(load));
    }

    /// <param name="safetyRate">What the route pays for each unit of risk at the usual service levels.</param>
    [MethodImpl(Compile.Inline)]
    private double Estimate(double length, double load, RouteSums sums, double safetyRate)
    {
        var cycle = CycleOf(length, load, sums);
        double interval = cycle.BestInterval();
        return cycle.CostAt(interval) + safetyRate * sums.Risk * Math.Sqrt(interval + leadTime);
    }
}
