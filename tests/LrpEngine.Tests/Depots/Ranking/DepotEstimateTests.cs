using LrpEngine.Routing.Chains;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots.Ranking;

public sealed class DepotEstimateTests
{
    // The estimate is in floats, whose low bits hold a depot's number.
    private const double Rounding = 1e-3;

    private static readonly int[] Candidates = [0, 2, 3];

    [SeededProperty(MaxTest = 60)]
    public void The_estimate_is_exact_while_no_capacity_binds(int seed)
    {
        var engine = PlainProblems.Draw(new(seed), 1 + seed % 30, 4).ToEngine();
        for (ulong set = 1; set < 8; set++)
        {
            int[] depots = [.. Candidates.Where((_, place) => (set >> place & 1) == 1)];
            Assert.Equal(1, Estimate(engine, set) / RadialCosts.Uncapacitated(engine, depots), Rounding);
        }
    }

    [SeededProperty]
    public void The_estimate_is_never_above_the_transport_problem_whatever_the_cut_off(int seed)
    {
        var engine = TightEngine(seed);
        double optimum = RadialCosts.Capacitated(engine, Candidates);
        double whole = Estimate(engine, 0b111);
        Assert.InRange(whole, 0, optimum * (1 + Rounding));
        foreach (double part in (double[])[0.1, 0.9, 0.99])
            Assert.InRange(Estimate(engine, 0b111, part * whole), part * whole, whole * (1 + Rounding));
    }

    [Fact]
    public void Prices_find_most_of_what_tight_capacities_cost()
    {
        var engines = Enumerable.Range(0, 40).Select(TightEngine).ToList();
        double free = engines.Sum(engine => RadialCosts.Uncapacitated(engine, Candidates));
        double optimum = engines.Sum(engine => RadialCosts.Capacitated(engine, Candidates));
        double estimate = engines.Sum(engine => Estimate(engine, 0b111));
        Assert.InRange((estimate - free) / (optimum - free), 0.9, 1.01);
    }

    private static RouteEngine TightEngine(int seed)
    {
        var random = new Random(seed);
        var engine = PlainProblems.Draw(random, 6, 4, mostDemand: 2).ToEngine();
        foreach (int depot in Candidates)
            engine.LimitDepot(depot, Math.Ceiling(engine.Network.Demand.Sum() / 3) + random.Next(2));
        return engine;
    }

    /// <summary>In money.</summary>
    private static double Estimate(RouteEngine engine, ulong set, double cutOff = 1e20)
    {
        double step = engine.Scales.Step;
        return step
            * RadialCosts.EstimateOf(engine, Candidates).Evaluate(set, [0, 1, 2], (float)(cutOff / step), new float[3]);
    }
}
