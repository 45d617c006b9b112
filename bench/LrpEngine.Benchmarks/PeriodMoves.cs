using BenchmarkDotNet.Attributes;
using LrpEngine.Geometry;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Search;

namespace LrpEngine.Benchmarks;

/// <summary>Moves over several periods, each made and undone, and a whole annealing step.</summary>
public class PeriodMoves
{
    private const int Customers = 100;
    private const int Steps = 1024;

    private PeriodWorkspace<PlaneMetric>? workspace;
    private Rng random = new(1);

    [Params(3, 12)]
    public int Periods { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        using var workers = new WorkerPool(1);
        var search = new PeriodSearchProblem(new MultiPeriodGenerator(Customers, 4, Periods, 1).Generate(), workers);
        int[] all = [.. Enumerable.Range(0, Customers)];
        var unit = new PeriodUnit([], all, [0, 1, 2, 3], new(0.5, 0.05), Effort.OfSteps(100 * Customers), 1)
        {
            Unplanned = all,
        };
        workspace = (PeriodWorkspace<PlaneMetric>)PeriodWorkspace.New(search.Engine, search.Horizon, null);
        workspace.Load(unit);
        workspace.Run(Fixture.Unlimited);

        // Measure on a good plan at a low temperature, where a search spends most of its time.
        workspace.Load(
            unit with
            {
                Tours = workspace.Finish(),
                Unplanned = [],
                Cooling = new(0.05, 0.05),
                Effort = Effort.OfSteps(Steps),
            }
        );
    }

    [Benchmark]
    public bool RescheduleNeighbours() => Try(PeriodWorkspace.Customers);

    [Benchmark]
    public bool RescheduleWindow() => Try(PeriodWorkspace.Windows);

    [Benchmark]
    public bool RerouteVisits() => Try(PeriodWorkspace.Visits);

    [Benchmark(OperationsPerInvoke = Steps)]
    public long Step() => workspace!.Run(Fixture.Unlimited);

    private bool Try(int activity)
    {
        bool gains = workspace!.TryMove(activity, workspace.DrawCustomer(ref random), 0, ref random);
        workspace.Undo();
        return gains;
    }
}
