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
    private const int MostRounds = 40;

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
        return new(cost, deviation > 0 ? (cost - CycleCost(ordering, load)) / deviation : usualRate);
    }

    /// <summary>Exact for the cycle stock. Safety stock keeps the route's cost for each deviation.</summary>
    [MethodImpl(Compile.Inline)]
    public double Increase(
        in RouteHeader route,
        ReadOnlySpan<double> usage,
        double detour,
        double demand,
        ReadOnlySpan<double> added
    ) =>
        CycleCost(Ordering(route.Length + detour, route.Load + demand), route.Load + demand)
        + route.Price.SafetyRate * Math.Sqrt(double.MaxNative(usage[0] + added[0], 0))
        - route.Price.Cost;

    [MethodImpl(Compile.Inline)]
    public double Typical(Home home, double length, double load) =>
        CycleCost(Ordering(length, load), load) + usualRate * Math.Sqrt(variancePerLoad * load);

    public (double Quantity, double SafetyStock) BestPolicy(double length, double demand, double variance)
    {
        double deviation = Math.Sqrt(variance);
        double quantity = Best(Ordering(length, demand), demand, deviation, PlanPrecision).Quantity;
        return (quantity, deviation * SafetyFactor.Deviations(shortage * demand / (holding * quantity) - 1));
    }

    /// <summary>What a period's orders would cost if each were of one unit.</summary>
    [MethodImpl(Compile.Inline)]
    private double Ordering(double length, double demand) =>
        double.MaxNative((perOrder + perLength * length) * demand, 0);

    [MethodImpl(Compile.Inline)]
    private double Allowed(double quantity, double demand) =>
        double.MinNative(double.MaxNative(quantity, LeastQuantity * double.MaxNative(demand, 1e-100)), capacity);

    /// <summary>The cost if demand were certain: that of the economic order quantity, or of a full vehicle.</summary>
    [MethodImpl(Compile.Inline)]
    private double CycleCost(double ordering, double demand)
    {
        double quantity = Allowed(Math.Sqrt(2 / holding * ordering), demand);
        return ordering / quantity + holding / 2 * quantity;
    }

    /// <summary>With the best reorder point for each quantity, the cost is convex in the quantity.</summary>
    [MethodImpl(Compile.Inline)]
    private (double Quantity, double Cost) Best(double ordering, double demand, double deviation, double precision)
    {
        // Without safety stock, the shortage of a cycle only adds to the cost of an order. That is best where half the
        // cycles may run short.
        double unprotected = ordering + shortage * demand * deviation * SafetyFactor.PeakDensity;
        double alwaysShort = shortage * demand / holding;
        double quantity = Allowed(Math.Sqrt(2 / holding * unprotected), demand);
        if (2 * quantity >= alwaysShort || deviation == 0)
            return (quantity, unprotected / quantity + holding / 2 * quantity);

        // Q² = Q₀² + 2Qe, where e is the mean shortage of a cycle that runs short. It changes slowly with Q, so a few
        // rounds settle both.
        double economic = 2 / holding * ordering;
        double excess = UsualExcess * deviation;
        double most = quantity;
        quantity = double.MinNative(Allowed(excess + Math.Sqrt(excess * excess + economic), demand), most);
        for (int round = 0; ; round++)
        {
            double odds = alwaysShort / quantity - 1;
            var (factor, slope) = SafetyFactor.Of(new(odds), new(Math.Log(odds)));
            excess = deviation * slope[0] * (1 + 1 / odds);
            double next = double.MinNative(Allowed(excess + Math.Sqrt(excess * excess + economic), demand), most);
            if (Math.Abs(next - quantity) <= precision * quantity || round == MostRounds)
                return (quantity, ordering / quantity + holding * (quantity / 2 + deviation * factor[0]));
            quantity = next;
        }
    }
}
