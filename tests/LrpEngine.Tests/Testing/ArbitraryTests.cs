using FsCheck;
using FsCheck.Fluent;
using LrpEngine.Library;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Testing;
using LrpEngine.Testing.Drawing;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Testing;

public sealed class ArbitraryTests
{
    [SeededProperty(MaxTest = 60)]
    public Property Problems_and_their_shrinks_are_valid() =>
        Prop.ForAll(Arbitraries.Problems<Problem>(), problem =>
            Assert.All(Arbitraries.Problems<Problem>().Shrinker(problem).Take(5).Append(problem), each =>
                Assert.DoesNotContain(each.Validate(), found => found.Severity == Severity.Error)
            )
        );

    [SeededProperty(MaxTest = 60)]
    public Property Plans_serve_every_customer_and_have_their_true_cost() =>
        Prop.ForAll(Arbitraries.Plans<Problem>(), given =>
        {
            var found = given.Problem.Check(given.Plan);
            Assert.Equal(given.Plan, found.Plan);
            Assert.DoesNotContain(found.BrokenRules, rule =>
                rule.Message.StartsWith("customer", StringComparison.Ordinal)
            );
        });

    [Fact]
    public void A_problem_of_any_model_shrinks_to_a_few_sites() => Assert.All(Samples(60), problem =>
        {
            while (Arbitraries.Problems<Problem>().Shrinker(problem).FirstOrDefault() is { } smaller)
                problem = smaller;
            Assert.InRange(ProblemMapping.Bind(problem).MapSites().Count(), 1, 3);
        });

    [Fact]
    public void Every_field_of_every_model_is_drawn()
    {
        // These only name things, and change no plan.
        string[] undrawn = ["name", "formatVersion", "scenario", "change", "units", "streetMap"];
        var models = Samples(900).Select(ProblemMapping.ToTables).GroupBy(tables => tables.Schema.Name).ToList();
        Assert.Equal(RandomModels.All.Length, models.Count);
        Assert.Empty(
            from model in models
            from table in model
                .SelectMany(tables => tables.All.Append(tables.Settings))
                .GroupBy(table => table.Schema.Name)
            from field in table.First().Schema.Fields.Index()
            where
                !undrawn.Contains(field.Item.Name.Split('.')[0])
                && !table.Any(each => Enumerable.Range(0, each.Rows).Any(row => each.Has(row, field.Index)))
            select $"{model.Key} {table.Key} {field.Item.Name}"
        );
    }

    [Fact]
    public void A_fleet_shrinks_to_the_one_rule_that_matters()
    {
        static bool HasTrips(LocationRoutingProblem problem) => problem.Vehicles.Any(kind => kind.MaxTrips > 1);
        var arbitrary = Arbitraries.Problems<LocationRoutingProblem>();
        var drawn = arbitrary.Generator.Sample(120, new Rnd(7), 10).Where(HasTrips).ToList();
        Assert.NotEmpty(drawn);
        Assert.All(drawn, problem =>
        {
            while (arbitrary.Shrinker(problem).FirstOrDefault(HasTrips) is { } smaller)
                problem = smaller;
            var kind = Assert.Single(problem.Vehicles);
            Assert.Equal(new() { Id = kind.Id, MaxTrips = kind.MaxTrips }, kind);
            var instance = (DepotInstance)ProblemMapping.Bind(problem);
            Assert.Same(ServiceTerms.Plain, Assert.Single(instance.Customers).Terms);
            Assert.False(Assert.Single(instance.Depots).HasHours);
        });
    }

    [Fact]
    public void A_network_shrinks_to_the_one_part_that_matters()
    {
        static bool HasStops(LocationRoutingProblem problem) => problem.Plants.Count > 0 && problem.Trunk?.MaxStops > 0;
        var arbitrary = Arbitraries.Problems<LocationRoutingProblem>();
        var drawn = arbitrary.Generator.Sample(100, new Rnd(7), 10).Where(HasStops).ToList();
        Assert.NotEmpty(drawn);
        Assert.All(drawn, problem =>
        {
            while (arbitrary.Shrinker(problem).FirstOrDefault(HasStops) is { } smaller)
                problem = smaller;
            Assert.Equal(new() { MaxStops = problem.Trunk?.MaxStops }, problem.Trunk);
            Assert.Equal((1, 0, null), (problem.Plants.Count, problem.Orders.Count, problem.NewDepots));
            Assert.Null(Assert.Single(problem.Depots).Site);
        });
    }

    [Fact]
    public void A_model_without_random_problems_is_refused_by_name()
    {
        var refusal = Assert.Throws<NotSupportedException>(() => RandomModels.Of(typeof(DepotProblem)));
        Assert.Contains("No random DepotProblem", refusal.Message);
    }

    private static Problem[] Samples(int count) =>
        Arbitraries.Problems<Problem>().Generator.Sample(count, new Rnd(7), 30);
}
