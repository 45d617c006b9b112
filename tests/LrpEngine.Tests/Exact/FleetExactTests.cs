using LrpEngine.Exact;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Exact;

/// <summary>
/// The exact model of a fleet. Most of these give it no start, so that the search has no part in them.
/// </summary>
public sealed class FleetExactTests : Scratch
{
    /// <summary>
    /// Three customers 10 from the depot at one place, whose 18 fit two vehicles only if one is split.
    /// </summary>
    private const string Yard = """
        {
          "model": "location-routing",
          "formatVersion": 2,
          "vehicle": {"capacity": 9},
          "depots": [{"id": "A", "x": 0, "y": 0}],
          "customers": [
            {"id": "a", "x": 10, "y": 0, "demand": 6},
            {"id": "b", "x": 10, "y": 0, "demand": 6},
            {"id": "c", "x": 10, "y": 0, "demand": 6, "split": true}
          ]
        }
        """;

    [Theory]
    [MemberData(nameof(SmallFleet.Feasible), MemberType = typeof(SmallFleet))]
    public void A_small_fleet_problem_gets_its_known_optimum(string name)
    {
        var problem = Problems.Read(File.ReadAllText(SmallFleet.ProblemPath(name)));
        AssertProves(problem.Check(File.ReadAllText(SmallFleet.PlanPath(name))).Cost.Total, Prove(problem));
    }

    [Fact]
    public void The_infeasible_small_fleet_problem_is_proven_so()
    {
        var problem = Problems.Read(File.ReadAllText(SmallFleet.ProblemPath(SmallFleet.Infeasible)));
        Assert.Equal(SolveStatus.Infeasible, Prove(problem).Status);
    }

    [SeededProperty(MaxTest = 100)]
    public void Any_mix_of_rules_gives_the_brute_force_optimum(int seed, Ground ground)
    {
        var problem = Drawn.TinyFleet(seed, ground).WithoutSplits();
        var exact = Prove(problem);
        if (FleetOptimum.Of(problem) is { } best)
            AssertProves(best, exact);
        else
            Assert.Equal(SolveStatus.Infeasible, exact.Status);
    }

    /// <summary>A plan for the two parts of a customer, as customers of their own, is a plan that splits it.</summary>
    [SeededProperty(MaxTest = 40)]
    public void Splitting_is_as_good_as_any_fixed_cut_of_a_customer(int seed, bool isOnGlobe)
    {
        var whole = Drawn.Fleet(seed, 2 + seed % 2, 2, isOnGlobe ? Ground.Sphere : Ground.Plane).WithoutSplits();
        var first = whole.Customers[0];
        first = first with { Terms = first.Terms with { SkipCost = null, Split = true } };
        first = Part(first, first.Id, 3);
        var others = whole.Customers.Skip(1);
        double share = 0.1 * (1 + seed / 2 % 5);
        var cut = whole with { Customers = [Part(first, "one", share), Part(first, "two", 1 - share), .. others] };

        var exact = Prove(whole with { Customers = [first, .. others] }, visits: 2);
        if (exact.Plan is not null)
            Assert.Equal(SolveStatus.Optimal, exact.Status);
        if (FleetOptimum.Of(cut.WithoutSplits()) is { } best)
            Assert.InRange(exact.Plan().Cost.Total, 0, best * (1 + 2e-6));
    }

    [SeededProperty(MaxTest = 40)]
    public void A_feasible_start_is_a_solution_of_the_model(int seed, Ground ground)
    {
        var problem = Drawn.Fleet(seed, 3, 2, ground, isRoomy: true);
        var plan = Prove(problem).Plan();
        var formulation = ExactModel.Of(problem, "").Formulate(problem, new(1_000_000, default), plan.Source, null);
        Assert.InRange(ExactTests.CostInModel(formulation, plan), 0, plan.Cost.Total * (1 + 1e-6));
    }

    [Theory]
    [InlineData(40, "'capacity': 9", "'capacity': 9")]
    [InlineData(60, "'capacity': 9", "'capacity': 8.99")]
    [InlineData(60, "'split': true", "'split': false")]
    [InlineData(100, "'demand': 6, 'split'", "'demand': 33, 'split'")]
    [InlineData(41, "'demand': 6, 'split'", "'demand': 7, 'skipCost': 1, 'split'")]
    public void Shares_fill_vehicles(double cost, string old, string changed)
    {
        var exact = Prove(Problems.Read(Yard.With(old, changed)));
        AssertProves(cost, exact);
        Assert.Null(exact.VisitCap);
    }

    [Fact]
    public void A_share_is_never_under_one_percent()
    {
        // The first vehicle has room for 0.03, which is 0.5% of c, and the second lacks as much.
        string problem = Yard.With("'a', 'x': 10, 'y': 0, 'demand': 6", "'a', 'x': 10, 'y': 0, 'demand': 8.97")
            .With("'b', 'x': 10, 'y': 0, 'demand': 6", "'b', 'x': 10, 'y': 0, 'demand': 3.03");
        AssertProves(60, Prove(Problems.Read(problem)));
    }

    [Theory]
    [InlineData(23, 40)]
    [InlineData(22.9, 60)]
    public void A_share_takes_its_part_of_the_unloading_time(double maxDuration, double cost)
    {
        string problem = Yard.With(
            "'capacity': 9",
            $"'maxDuration': {maxDuration}",
            "'split'",
            "'unloadTime': 1, 'split'"
        );
        AssertProves(cost, Prove(Problems.Read(problem)));
    }

    [Fact]
    public void A_proof_with_trips_holds_under_a_cap_until_the_cap_reaches_them()
    {
        var problem = Problems.Read(Yard.With("'capacity': 9", "'capacity': 9, 'maxTrips': 2, 'count': 1"));
        var capped = Prove(problem);
        Assert.Equal((SolveStatus.NotFound, 1), (capped.Status, capped.VisitCap));
        var free = Prove(problem, visits: 2);
        AssertProves(40, free);
        Assert.Null(free.VisitCap);
    }

    [Fact]
    public void A_second_call_on_one_trip_can_pay_where_there_are_pickups()
    {
        // The vehicle leaves with 9 of 10 in weight and 8 of 10 in volume. To take a's pickup it must first leave a
        // third of c's weight, and it has room for only half of c's pickup until it has left a's volume.
        var problem = Problems.Read(
            Yard.With(
                "'capacity': 9",
                "'capacity': 10, 'volumeCapacity': 10",
                "'a', 'x': 10, 'y': 0, 'demand': 6",
                "'a', 'x': 10, 'y': 0, 'demand': 0, 'volume': 8, 'pickup': 4",
                "'b', 'x': 10, 'y': 0, 'demand': 6",
                "'b', 'x': 10, 'y': 0, 'demand': 0",
                "'demand': 6, 'split'",
                "'demand': 9, 'pickupVolume': 4, 'split'"
            )
        );
        var once = Prove(problem);
        AssertProves(40, once);
        Assert.Equal(1, once.VisitCap);
        AssertProves(20, Prove(problem, visits: 2));
    }

    [Fact]
    public void Another_solver_finds_the_same_optimum_in_the_export()
    {
        var problem = Problems.Read(Yard.With("'split'", "'unloadTime': 1, 'earliest': 12, 'latest': 13, 'split'"));
        var formulation = ExactModel.Of(problem, "").Formulate(problem, new(1_000_000, default), null, null);
        using (var file = File.Create(PathOf("model.mps")))
            new ExactSearch(problem, "", null).Write(file, formulation, ModelFormat.Mps);
        Assert.Equal(40, ExactTests.OptimumOfMps(PathOf("model.mps")), 1e-6);
    }

    [Theory]
    [InlineData(65, "more than 64 customers")]
    [InlineData(40, "too large for an exact model")]
    public void A_large_fleet_problem_is_refused(int customers, string words)
    {
        var plain = new LocationRoutingGenerator(customers, 3, IsClustered: false, IsTight: false, 1).Generate();
        var problem = plain with { Vehicle = new(double.PositiveInfinity) { MaxTrips = 2 } };
        var search = new ExactSearch(problem, "", null);
        var refusal = Assert.Throws<InvalidInputException>(() =>
            customers > 64 ? search.Solve(new(), default) : Prove(problem)
        );
        Assert.Contains(words, refusal.Message);
    }

    internal static SearchResult Prove(Instance problem, int? visits = null) =>
        new ExactSearch(problem, "", visits).Improve(new(SolveStatus.NotFound), 1, new(1000), default);

    internal static void AssertProves(double cost, SearchResult exact)
    {
        Assert.True(exact.Status == SolveStatus.Optimal, $"{exact.Status}: {string.Join("; ", exact.Caveats)}");
        Assert.Equal(cost, exact.Plan().Cost.Total, 2e-6 * cost);
    }

    private static CustomerNode Part(CustomerNode customer, string id, double share) =>
        customer with
        {
            Id = id,
            Demand = share * customer.Demand,
            Terms = customer.Terms with
            {
                Volume = share * customer.Terms.Volume,
                Pickup = share * customer.Terms.Pickup,
                PickupVolume = share * customer.Terms.PickupVolume,
            },
        };
}
