using LrpEngine.Exact;
using LrpEngine.Exact.Formulations;
using LrpEngine.Exact.Mip;
using LrpEngine.Library;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Testing.Drawing;
using LrpEngine.Tests.Library;
using LrpEngine.Tests.Support;
using Files = Google.OrTools.ModelBuilder;
using Ground = LrpEngine.Tests.Support.Ground;

namespace LrpEngine.Tests.Exact;

/// <summary>
/// The exact models against the heuristic and brute force, on tiny problems with every optional field.
/// </summary>
public sealed class ExactTests : Scratch
{
    [SeededProperty(MaxTest = 90)]
    public void A_route_cost_model_gives_the_brute_force_optimum(int seed, Model model, Ground ground)
    {
        var problem = Drawn.WithDepots(seed, model, 1 + seed % 4, 2 + seed / 8 % 2, ground);
        var exact = Compare(problem);
        double best = BruteForce.Optimum(problem) ?? double.PositiveInfinity;
        Assert.Equal(double.IsInfinity(best), exact.Status == SolveStatus.Infeasible);
        if (exact.Plan is { } plan)
            Assert.Equal(best, plan.Cost.Total, 2e-6 * best);
    }

    [SeededProperty(MaxTest = 50)]
    public void The_multi_period_model_is_never_beaten(int seed, Ground ground) =>
        Compare(Drawn.Periods(seed, 1 + seed % 3, 2, 1 + seed / 4 % 3, ground));

    [SeededProperty(MaxTest = 60)]
    public void The_refill_model_is_never_beaten(int seed, Ground ground) =>
        Compare(Drawn.Refill(seed, 1 + seed % 5, 1 + seed / 8 % 3, ground));

    [SeededProperty(MaxTest = 50)]
    public void The_supply_chain_model_is_never_beaten(int seed, Ground ground) =>
        Compare(Drawn.Supply(seed, 2 + seed % 2, 1 + seed / 4 % 2, 1 + seed / 8 % 2, ground));

    [SeededProperty(MaxTest = 12)]
    public void The_units_of_loads_and_times_do_not_change_the_optimum(int seed, bool isLarge)
    {
        var plain = (LocationRoutingProblem)
            Drawn.Public(seed, Model.LocationRouting, 5, 2, Ground.Plane, isRoomy: true);
        double factor = isLarge ? 1e11 : 1e-9;
        var scaled = plain with
        {
            Vehicle = plain.Vehicle with
            {
                Capacity = factor * plain.Vehicle.Capacity,
                MaxDuration = factor * plain.Vehicle.MaxDuration,
                Speed = 2 / factor,
            },
            Depots =
            [
                .. plain.Depots.Select(each =>
                    each with
                    {
                        Capacity = factor * each.Capacity,
                        HandlingCost = each.HandlingCost / factor,
                    }
                ),
            ],
            Customers =
            [
                .. plain.Customers.Select(each =>
                    each with
                    {
                        Demand = factor * each.Demand,
                        ServiceTime = factor * each.ServiceTime,
                    }
                ),
            ],
        };
        Assert.Equal(
            1,
            Compare(ProblemMapping.Bind(scaled)).Plan().Cost.Total
                / Compare(ProblemMapping.Bind(plain)).Plan().Cost.Total,
            2e-6
        );
    }

    [Fact]
    public void Numbers_that_no_scaling_brings_together_give_no_proof()
    {
        var result = ExactSolver.Solve(
            ProblemTests.Line with
            {
                Customers =
                [
                    .. ProblemTests.Line.Customers,
                    new()
                    {
                        Id = "dust",
                        X = 5,
                        Y = 5,
                        Demand = 1e-14,
                    },
                ],
            }
        );
        Assert.Equal((SolveStatus.Feasible, null), (result.Status, result.LowerBound));
        Assert.Contains("differ too much in size", Assert.Single(result.Diagnostics).Message);
    }

    [Fact]
    public void A_refill_tour_has_no_loop_that_misses_the_depot()
    {
        // The printed model would serve a and b from F, for 4, and never drive the 200 there and back.
        var result = ExactSolver.Solve(
            new RefillProblem
            {
                Vehicle = new() { Capacity = 2 },
                Depots =
                [
                    new()
                    {
                        Id = "D",
                        X = 0,
                        Y = 0,
                    },
                ],
                Facilities =
                [
                    new()
                    {
                        Id = "F",
                        X = 100,
                        Y = 0,
                    },
                ],
                Customers =
                [
                    new()
                    {
                        Id = "near",
                        X = 1,
                        Y = 0,
                        Demand = 2,
                    },
                    new()
                    {
                        Id = "a",
                        X = 101,
                        Y = 0,
                        Demand = 1,
                    },
                    new()
                    {
                        Id = "b",
                        X = 102,
                        Y = 0,
                        Demand = 1,
                    },
                ],
            }
        );
        Assert.Equal(
            (SolveStatus.Optimal, StopReason.Proof, 204, null),
            (result.Status, result.StopReason, result.Plan!.Cost, result.VisitCap)
        );
        Assert.Equal(0, result.Gap!.Value, 1e-6);
    }

    [Fact]
    public void Demands_that_do_not_pack_are_proven_infeasible()
    {
        var problem = ProblemTests.Line with
        {
            Depots = [.. ProblemTests.Line.Depots.Select(depot => depot with { Capacity = 8 })],
            Customers = [.. ProblemTests.Line.Customers.Select(customer => customer with { Demand = 5 })],
        };
        Assert.Equal(SolveStatus.NotFound, problem.Solve(new() { IterationLimit = 1000 }).Status);
        Assert.Equal(SolveStatus.Infeasible, ExactSolver.Solve(problem).Status);
    }

    [Fact]
    public void A_proof_under_a_cap_says_so()
    {
        var problem = new SupplyChainProblem
        {
            Products = [new() { Id = "P", Weight = 1 }],
            Sites =
            [
                new()
                {
                    Id = "F",
                    X = 0,
                    Y = 0,
                },
                new()
                {
                    Id = "C",
                    X = 10,
                    Y = 0,
                },
            ],
            Stocks =
            [
                new()
                {
                    Site = "F",
                    Product = "P",
                    Quantity = 30,
                },
            ],
            Demands =
            [
                new()
                {
                    Site = "C",
                    Product = "P",
                    Quantity = 25,
                },
            ],
            Vehicles = [new() { Id = "V", WeightCapacity = 10 }],
            Bases = [new() { Vehicle = "V", Site = "F" }],
        };
        var result = ExactSolver.Solve(problem, new() { VisitCap = 1 });
        Assert.Equal((SolveStatus.Optimal, 60, 3), (result.Status, result.Plan!.Cost, result.VisitCap));
        Assert.Contains(
            "more than 3 times",
            Assert.Single(result.Diagnostics, found => found.Code == DiagnosticCode.NoProof).Message
        );

        // Too little time for the three trips: no plan, but no proof either.
        var hurried = ExactSolver.Solve(problem with { Vehicles = [problem.Vehicles[0] with { MaxDuration = 50 }] });
        Assert.Equal((SolveStatus.NotFound, StopReason.Exhausted), (hurried.Status, hurried.StopReason));
    }

    [Fact]
    public void Without_time_there_is_a_plan_and_no_claim()
    {
        var result = ExactSolver.Solve(Town(30, 4), cancellationToken: new(canceled: true));
        Assert.Equal(
            (SolveStatus.Feasible, StopReason.Cancelled, 0, null),
            (result.Status, result.StopReason, result.LowerBound, result.Gap)
        );
    }

    [Fact]
    public void A_solver_that_is_interrupted_before_any_solution_has_not_failed()
    {
        // A market split problem, which branching takes hours over.
        var model = new LinearModel(1_000_000, default);
        var random = new Random(1);
        Var[] picks = [.. Enumerable.Range(0, 60).Select(i => model.Binary($"x{i}"))];
        for (int row = 0; row < 7; row++)
        {
            int[] sizes = Array.ConvertAll(picks, _ => random.Next(100));
            model.Equal(
                "split",
                Enumerable.Range(0, picks.Length).Total(i => sizes[i] * (Sum)picks[i]),
                sizes.Sum() / 2
            );
        }

        using var interruption = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        var result = new MipSolver(model, double.PositiveInfinity).Solve(null, new(1000, interruption.Token));
        Assert.Equal(new MipResult(null, 0, IsFinished: false), result);
    }

    [Theory]
    [InlineData(5000, 3)]
    [InlineData(200, 60)]
    public void A_large_problem_is_refused(int customers, int depots) =>
        Assert.Equal(
            DiagnosticCode.TooLarge,
            Assert
                .Single(
                    Assert
                        .Throws<InvalidInputException>(() =>
                            ExactSolver.Solve(Town(customers, depots), new() { TimeLimit = TimeSpan.FromSeconds(3) })
                        )
                        .Errors
                )
                .Code
        );

    [Fact]
    public void Or_tools_finds_the_same_optimum_in_an_mps_file() => AssertExports(ModelFormat.Mps, OptimumOfMps);

    [NeedsProgram("glpsol")]
    public void Glpk_finds_the_same_optimum_in_an_lp_file() => AssertExports(ModelFormat.Lp, path =>
        {
            Assert.DoesNotMatch(@"(?m)(^|\d) [eE]", File.ReadAllText(path));
            using var glpk = new Child(Folder, "glpsol", "--lp", path, "--write", PathOf("solution"));
            glpk.Says("INTEGER OPTIMAL SOLUTION FOUND");
            Assert.Equal(0, glpk.Ends());
            return double.Parse(File.ReadLines(PathOf("solution")).First(line => line[0] == 's').Split(' ')[^1]);
        });

    [Fact]
    public void No_name_in_an_lp_file_could_be_read_as_an_exponent()
    {
        using var file = new MemoryStream();
        ExactSolver.Export(Town(8, 2), file, ModelFormat.Lp);
        Assert.DoesNotMatch(" [eE]", System.Text.Encoding.UTF8.GetString(file.ToArray()));
    }

    private static Problem Town(int customers, int depots) =>
        ProblemMapping.FromTables(
            new LocationRoutingGenerator(customers, depots, IsClustered: false, IsTight: false, 1).Draw()
        );

    /// <summary>
    /// The model has the heuristic's plan; and from nothing, it proves a plan that the checker accepts and the
    /// heuristic cannot beat.
    /// </summary>
    private static SearchResult Compare(Instance problem)
    {
        var found = problem.Solve(iterations: 3000);
        var exact = new ExactSearch(problem, "", null).Solve(new() { Threads = 1, Iterations = 0 }, default);
        if (found.Status == SolveStatus.Infeasible || (found.Plan is null && exact.Plan is null))
        {
            bool isProven = found.Status == SolveStatus.Infeasible || exact.VisitCap is null;
            Assert.Equal(isProven ? SolveStatus.Infeasible : SolveStatus.NotFound, exact.Status);
            return exact;
        }

        if (exact.Plan is not null || exact.VisitCap is null)
            Assert.True(exact.Status == SolveStatus.Optimal, $"{exact.Status}: {string.Join("; ", exact.Caveats)}");
        if (found.Plan is not { } plan)
            return exact;
        var formulation = ExactModel.Of(problem, "").Formulate(problem, new(1_000_000, default), plan.Source, null);
        double ceiling = plan.Cost.Total * (1 + 1e-6) + 1e-9;
        Assert.InRange(CostInModel(formulation, plan), 0, ceiling);
        if (!(formulation.VisitCap > exact.VisitCap))
            Assert.InRange(exact.Plan!.Cost.Total, 0, ceiling);
        return exact;
    }

    internal static double OptimumOfMps(string path)
    {
        var read = new Files.Model();
        var solver = new Files.Solver("scip");
        Assert.True(read.ImportFromMpsString(File.ReadAllText(path)));
        Assert.Equal(Files.SolveStatus.OPTIMAL, solver.Solve(read));
        return solver.ObjectiveValue;
    }

    internal static double CostInModel(Formulation formulation, CheckedPlan plan)
    {
        var model = formulation.Model;
        var start = new Values(new double[model.Columns.Count]);
        formulation.Encode(plan, start);
        var completed = new MipSolver(model, plan.Cost.Total).Complete(start, new(1000));
        Assert.NotNull(completed);
        return model.Columns.Select((column, i) => column.Cost * completed[new(i)]).Sum();
    }

    private void AssertExports(ModelFormat format, Func<string, double> solve)
    {
        DepotProblemSampler dice = new(4, 3, 2, default, isRoomy: true);
        Problem[] problems =
        [
            dice.LocationRouting(),
            dice.ReorderPoint(),
            dice.MultiProduct(),
            dice.MultiPeriod(2),
            new FleetProblemSampler(2, default).Refill(4, 2),
            new FleetProblemSampler(2, default).SupplyChain(3, 1, 2),
        ];
        Assert.All(problems, problem =>
        {
            using (var file = File.Create(PathOf("model.txt")))
                ExactSolver.Export(problem, file, format);
            Assert.Equal(1, solve(PathOf("model.txt")) / ExactSolver.Solve(problem).Plan!.Cost, 1e-6);
        });
    }
}
