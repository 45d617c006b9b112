using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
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

    // Times the ordering, it gives the square of the economic order quantity.
    private readonly double squaredQuantityPerOrdering;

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
        squaredQuantityPerOrdering = 2 / holding;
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

    public static bool PricesQuotes => true;

    public double Fixed => 0;

    [MethodImpl(Compile.Hot)]
    public RoutePrice Price(Home home, double length, double load, ReadOnlySpan<double> usage)
    {
        double ordering = Ordering(length, load);
        double deviation = Math.Sqrt(double.MaxNative(usage[0], 0));
        if (squaredQuantityPerOrdering * ordering >= capacity * capacity && deviation > 0)
            return PriceOfFullLoads(ordering, load, deviation);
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
    ) =>
        Estimate(route.Length + detour, route.Load + demand, usage[0] + added[0], route.Price.SafetyRate)
        - route.Price.Cost;

    [MethodImpl(Compile.Hot)]
    public double Cheapest(Quotes quotes, int count) =>
        Simd.IsOn ? WideCheapest(quotes, count) : ScalarCheapest(quotes, count);

    /// <summary>A lane is a route, and its estimate is that of <see cref="Increase"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public double WideCheapest(Quotes quotes, int count)
    {
        var least = Vector.Create(TaggedPrice.None);
        for (int i = 0; i < count; i += Vector<double>.Count)
        {
            Vector<double> load = new(quotes.Load, i);
            var perOrdering = Vector.Create(perOrder) + perLength * new Vector<double>(quotes.Length, i);
            var ordering = Vector.MaxNative(perOrdering * load, Vector<double>.Zero);
            var smallest = LeastQuantity * Vector.MaxNative(load, Vector.Create(TinyDemand));
            var economic = Vector.SquareRoot(squaredQuantityPerOrdering * ordering);
            var quantity = Vector.MinNative(Vector.MaxNative(economic, smallest), Vector.Create(capacity));
            var deviation = Vector.SquareRoot(Vector.MaxNative(new(quotes.Usage, i), Vector<double>.Zero));
            var cost =
                ordering / quantity + holding / 2 * quantity + new Vector<double>(quotes.SafetyRate, i) * deviation;
            var price = TaggedPrice.Of(cost + new Vector<double>(quotes.Rest, i), new(quotes.Slot, i));
            least = Vector.ConditionalSelect(Simd.Below(count - i), Vector.MinNative(least, price), least);
        }

        return Simd.Least(least);
    }

    [MethodImpl(Compile.Inline)]
    public double ScalarCheapest(Quotes quotes, int count)
    {
        double least = TaggedPrice.None;
        for (int i = 0; i < count; i++)
        {
            double cost = Estimate(quotes.Length[i], quotes.Load[i], quotes.Usage[i], quotes.SafetyRate[i]);
            least = double.MinNative(least, TaggedPrice.Of(cost + quotes.Rest[i], (int)quotes.Slot[i]));
        }

        return least;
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

    [MethodImpl(Compile.Inline)]
    private double Estimate(double length, double demand, double variance, double safetyRate) =>
        CycleCost(Ordering(length, demand), demand) + safetyRate * Math.Sqrt(double.MaxNative(variance, 0));

    /// <summary>Where even a certain demand would fill the vehicle, there is no quantity to search for.</summary>
    [MethodImpl(Compile.Inline)]
    private RoutePrice PriceOfFullLoads(double ordering, double demand, double deviation)
    {
        double odds = shortage / (holding * capacity) * demand - 1;
        double safetyRate = holding * SafetyFactor.Of(odds, Math.Log(odds)).Factor;
        return new(ordering / capacity + holding / 2 * capacity + safetyRate * deviation, safetyRate);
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
        double quantity = Allowed(Math.Sqrt(squaredQuantityPerOrdering * ordering), demand);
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
            var (factor, slope) = SafetyFactor.Of(odds, Math.Log(odds));
            double excess = deviation * slope * (1 + 1 / odds);
            double next = QuantityFor(excess, ordering, demand, unprotected.Quantity);
            if (Math.Abs(next - quantity) <= precision * quantity || round == MostRounds)
                return new(quantity, ordering / quantity + holding * (quantity / 2 + deviation * factor));
            quantity = next;
            round++;
        }
    }

    /// <summary>Solves Q² = Q₀² + 2Qe, where Q₀ is the economic order quantity.</summary>
    /// <param name="excess">e, the mean shortage of a cycle that runs short.</param>
    [MethodImpl(Compile.Inline)]
    private double QuantityFor(double excess, double ordering, double demand, double most)
    {
        double economicSquared = squaredQuantityPerOrdering * ordering;
        double quantity = excess + Math.Sqrt(excess * excess + economicSquared);
        return double.MinNative(Allowed(quantity, demand), most);
    }

    /// <summary>An order quantity, and the route's cost for a period with it.</summary>
    private readonly record struct PricedOrder(double Quantity, double Cost);
}
