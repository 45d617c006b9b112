using BenchmarkDotNet.Attributes;
using LrpEngine.Geometry;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Benchmarks;

/// <summary>
/// A route's exact price with its best stock, the estimate that screens insertions, and a whole annealing step.
/// </summary>
public class StockPricing
{
    private const int Steps = 1024;
    private const int Routes = 32;

    private Fixture? fixture;

    /// <summary>0 stands for the reorder-point model.</summary>
    [Params(0, 10, 40)]
    public int Products { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        fixture = Fixture.Stocked(Products);
        fixture.LoadChain(Steps, isTabu: false);
    }

    [Benchmark(OperationsPerInvoke = Routes)]
    public double Exact() => Price(isExact: true);

    [Benchmark(OperationsPerInvoke = Routes)]
    public double Estimate() => Price(isExact: false);

    [Benchmark(OperationsPerInvoke = Steps)]
    public long Step() => fixture!.Workspace.Run(Fixture.Unlimited);

    private double Price(bool isExact) =>
        fixture!.Workspace is Workspace<PlaneMetric, ReorderCost, NoSegment> single
            ? Price(single.Plan, isExact)
            : Price(((Workspace<PlaneMetric, ReviewCost, NoSegment>)fixture.Workspace).Plan, isExact);

    private static double Price<TCost>(WorkingPlan<PlaneMetric, TCost, NoSegment> plan, bool isExact)
        where TCost : struct, IRouteCost
    {
        double sum = 0;
        for (int i = 0; i < Routes; i++)
        {
            int slot = i % plan.Store.Slots;
            ref readonly var route = ref plan.Store.Routes[slot];
            sum += isExact
                ? plan.RouteCost.Price(route.Home, route.Length, route.Load, plan.UsageOf(slot)).Cost
                : plan.RouteCost.Increase(route, plan.UsageOf(slot), 1, plan.Network.Demand[i], plan.Network.Usage[i]);
        }
        return sum;
    }
}
