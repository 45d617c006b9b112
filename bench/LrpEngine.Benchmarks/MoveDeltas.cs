using BenchmarkDotNet.Attributes;
using LrpEngine.Geometry;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Operators;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Moves.Operators;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Benchmarks;

/// <summary>
/// Pricing all of one operator's proposals for one pair of near customers, from coordinates and from a matrix.
/// </summary>
public class MoveDeltas
{
    private const int Pairs = 500;

    private Workspace<PlaneMetric, RouteCost, NoSegment>? plane;
    private Workspace<DenseTableMetric, RouteCost, NoSegment>? table;
    private (Stop A, Stop B)[] planePairs = [];
    private (Stop A, Stop B)[] tablePairs = [];
    private int number;

    public static IEnumerable<string> Operators => OperatorSet.Names;

    [ParamsSource(nameof(Operators))]
    public string Operator { get; set; } = "";

    [Params(6, 50)]
    public int Stops { get; set; }

    [GlobalSetup(Target = nameof(Coordinates))]
    public void SetUpPlane() =>
        planePairs = Locate(
            plane = (Workspace<PlaneMetric, RouteCost, NoSegment>)new Fixture(Ground.Plane, Pairs, Stops).Workspace
        );

    [GlobalSetup(Target = nameof(Matrix))]
    public void SetUpTable() =>
        tablePairs = Locate(
            table = (Workspace<DenseTableMetric, RouteCost, NoSegment>)new Fixture(Ground.Table, Pairs, Stops).Workspace
        );

    [Benchmark(Baseline = true, OperationsPerInvoke = Pairs)]
    public double Coordinates() => Price(plane!, planePairs);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public double Matrix() => Price(table!, tablePairs);

    private (Stop, Stop)[] Locate<TMetric>(Workspace<TMetric, RouteCost, NoSegment> work)
        where TMetric : struct, IMetric
    {
        number = Array.IndexOf(OperatorSet.Names, Operator);
        return Fixture.NearPairs(work, Pairs);
    }

    private double Price<TMetric>(Workspace<TMetric, RouteCost, NoSegment> work, (Stop A, Stop B)[] pairs)
        where TMetric : struct, IMetric
    {
        work.Moves.Start(0, work.Negligible);
        foreach (var (a, b) in pairs)
            OperatorSet.Propose(number, a, b, ref work.Moves);
        return work.Moves.Change;
    }
}
