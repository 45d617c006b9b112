using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Routing.Moves;

/// <summary>What it takes to serve a customer on a route of its own, from the depots of a plan's region.</summary>
internal sealed class LoneRoutes<TMetric, TCost>(WorkingPlan<TMetric, TCost> plan)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
{
    /// <summary>For each customer of the region, the least that such a route costs, and from which depot.</summary>
    public readonly float[] LeastCost = new float[plan.Network.Customers];
    public readonly int[] BestDepot = new int[plan.Network.Customers];

    // Stock is too slow to price for every depot, so its cost is taken to be linear between the nearest and the
    // farthest.
    private readonly (double AtZero, double PerLength)[] lines = new (double, double)[
        TCost.PricesStock ? plan.Network.Customers : 0
    ];

    [MethodImpl(Compile.Hot)]
    public void Prepare(int customer)
    {
        if (TCost.PricesStock)
            lines[customer] = LineOf(customer);
        double least = double.PositiveInfinity;
        foreach (var share in plan.Shares)
        {
            double cost = Cost(customer, share.Depot, out _, out _);
            if (cost < least)
            {
                least = cost;
                BestDepot[customer] = share.Depot;
            }
        }

        // Rounded down, since it rules routes out.
        LeastCost[customer] = MathF.BitDecrement((float)Math.Min(least, float.MaxValue));
    }

    [MethodImpl(Compile.Inline)]
    public double Cost(int customer, int depot, out double length, out double duration)
    {
        int site = plan.Network.SiteOf(depot);
        double outward = plan.Metric.Length(site, customer);
        double back = TMetric.Axes == 0 ? plan.Metric.Length(customer, site) : outward;
        length = outward + back;
        duration = !plan.IsTimed
            ? 0
            : plan.Metric.Time(site, customer, outward)
                + plan.Network.ServiceTime[customer]
                + plan.Metric.Time(customer, site, back);
        return TCost.PricesStock
            ? lines[customer].AtZero + lines[customer].PerLength * length
            : plan.RouteCost.Typical(depot, length, plan.Network.Demand[customer]);
    }

    [MethodImpl(Compile.Hot)]
    private (double AtZero, double PerLength) LineOf(int customer)
    {
        double shortest = double.PositiveInfinity;
        double longest = 0;
        foreach (var share in plan.Shares)
        {
            Cost(customer, share.Depot, out double length, out _);
            if (length < Math.Min(plan.Metric.Blocked, plan.Network.ProhibitiveLeg))
            {
                shortest = Math.Min(shortest, length);
                longest = Math.Max(longest, length);
            }
        }
        shortest = Math.Min(shortest, longest);
        double near = Price(shortest);
        double slope = longest > shortest ? Math.Max(0, Price(longest) - near) / (longest - shortest) : 0;
        return (near - slope * shortest, slope);

        double Price(double length) =>
            plan.RouteCost.Price(0, length, plan.Network.Demand[customer], plan.Network.Usage[customer]).Cost;
    }
}
