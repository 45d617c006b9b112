using LrpEngine.Baselines;
using LrpEngine.Baselines.Sajjadi;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.Refill;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Baselines;

public sealed class MethodTests
{
    private const string Printed = "-printed";

    public static IEnumerable<object[]> Rivals() =>
        Method
            .All.Where(method => !method.Name.EndsWith(Printed, StringComparison.Ordinal))
            .SelectMany(method => method.Models.Select(model => (object[])[method.Name, model]));

    [Theory]
    [MemberData(nameof(Rivals))]
    public void A_rival_repeats_improves_on_its_start_and_does_not_beat_the_engine(string name, string model)
    {
        var problem = Generated(model, 30);
        double cost = Solve(name, problem).Plan().Cost.Total;
        Assert.Equal(cost, Solve(name, problem).Plan().Cost.Total);
        Assert.InRange(
            cost,
            (1 - 1e-9) * problem.Solve(100_000).Plan().Cost.Total,
            Solve(name, problem, new(canceled: true)).Plan().Cost.Total - 1
        );
    }

    [Theory]
    [InlineData("liu-lin-h1")]
    [InlineData("liu-lin-h4")]
    public void The_tabu_searches_of_Liu_and_Lin_solve_four_customers_as_their_table_1_says(string name)
    {
        var problem = Generated(ReorderPointInstance.ModelName, 4, 2);
        Problems.AssertClose(BruteForce.Optimum((DepotInstance)problem)!.Value, Solve(name, problem).Plan().Cost.Total);
    }

    [Theory]
    [InlineData("liu-lin-h1", ReorderPointInstance.ModelName, false)]
    [InlineData("liu-lin-h2", ReorderPointInstance.ModelName, true)]
    [InlineData("liu-lin-h3", ReorderPointInstance.ModelName, false)]
    [InlineData("liu-lin-h4", ReorderPointInstance.ModelName, false)]
    [InlineData("sajjadi", MultiProductInstance.ModelName, false)]
    [InlineData("guerrero", MultiPeriodInstance.ModelName, false)]
    [InlineData("sequential", MultiPeriodInstance.ModelName, false)]
    [InlineData("setak-ga", RefillInstance.ModelName, true)]
    public void A_printed_name_runs_other_rules_only_where_ours_depart(string name, string model, bool isSame)
    {
        var problem = Generated(model, 5, 2);
        Assert.Equal(isSame, Solve(name, problem).Iterations == Solve(name + Printed, problem).Iterations);
    }

    [Theory]
    [InlineData(true, 1001, 200, 0.632)]
    [InlineData(true, 1001, 60, 0.632)]
    [InlineData(true, 2000, 60, 0.865)]
    [InlineData(false, 1001, 200, 0.995)]
    [InlineData(false, 1060, 60, 0.368)]
    public void As_printed_Sajjadi_accepts_most_rises_at_any_temperature(
        bool isPrinted,
        double next,
        double temperature,
        double chance
    ) => Assert.Equal(chance, ModularAnnealing.ChanceOfRise(isPrinted, 1000, next, temperature), 3);

    [Fact]
    public void The_printed_tabu_search_of_Setak_stays_at_its_first_local_optimum()
    {
        int escapes = 0;
        for (int seed = 1; seed <= 10; seed++)
        {
            var problem = new RefillGenerator(12, seed).Generate();
            var printed = Gains("setak-ts-printed", problem);
            var ours = Gains("setak-ts", problem);

            // Both descend alike. Then only ours goes on, after an iteration without a gain.
            Assert.Equal(printed, ours[..printed.Count]);
            Assert.Equal(Enumerable.Range(0, printed[^1] + 1), printed.Distinct());
            if (ours.Count > printed.Count)
                escapes++;
        }
        Assert.InRange(escapes, 1, 10);

        // The iteration of each new best plan. The first order is 0, and twelve customers have 221 moves.
        static List<int> Gains(string name, Instance problem)
        {
            List<int> iterations = [];
            var settings = new SolveSettings
            {
                Improved = found => iterations.Add((int)(found.Iterations + 219) / 221),
            };
            Method.Find(name, problem.Model)!.Solve(problem, settings, default);
            return iterations;
        }
    }

    /// <summary>
    /// The solver throws if a rival's cost is not the checker's, or if the checker refuses a plan that the rival holds
    /// feasible.
    /// </summary>
    [SeededProperty(MaxTest = 60)]
    public void A_rival_takes_every_optional_field(int seed, Ground ground)
    {
        var methods = Array.FindAll(Method.All, each =>
            each.Models[0] is ReorderPointInstance.ModelName or MultiProductInstance.ModelName
        );
        var method = methods[seed % methods.Length];
        var model =
            method.Models[seed / 7 % method.Models.Length] == ReorderPointInstance.ModelName
                ? Model.ReorderPoint
                : Model.MultiProduct;
        var problem = Drawn.WithDepots(seed, model, seed / 16 % 4, 3, ground);
        if (Solve(method.Name, problem).Plan is { } plan)
            Assert.True(plan.Cost.Total >= (1 - 1e-9) * BruteForce.Optimum(problem));
        else
            Assert.NotEmpty(Solve(method.Name, problem).Reasons);
    }

    [SeededProperty(MaxTest = 24)]
    public void The_methods_of_Guerrero_take_every_optional_field(
        int seed,
        Ground ground,
        bool isHybrid,
        bool isPrinted
    )
    {
        var problem = Drawn.Periods(seed, seed % 4, 2, 1 + seed / 4 % 3, ground);
        string name = isHybrid ? "guerrero" : "sequential";
        var result = Solve(isPrinted ? name + Printed : name, problem);
        if (result.Plan is { } plan)
            Assert.True(plan.Cost.Total >= PeriodOptimum.Of(problem) * (1 - 1e-6) - 1e-6);
        else
            Assert.NotEmpty(result.Reasons);
    }

    private static Instance Generated(string model, int customers, int depots = 6) =>
        model switch
        {
            ReorderPointInstance.ModelName => new ReorderPointGenerator(customers, depots, 1).Generate(),
            MultiProductInstance.ModelName => new MultiProductGenerator(customers, depots, 2, 10, 1).Generate(),
            RefillInstance.ModelName => new RefillGenerator(customers, 1).Generate(),
            _ => new MultiPeriodGenerator(4, 2, 3, 1).Generate(),
        };

    private static SearchResult Solve(string name, Instance problem, CancellationToken cancellation = default) =>
        Method
            .Find(name, problem.Model)!
            .Solve(problem, new SolveSettings { Iterations = 20_000, Threads = 1 }, cancellation);
}
