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
    private (Stop A, Stop B)[] pairs = [];
    private int operatorNumber;

    public static IEnumerable<string> Operators => OperatorSet.Names;

    [ParamsSource(nameof(Operators))]
    public string Operator { get; set; } = "";

    [Params(6, 50)]
    public int Stops { get; set; }

    [GlobalSetup(Target = nameof(Coordinates))]
    public void SetUpPlane()
    {
        plane = (Workspace<PlaneMetric, RouteCost, NoSegment>)new Fixture(Ground.Plane, Pairs, Stops).Workspace;
        SetUp(plane);
    }

    [GlobalSetup(Target = nameof(Matrix))]
    public void SetUpTable()
    {
        table = (Workspace<DenseTableMetric, RouteCost, NoSegment>)new Fixture(Ground.Table, Pairs, Stops).Workspace;
        SetUp(table);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Pairs)]
    public double Coordinates() => Price(plane!);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public double Matrix() => Price(table!);

    private void SetUp<TMetric>(Workspace<TMetric, RouteCost, NoSegment> workspace)
        where TMetric : struct, IMetric
    {
        operatorNumber = Array.IndexOf(OperatorSet.Names, Operator);
        pairs = Fixture.NearPairs(workspace, Pairs);
    }

    private double Price<TMetric>(Workspace<TMetric, RouteCost, NoSegment> workspace)
        where TMetric : struct, IMetric => Fixture.Price(workspace, operatorNumber, pairs);
}
