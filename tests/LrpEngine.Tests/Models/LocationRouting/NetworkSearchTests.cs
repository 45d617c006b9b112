using LrpEngine.Tests.Exact;
using LrpEngine.Tests.Support;
using NetworkParts = LrpEngine.Testing.Drawing.NetworkParts;

namespace LrpEngine.Tests.Models.LocationRouting;

/// <summary>The whole search on random mixes of sizes, plants, days, new depots and the rules of a fleet.</summary>
public sealed class NetworkSearchTests
{
    private const int Iterations = 20_000;

    // The checker and the search may add in different orders.
    private const double Tolerance = 1e-7;

    [Theory]
    [MemberData(nameof(SmallNetwork.Feasible), MemberType = typeof(SmallNetwork))]
    public void A_small_network_gets_its_known_optimum(string name)
    {
        var problem = Problems.Read(File.ReadAllText(SmallNetwork.ProblemPath(name)));
        double best = problem.Check(File.ReadAllText(SmallNetwork.PlanPath(name))).Cost.Total;
        Assert.Equal(best, problem.Solve(Iterations).Plan().Cost.Total, Tolerance * best);
    }

    [SeededProperty(MaxTest = 30)]
    public void Sizes_and_unsplit_trunk_routes_get_the_optimum_of_brute_force(int seed, Ground ground)
    {
        var drawn = Drawn.TinyNetwork(seed, ground, NetworkParts.Sizes | NetworkParts.Plants);
        var problem = drawn with { Trunk = drawn.Trunk with { Splits = false }, FewestDepots = 0 };
        var found = problem.Solve(Iterations);
        if (FleetOptimum.Of(problem) is { } best)
            Assert.Equal(best, found.Plan().Cost.Total, Tolerance * best);
        else
            Assert.Null(found.Plan);
    }

    /// <summary>Split quantities are too many to try, and so are days together.</summary>
    [SeededProperty(MaxTest = 15)]
    public void Split_trunk_routes_and_days_get_the_optimum_of_the_exact_method(int seed)
    {
        var problem = Drawn.TinyNetwork(seed, Ground.Plane, NetworkParts.Plants | NetworkParts.Days);
        var found = problem.Solve(Iterations);
        if (FleetExactTests.Prove(problem).Plan?.Cost.Total is { } best)
            Assert.InRange(found.Plan().Cost.Total, 0, best * (1 + Tolerance));
        else
            Assert.Null(found.Plan);
    }

    /// <summary>A solve throws if the search and the checker disagree on its plan.</summary>
    [SeededProperty(MaxTest = 40)]
    public void Any_mix_gets_a_checked_plan_if_it_is_roomy(int seed, Ground ground, SearchKind kind)
    {
        bool isRoomy = seed % 3 > 0;
        var problem = Drawn.Network(seed, 5 + seed % 23, 2 + seed % 5, ground, isRoomy);
        var found = problem.Solve(2000, kind);
        if (isRoomy || found.Plan is not null)
            Assert.Empty(problem.Check(found.Plan().Source).BrokenRules);
    }
}
