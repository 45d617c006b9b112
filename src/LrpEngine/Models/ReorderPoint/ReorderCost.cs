using System.Runtime.CompilerServices;
using LrpEngine.Modelling;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.ReorderPoint;

/// <summary>
/// A route's cost at its best order quantity and reorder point. Its load is its demand, and its usage the variance of
/// that in the lead time.
/// </summary>
internal readonly struct ReorderCost : IRouteCost
{
    // Relative errors in the quantity. The cost is flat at its least, so its own error is about the square.
    private const double SearchPrecision = 2e-4;
    private const double PlanPrecision = 1e-12;

    // A few rounds are usual. This only ends an iteration that rounding keeps from settling.
    private const int MostRounds = 40;

    // Stands in for a demand of 0, so that a quantity can still be divided by.
    private const double TinyDemand = 1e-100;

    // Where an order costs nothing, the best quantity is none at all, which a plan cannot state. This part of the
    // demand stands in.
    public const double LeastQuantity = 1e-9;

    // The mean shortage of a cycle that runs short, in deviations, at a service level of about 95%.
    private const double UsualExcess = 0.42;

    private readonly double perOrder;
    private readonly double perLength;
    private readonly double capacity;
    private readonly double holding;
    private readonly double shortage;

    // For the mean customer: what safety stock and shortage cost for each deviation, and how risky its demand is.
    private readonly double usualRate;
    private readonly double variancePerLoad;

    /// <param name="network">Only the estimates need it.</param>
    public ReorderCost(VehicleTerms vehicle, StockPrices inventory, Network? network)
    {
        perOrder = vehicle.FixedCost + inventory.OrderCost;
        perLength = vehicle.CostPerDistance;
        capacity = vehicle.Capacity;
        holding = inventory.HoldingCost;
        shortage = inventory.ShortageCost;
        if (network is not { Customers: > 0 })
            return;
        double demand = network.Demand.Average();
        double variance = 0;
        for (int i = 0; i < network.Customers; i++)
            variance += network.Usage[i][0] / network.Customers;
        variancePerLoad = variance / demand;
        usualRate = Price(default, 0, demand, [variance]).SafetyRate;
    }

    public static bool PricesStock => true;

    public double Fixed => 0;

    [MethodImpl(Compile.Hot)]
    public RoutePrice Price(Home home, double length, double load, ReadOnlySpan<double> usage)
    {
        double ordering = Ordering(length, load);
        double deviation = Math.Sqrt(double.MaxNative(usage[0], 0));
        double cost = Best(ordering, load, deviation, SearchPrecision).Cost;
        double safetyRate = deviation > 0 ? (cost - CycleCost(ordering, load)) / deviation : usualRate;
        return new(cost, safetyRate);
    }

    /// <summary>Exact for the cycle stock. Safety stock keeps the route's cost for each deviation.</summary>
    [MethodImpl(Compile.Inline)]
    public double Increase(
        in RouteHeader route,
        ReadOnlySpan<double> usage,
        double detour,
        double demand,
        ReadOnlySpan<double> added
    )
    {
        double load = route.Load + demand;
        double cycleCost = CycleCost(Ordering(route.Length + detour, load), load);
        double deviation = Math.Sqrt(double.MaxNative(usage[0] + added[0], 0));
        return cycleCost + route.Price.SafetyRate * deviation - route.Price.Cost;
    }

    [MethodImpl(Compile.Inline)]
    public double Typical(Home home, double length, double load) =>
        CycleCost(Ordering(length, load), load) + usualRate * Math.Sqrt(variancePerLoad * load);

    public (double Quantity, double SafetyStock) BestPolicy(double length, double demand, double variance)
    {
        double deviation = Math.Sqrt(variance);
        double quantity = Best(Ordering(length, demand), demand, deviation, PlanPrecision).Quantity;
        double odds = shortage * demand / (holding * quantity) - 1;
        return (quantity, deviation * SafetyFactor.Deviations(odds));
    }

    /// <summary>What a period's orders would cost if each were of one unit.</summary>
    [MethodImpl(Compile.Inline)]
    private double Ordering(double length, double demand) =>
        double.MaxNative((perOrder + perLength * length) * demand, 0);

    [MethodImpl(Compile.Inline)]
    private double Allowed(double quantity, double demand)
    {
        double least = LeastQuantity * double.MaxNative(demand, TinyDemand);
        return double.MinNative(double.MaxNative(quantity, least), capacity);
    }

    /// <summary>The economic order quantity, or a full vehicle: the best order if demand were certain.</summary>
    [MethodImpl(Compile.Inline)]
    private PricedOrder EconomicOrder(double ordering, double demand)
    {
        double quantity = Allowed(Math.Sqrt(2 / holding * ordering), demand);
        return new(quantity, ordering / quantity + holding / 2 * quantity);
    }

    [MethodImpl(Compile.Inline)]
    private double CycleCost(double ordering, double demand) => EconomicOrder(ordering, demand).Cost;

    /// <summary>With the best reorder point for each quantity, the cost is convex in the quantity.</summary>
    [MethodImpl(Compile.Inline)]
    private PricedOrder Best(double ordering, double demand, double deviation, double precision)
    {
        // Without safety stock, the shortage of a cycle only adds to the cost of an order. That is best where half the
        // cycles may run short.
        var unprotected = EconomicOrder(ordering + shortage * demand * deviation * SafetyFactor.PeakDensity, demand);
        double alwaysShort = shortage * demand / holding;
        if (2 * unprotected.Quantity >= alwaysShort || deviation == 0)
            return unprotected;

        // The quantity depends on the excess, which changes slowly with the quantity, so a few rounds settle both.
        double quantity = QuantityFor(UsualExcess * deviation, ordering, demand, unprotected.Quantity);
        int round = 0;
        while (true)
        {
            double odds = alwaysShort / quantity - 1;
            var (factor, slope) = SafetyFactor.Of(new(odds), new(Math.Log(odds)));
            double excess = deviation * slope[0] * (1 + 1 / odds);
            double next = QuantityFor(excess, ordering, demand, unprotected.Quantity);
            if (Math.Abs(next - quantity) <= precision * quantity || round == MostRounds)
                return new(quantity, ordering / quantity + holding * (quantity / 2 + deviation * factor[0]));
            quantity = next;
            round++;
        }
    }

    /// <summary>Solves Q² = Q₀² + 2Qe, where Q₀ is the economic order quantity.</summary>
    /// <param name="excess">e, the mean shortage of a cycle that runs short.</param>
    [MethodImpl(Compile.Inline)]
    private double QuantityFor(double excess, double ordering, double demand, double most)
    {
        double economicSquared = 2 / holding * ordering;
        double quantity = excess + Math.Sqrt(excess * excess + economicSquared);
        return double.MinNative(Allowed(quantity, demand), most);
    }

    /// <summary>An order quantity, and the route's cost for a period with it.</summary>
    private readonly record struct PricedOrder(double Quantity, double Cost);
}
