using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots;

/// <summary>A search that begins from an earlier plan of a fleet.</summary>
public sealed class FleetStartTests
{
    private static readonly Dictionary<string, Func<LocationRoutingInstance, LocationRoutingInstance>> Changes = new()
    {
        ["a kind is gone"] = problem => problem with { Vehicles = [problem.Vehicles[0], problem.Vehicles[2]] },
        ["fewer vehicles"] = problem => WithOtherKinds(problem, kind => kind with { Count = 1 }),
        ["no vehicles"] = problem => WithOtherKinds(problem, kind => kind with { Count = 0 }),
        ["one base"] = problem => WithOtherKinds(problem, kind => kind with { Depot = problem.Depots[0].Id }),
        ["one trip"] = problem => WithOtherKinds(problem, kind => kind with { MaxTrips = 1 }),
        ["less room"] = problem => WithOtherKinds(problem, kind => kind with { VolumeCapacity = 4 }),
        ["moved windows"] = problem =>
            problem.WithTerms(terms => terms with { Earliest = 26 - terms.Latest, Latest = 26 - terms.Earliest }),
        ["no splits"] = problem => problem.WithoutSplits(),
        ["no skips"] = problem => problem.WithTerms(terms => terms with { SkipCost = null }),
        ["narrow streets"] = problem => problem.WithTerms(terms => terms with { Vehicles = [problem.Vehicle.Id!] }),
    };

    public static TheoryData<string> ChangeNames => [.. Changes.Keys];

    [Fact]
    public void A_start_keeps_its_kinds_trips_shares_and_skipped_customers()
    {
        var problem = Problems.Parse(FleetDay.Problem);
        var given = problem.Check(FleetDay.Plan);
        var search = problem.ToSearch();
        var start = search.StartFrom(given.Source);
        var kept = search.ToPlan(new(start.Routes, [0, 1], 0, 0));
        Assert.Equal(given.Source.Routes.Select(Describe), kept.Routes.Select(Describe));
        Assert.Equal("c4", search.Customers[Assert.Single(start.Unrouted)].Id);
    }

    [SeededProperty(MaxTest = 60)]
    public void The_result_is_never_dearer_than_a_feasible_start(int seed, Ground ground)
    {
        var problem = Drawn.Fleet(seed, 20, 3, ground, isRoomy: seed % 3 > 0);
        if (problem.Solve(3000).Plan is { } start)
            Assert.InRange(From(start, problem, iterations: 1).Cost.Total, 0, start.Cost.Total * (1 + 1e-9));
    }

    [Theory]
    [MemberData(nameof(ChangeNames))]
    public void A_changed_problem_gets_a_checked_plan(string change)
    {
        var problem = Drawn.WithAllRules(4, 70, 3).WithTerms(terms => terms with { Split = true });
        var start = problem.Solve(4000).Plan();
        var changed = Changes[change](problem);
        Assert.Empty(changed.Check(From(start, changed, iterations: 2000).Source).BrokenRules);
    }

    [Theory]
    [InlineData("'shares': [0.5]", "'shares': [0.4]")]
    [InlineData("'shares': [0.5]", "'shares': [0.9]")]
    [InlineData("'shares': [0.5]", "'shares': [0.001]")]
    [InlineData("'shares': [1, 0.5]", "'shares': [0.3]")]
    [InlineData("'trips': [1, 2]", "'trips': [1]")]
    [InlineData("'trips': [1, 2]", "'trips': [2, 1]")]
    [InlineData("'vehicle': 'van'", "'vehicle': 'lorry'")]
    [InlineData("['c3']", "['c3', 'c1', 'c3']")]
    public void A_faulty_start_gets_a_checked_plan(string right, string wrong)
    {
        var problem = (LocationRoutingInstance)Problems.Parse(FleetDay.Problem);
        var start = problem.Check(FleetDay.Plan.With(right, wrong));
        Assert.NotEmpty(start.BrokenRules);
        Assert.Empty(problem.Check(From(start, problem, iterations: 500).Source).BrokenRules);
    }

    private static CheckedPlan From(CheckedPlan start, LocationRoutingInstance problem, long iterations) =>
        problem
            .Solve(
                new SolveSettings
                {
                    Start = start.Source,
                    Iterations = iterations,
                    Threads = 1,
                }
            )
            .Plan();

    /// <summary>The first stays as it is, so that there is still a plan.</summary>
    private static LocationRoutingInstance WithOtherKinds(
        LocationRoutingInstance problem,
        Func<VehicleTerms, VehicleTerms> change
    ) => problem with { Vehicles = [problem.Vehicles[0], .. problem.Vehicles.Skip(1).Select(change)] };

    private static string Describe(StatedRoute route) =>
        string.Join(
            '|',
            route.Depot,
            route.Vehicle,
            string.Join(' ', route.Stops),
            string.Join(' ', route.Trips ?? []),
            string.Join(' ', route.Shares ?? [])
        );
}
