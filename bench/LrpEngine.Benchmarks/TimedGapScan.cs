using BenchmarkDotNet.Attributes;
using LrpEngine.Geometry;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Rules.Days;

namespace LrpEngine.Benchmarks;

/// <summary>
/// Pricing one customer at every gap of one route with windows, beside the scan of the same route for detours alone.
/// </summary>
public class TimedGapScan
{
    private const int Scans = 512;

    private readonly Blinks blinks = new(Blinks.NewEmptyPattern(), 0);
    private WorkingPlan<PlaneMetric, FleetCost, WholeDay>? plan;

    [Params(false, true)]
    public bool HasAllRules { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var fixture = Fixture.Timed(1000, HasAllRules);
        fixture.LoadChain(steps: 0, isTabu: false);
        plan = ((Workspace<PlaneMetric, FleetCost, WholeDay>)fixture.Workspace).Plan;
        plan.Gaps.Weigh(plan.Scales.PerTime, plan.Scales.PerLoad);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Scans)]
    public int Detours()
    {
        int sum = 0;
        for (int customer = 0; customer < Scans; customer++)
        {
            ref readonly var route = ref plan!.Store.Routes[customer % plan.Store.Slots];
            sum += plan.CheapestGap(customer, plan.Network.Points[customer], route, blinks).Leg;
        }
        return sum;
    }

    [Benchmark(OperationsPerInvoke = Scans)]
    public int Prices()
    {
        int sum = 0;
        for (int customer = 0; customer < Scans; customer++)
        {
            plan!.Gaps.Aim(customer, share: 1);
            sum += plan.Gaps.Cheapest(customer % plan.Store.Slots, kind: 0, blinks).Leg;
        }
        return sum;
    }
}
