using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using BenchmarkDotNet.Attributes;
using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.Refill;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Benchmarks;

/// <summary>
/// What vectors are worth in each model: a whole solve of so many steps on one thread, from the first plan to the
/// check, with the kernels and with their scalar twins.
/// </summary>
[Config(typeof(ProcessorTime))]
public class WholeRuns
{
    /// <summary>As many as there are measured calls, so that both sides average over the same ones.</summary>
    internal const int Seeds = 10;

    // The engine chooses its kernels as it loads, so each choice has a copy of its own.
    private static readonly Lazy<Type> WithVectors = new(() => Copy("1"));
    private static readonly Lazy<Type> Without = new(() => Copy("0"));

    private Func<int>? solve;

    [Params("location-routing", "reorder-point", "multi-product", "multi-period", "refill", "supply-chain")]
    public string Model { get; set; } = "";

    /// <summary>Each call has the next seed.</summary>
    public static Func<int> Solver(string model)
    {
        (Instance Problem, long Steps) run = model switch
        {
            "location-routing" => (
                new LocationRoutingGenerator(1000, 20, IsClustered: false, IsTight: false, 1).Generate(),
                150_000
            ),
            "reorder-point" => (new ReorderPointGenerator(200, 20, 1).Generate(), 80_000),
            "multi-product" => (new MultiProductGenerator(350, 30, 5, 40, 1).Generate(), 40_000),
            "multi-period" => (new MultiPeriodGenerator(200, 4, 12, 2).Generate(), 80_000),
            "refill" => (new RefillGenerator(200, 1).Generate(), 100_000),
            _ => (new SupplyChainGenerator(300, 1).Generate(), 12_000),
        };
        int calls = 0;
        return () =>
            (int)
                run
                    .Problem.Solve(
                        new()
                        {
                            Iterations = run.Steps,
                            Threads = 1,
                            Seed = 1 + calls++ % Seeds,
                        }
                    )
                    .Status;
    }

    [GlobalSetup(Target = nameof(Vectors))]
    public void SetUpVectors() => solve = SolverIn(WithVectors.Value);

    [GlobalSetup(Target = nameof(Scalar))]
    public void SetUpScalar() => solve = SolverIn(Without.Value);

    [Benchmark(Baseline = true)]
    public int Vectors() => ProcessorTime.Measure(Model, nameof(Vectors), solve!);

    [Benchmark]
    public int Scalar() => ProcessorTime.Measure(Model, nameof(Scalar), solve!);

    private static Type Copy(string setting)
    {
        string? before = Environment.GetEnvironmentVariable(Simd.Variable);
        Environment.SetEnvironmentVariable(Simd.Variable, setting);
        var context = new AssemblyLoadContext(setting);
        var engine = context.LoadFromAssemblyPath(typeof(Simd).Assembly.Location);
        RuntimeHelpers.RunModuleConstructor(engine.ManifestModule.ModuleHandle);
        Environment.SetEnvironmentVariable(Simd.Variable, before);
        return context.LoadFromAssemblyPath(typeof(WholeRuns).Assembly.Location).GetType(typeof(WholeRuns).FullName!)!;
    }

    private Func<int> SolverIn(Type copy) => (Func<int>)copy.GetMethod(nameof(Solver))!.Invoke(null, [Model])!;
}
