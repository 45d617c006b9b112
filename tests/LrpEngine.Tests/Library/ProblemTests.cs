using System.Globalization;
using FsCheck;
using FsCheck.Fluent;
using LrpEngine.Formats;
using LrpEngine.Library;
using LrpEngine.Models;
using LrpEngine.Testing;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Library;

public sealed class ProblemTests : Scratch
{
    /// <summary>The same as <see cref="Problems.Line"/>.</summary>
    internal static readonly LocationRoutingProblem Line = new()
    {
        Vehicle = new() { Capacity = 10, FixedCost = 5 },
        Depots =
        [
            new()
            {
                Id = "A",
                X = 0,
                Y = 0,
                OpeningCost = 100,
                Capacity = 50,
            },
            new()
            {
                Id = "B",
                X = 40,
                Y = 0,
                OpeningCost = 300,
            },
        ],
        Customers = [At("c1", 10, 6), At("c2", 20, 5), At("c3", 30, 5)],
    };

    private static readonly SolveOptions Brief = new() { IterationLimit = 2000, Threads = 1 };

    public static TheoryData<Problem, string> Faults =>
        new()
        {
            { Line with { Customers = [At("c1", 10, 6), At("c2", 20, -5)] }, "BadValue customers 2 demand" },
            { Line with { Customers = [At("c1", double.NaN, 6)] }, "BadValue customers 1 x" },
            { Line with { Customers = [At("c1", 10, 6), At("c1", 20, 5)] }, "Duplicate customers 2 id" },
            { Line with { Customers = [At("c1", 10, 6) with { Demand = null }] }, "Missing customers 1 demand" },
            { Line with { Customers = [At(null!, 10, 6)] }, "Missing customers 1 id" },
            { Line with { Customers = [At("c1", 10, 6), null!] }, "Missing customers 2 " },
            { Line with { Customers = [At("c1", 10, 6) with { Depot = "Z" }] }, "UnknownId customers 1 depot" },
            {
                Line with
                {
                    Customers = [At("c1", 10, 6) with { InitialStock = 1 }],
                },
                "UnknownField customers 1 initialStock"
            },
            { Line with { Customers = [At("c1", 10, 6) with { Extra = "[1]" }] }, "BadValue customers 1 extra" },
            {
                Line with
                {
                    Vehicle = new() { Capacity = 9, ServiceCapacity = 2 },
                },
                "UnknownField   vehicle.serviceCapacity"
            },
            { Line with { Vehicle = null! }, "Missing   vehicle.capacity" },
            { Line with { Distance = new() { Rounding = (Rounding)9 } }, "BadValue   distance.rounding" },
            {
                Line with
                {
                    DepotCount = new() { Min = 2, Max = 1 },
                },
                "Conflict   depotCount.min"
            },
            { Line with { Matrix = new(["A", "Z"], new double[2, 2]) }, "UnknownId matrix 2 id" },
            {
                Line with
                {
                    Matrix = new(
                        ["A", "B"],
                        new double[,]
                        {
                            { 0, 1 },
                            { -1, 0 },
                        }
                    ),
                },
                "BadValue matrix 2 A"
            },
        };

    [Fact]
    public void A_problem_in_code_gives_a_plan_by_the_callers_ids()
    {
        var result = Line.Solve(Brief);
        Assert.Equal(
            (SolveStatus.Feasible, StopReason.IterationLimit, 190),
            (result.Status, result.StopReason, result.Plan!.Cost)
        );
        static string Describe(PlanRoute route) =>
            $"{route.Depot} {string.Join(' ', route.Stops.Order())} {route.Load} {route.Length}";
        Assert.Equal(["A c1 6 20", "A c2 c3 10 60"], result.Plan.Routes.Select(Describe).Order());
        Assert.Equal(100, result.Plan.CostBreakdown["depots"]);
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_fault_has_a_code_a_table_a_row_and_a_field(Problem problem, string expected)
    {
        var error = Assert.Single(Assert.Throws<InvalidInputException>(() => problem.Solve(Brief)).Errors);
        Assert.Equal(expected, $"{error.Code} {error.Table} {error.Row} {error.Field}");
        Assert.Equal([error], problem.Validate());
    }

    [Fact]
    public void An_infeasible_problem_names_the_row_at_fault()
    {
        var result = (Line with { Customers = [At("c1", 10, 6), At("c2", 20, 11)] }).Solve(Brief);
        var reason = Assert.Single(result.Diagnostics);
        Assert.Equal((SolveStatus.Infeasible, StopReason.Proof, null), (result.Status, result.StopReason, result.Plan));
        Assert.Equal(
            (DiagnosticCode.Infeasible, "customers", 2, "demand"),
            (reason.Code, reason.Table, reason.Row, reason.Field)
        );
    }

    [Fact]
    public void Changing_the_callers_lists_changes_no_problem()
    {
        List<Customer> customers = [.. Line.Customers];
        var distances = new double[,]
        {
            { 0, 3 },
            { 4, 0 },
        };
        var problem = Line with { Customers = customers };
        var matrix = new DistanceMatrix(["A", "c1"], distances);
        customers.Clear();
        distances[0, 1] = 9;
        Assert.Equal((Line, 3), (problem, matrix[0, 1]));
        Assert.Equal(
            Line with
            {
                Matrix = matrix,
            },
            Line with
            {
                Matrix = new(
                    ["A", "c1"],
                    new double[,]
                    {
                        { 0, 3 },
                        { 4, 0 },
                    }
                ),
            }
        );
        Assert.NotEqual(matrix, new(["A", "c1"], distances));
        Assert.False(problem.Customers is ICollection<Customer> { IsReadOnly: false });
    }

    [Fact]
    public void A_matrix_may_be_one_way_and_have_durations()
    {
        const double None = double.PositiveInfinity;
        var result = new LocationRoutingProblem
        {
            Vehicle = new() { Capacity = 10 },
            Depots = [new() { Id = "D", Capacity = None }],
            Customers = [new() { Id = "a", Demand = 1 }, new() { Id = "b", Demand = 1 }],
            Matrix = new(
                ["b", "D", "a"],
                new[,]
                {
                    { 0, None, 2 },
                    { 1, 0, None },
                    { 50, 4, 0 },
                },
                new double[,]
                {
                    { 0, 9, 20 },
                    { 10, 0, 9 },
                    { 9, 40, 0 },
                }
            ),
        }.Solve(Brief);
        var route = Assert.Single(result.Plan!.Routes);
        Assert.Equal(("b a", 7, 70), (string.Join(' ', route.Stops), route.Length, route.Duration));
    }

    [Fact]
    public void Checking_an_edited_plan_prices_it_anew()
    {
        var plan = Line.Solve(Brief).Plan!;
        var found = Line.Check(plan with { Routes = [new() { Depot = "A", Stops = ["c1", "c2", "c3"] }] });
        Assert.Equal(
            (165, "route 1 carries 16, over the vehicle's capacity of 10"),
            (found.Plan.Cost, Assert.Single(found.BrokenRules).Message)
        );
        Assert.Throws<InvalidInputException>(() =>
            Line.Check(new() { Routes = [new() { Depot = "A", Stops = [null!] }] })
        );
    }

    [Fact]
    public void Every_field_of_every_model_has_a_property() => Assert.All(ModelCatalog.All, model =>
        {
            string[] Names(Type type, string prefix) =>
                [.. type.GetProperties().Select(property => prefix + RowMapping.NameOf(property))];
            var offered = ProblemMapping
                .Parts(model.PublicType)
                .SelectMany(part =>
                    part.Property.PropertyType is { IsGenericType: true } list
                        ? Names(list.GenericTypeArguments[0], $"{part.Name}:")
                        : Names(part.Property.PropertyType, $":{part.Name}.")
                );
            var fields = model
                .Schema()
                .Tables.Append(model.Schema().Settings)
                .SelectMany(table => table.Fields.Select(field => $"{table.Name}:{field.Name}"));
            Assert.Equal(
                ["scenarios:scenario", "scenarios:change", ":formatVersion"],
                fields.Except(offered).Except(Names(model.PublicType, ":"))
            );
        });

    [SeededProperty(MaxTest = 30)]
    public Property Problems_and_plans_come_back_from_files_in_any_culture() =>
        Prop.ForAll(Arbitraries.Plans<Problem>(), given =>
        {
            var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
            german.NumberFormat.NumberDecimalSeparator = ",";
            german.NumberFormat.NumberGroupSeparator = ".";
            Invariant.In(german, () =>
            {
                AssertComesBack(given, ".json");
                AssertComesBack(given, "/");
                Assert.Same(german, CultureInfo.CurrentCulture);
            });
        });

    [Fact]
    public void The_library_gives_the_commands_plan_for_every_example() =>
        Assert.All(Directory.GetFiles(Path.GetDirectoryName(Example)!, "*.json"), path =>
        {
            Assert.Equal(0, Run("solve", path, "--iterations", "2000", "--out", PathOf("plan.json")).Exit);
            var problem = ProblemFile.Read(path);
            var plan = problem.Solve(Brief).Plan!;
            Assert.Equal(PlanFile.Read(PathOf("plan.json"), problem), plan);
            Assert.True(problem.Check(plan).IsFeasible);
        });

    private void AssertComesBack(ProblemAndPlan given, string form)
    {
        string name = PathOf(Path.GetRandomFileName()[..8]);
        ProblemFile.Write($"{name}{form}", given.Problem);
        var read = ProblemFile.Read($"{name}{form}");
        Assert.Equal(Problems.ToJson(given.Problem).ToJsonString(), Problems.ToJson(read).ToJsonString());
        if (!ProblemMapping.Bind(read).Check(PlanMapping.ToStated(given.Plan)).IsWhole)
            return;
        PlanFile.Write($"{name}-plan{form}", read, given.Plan);
        Problems.AssertClose(given.Plan.Cost, PlanFile.Read($"{name}-plan{form}", read).Cost);
    }

    private static Customer At(string id, double x, double demand) =>
        new()
        {
            Id = id,
            X = x,
            Y = 0,
            Demand = demand,
        };
}
