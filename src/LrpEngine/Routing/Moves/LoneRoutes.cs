using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>What it takes to serve a customer on a route of its own, from the homes of a plan's region.</summary>
internal sealed class LoneRoutes<TMetric, TCost, TSegment>(WorkingPlan<TMetric, TCost, TSegment> plan)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    /// <summary>For each customer of the region, the least that such a route costs.</summary>
    public readonly float[] LeastCost = new float[plan.Network.Customers];

    // For each customer, the place of its cheapest home, and the least that any other costs.
    private readonly (int Home, float OthersCost)[] cheapest = new (int, float)[plan.Network.Customers];

    // Stock is too slow to price for every depot, so its cost is taken to be linear between the nearest and the
    // farthest.
    private readonly CostLine[] lines = new CostLine[TCost.PricesStock ? plan.Network.Customers : 0];

    private static bool IsDay => WorkingPlan<TMetric, TCost, TSegment>.IsDay;

    /// <summary>Every kind of vehicle at each depot of the region that it may start from.</summary>
    public Home[] Homes { get; private set; } = [];

    /// <summary>Makes ready for the plan's region, whose customers are then prepared.</summary>
    public void Reset()
    {
        var depots = plan.Depots.Shares;
        var kinds = plan.Network.Vehicles;
        List<Home> homes = new(depots.Length);
        foreach (var share in depots)
        {
            for (int kind = 0; kind < kinds.Length; kind++)
            {
                if (kinds[kind].MayStartAt(share.Depot))
                    homes.Add(new(share.Depot, kind));
            }
        }

        Homes = [.. homes];
    }

    [MethodImpl(Compile.Hot)]
    public void Prepare(int customer)
    {
        if (TCost.PricesStock)
            lines[customer] = LineOf(customer);
        double least = double.PositiveInfinity;
        double second = double.PositiveInfinity;
        int best = 0;
        for (int place = 0; place < Homes.Length; place++)
        {
            double cost = IsDay ? LeastCostOfDay(customer, Homes[place]) : Cost(customer, Homes[place], out _);
            second = Math.Min(second, Math.Max(cost, least));
            if (cost < least)
            {
                least = cost;
                best = place;
            }
        }

        LeastCost[customer] = AsBound(least);
        cheapest[customer] = (best, AsBound(second));
    }

    /// <summary>The depot from which such a route costs least.</summary>
    [MethodImpl(Compile.Inline)]
    public int BestDepot(int customer) => Homes.Length > 0 ? Homes[cheapest[customer].Home].Depot : 0;

    /// <summary>The place of the cheapest among the <see cref="Homes"/>, and the least that any other costs.</summary>
    [MethodImpl(Compile.Inline)]
    public (int Home, float OthersCost) CheapestHome(int customer) => cheapest[customer];

    /// <summary>The cost and the penalties of a route for a share of one customer.</summary>
    [MethodImpl(Compile.Inline)]
    public double Price(int customer, Home home, double share)
    {
        if (IsDay)
            return plan.PriceOfDay(home, [customer], plan.Splits is null ? [] : [new(share)]);
        double price = Cost(customer, home, out var trip);
        if (plan.Fleet is not null)
            price += plan.Penalties.Overload.Weight * double.MaxNative(trip.Load - plan.Rules.CapacityOf(home), 0);
        return plan.DetourMayBreakLimit ? price + plan.DetourPenalty(home, trip.Length, trip.Segment) : price;
    }

    /// <summary>A quick bound on the price of a day for one customer, by the way there.</summary>
    [MethodImpl(Compile.Inline)]
    public double LeastCostFrom(int customer, Home home)
    {
        if (TMetric.Axes == 0)
            return 0;
        double length = plan.Rules.Metric.Length(plan.Network.SiteOf(home.Depot), customer);
        return plan.RouteCost.Typical(home, plan.Network.Vehicles[home.Vehicle].Returns ? 2 * length : length, 0);
    }

    /// <summary>Whether a route for one customer keeps its own limits.</summary>
    public bool Fits(int customer, Home home, double share) =>
        IsDay
            ? plan.Rules.Walk.Measure(home, [customer], plan.Splits is null ? [] : [new(share)]).Excess.IsNone
            : plan.Rules.ExcessOf(home, plan.Rules.RoundTrip(plan.Network.SiteOf(home.Depot), customer)).IsNone;

    /// <summary>Rounded down, since it rules routes out.</summary>
    private static float AsBound(double cost) => MathF.BitDecrement((float)Math.Min(cost, float.MaxValue));

    /// <summary>That of the smallest visit that the customer allows.</summary>
    [MethodImpl(Compile.Inline)]
    private double LeastCostOfDay(int customer, Home home)
    {
        ReadOnlySpan<Visit> least = plan.Network.IsSplit(customer) ? [new(Visit.LeastShare)] : [];
        return plan.CostOfDay(home, plan.Rules.Walk.Measure(home, [customer], least));
    }

    [MethodImpl(Compile.Inline)]
    private double Cost(int customer, Home home, out RouteTotals<TSegment> trip)
    {
        trip = plan.Rules.RoundTrip(plan.Network.SiteOf(home.Depot), customer);
        return TCost.PricesStock
            ? lines[customer].AtZero + lines[customer].PerLength * trip.Length
            : plan.RouteCost.Typical(home, trip.Length, trip.Load);
    }

    [MethodImpl(Compile.Hot)]
    private CostLine LineOf(int customer)
    {
        double noRoad = Math.Min(plan.Rules.Metric.Blocked, plan.Network.ProhibitiveLeg);
        double shortest = double.PositiveInfinity;
        double longest = 0;
        foreach (var share in plan.Depots.Shares)
        {
            double length = plan.Rules.RoundTrip(plan.Network.SiteOf(share.Depot), customer).Length;
            if (length >= noRoad)
                continue;
            shortest = Math.Min(shortest, length);
            longest = Math.Max(longest, length);
        }

        shortest = Math.Min(shortest, longest);
        double near = Price(shortest);
        double slope = longest > shortest ? Math.Max(0, Price(longest) - near) / (longest - shortest) : 0;
        return new(near - slope * shortest, slope);

        double Price(double length) =>
            plan.RouteCost.Price(default, length, plan.Network.Demand[customer], plan.Network.Usage[customer]).Cost;
    }

    private readonly record struct CostLine(double AtZero, double PerLength);
}
