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
    /// <summary>For each customer of the region, the least that such a route costs, and from which depot.</summary>
    public readonly float[] LeastCost = new float[plan.Network.Customers];
    public readonly int[] BestDepot = new int[plan.Network.Customers];

    // Stock is too slow to price for every depot, so its cost is taken to be linear between the nearest and the
    // farthest.
    private readonly CostLine[] lines = new CostLine[TCost.PricesStock ? plan.Network.Customers : 0];

    /// <summary>Every kind of vehicle at every depot of the region.</summary>
    public Home[] Homes { get; private set; } = [];

    /// <summary>Makes ready for the plan's region, whose customers are then prepared.</summary>
    public void Reset()
    {
        var depots = plan.Depots.Shares;
        int kinds = plan.Network.Vehicles.Length;
        Homes = new Home[depots.Length * kinds];
        for (int i = 0; i < Homes.Length; i++)
            Homes[i] = new(depots[i / kinds].Depot, i % kinds);
    }

    [MethodImpl(Compile.Hot)]
    public void Prepare(int customer)
    {
        if (TCost.PricesStock)
            lines[customer] = LineOf(customer);
        double least = double.PositiveInfinity;
        foreach (var home in Homes)
        {
            double cost = Cost(customer, home, out _);
            if (cost < least && Fits(customer, home))
            {
                least = cost;
                BestDepot[customer] = home.Depot;
            }
        }

        // Rounded down, since it rules routes out.
        LeastCost[customer] = MathF.BitDecrement((float)Math.Min(least, float.MaxValue));
    }

    /// <summary>The usual kind of vehicle takes anyone, so that every customer has some home.</summary>
    [MethodImpl(Compile.Inline)]
    public bool Fits(int customer, Home home) =>
        home.Vehicle == 0 || plan.Network.Demand[customer] <= plan.Rules.CapacityOf(home);

    [MethodImpl(Compile.Inline)]
    public double Cost(int customer, Home home, out RouteTotals<TSegment> trip)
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
