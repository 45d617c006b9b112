using BenchmarkDotNet.Attributes;
using LrpEngine.Geometry;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Moves.Operators;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Benchmarks;

/// <summary>As <see cref="MoveDeltas"/>, where each proposed route is priced with its best stock.</summary>
public class StockMoveDeltas
{
    private const int Pairs = 200;
    private const int Products = 10;

    private Func<double>? price;

    public static IEnumerable<string> Operators => OperatorSet.Names;

    [ParamsSource(nameof(Operators))]
    public string Operator { get; set; } = "";

    [GlobalSetup(Target = nameof(ReorderPoint))]
    public void SetUpReorderPoint() => SetUp<ReorderCost>(Fixture.Stocked(products: 0));

    [GlobalSetup(Target = nameof(MultiProduct))]
    public void SetUpMultiProduct() => SetUp<ReviewCost>(Fixture.Stocked(Products));

    [Benchmark(OperationsPerInvoke = Pairs)]
    public double ReorderPoint() => price!();

    [Benchmark(OperationsPerInvoke = Pairs)]
    public double MultiProduct() => price!();

    private void SetUp<TCost>(Fixture fixture)
        where TCost : struct, IRouteCost
    {
        var workspace = (Workspace<PlaneMetric, TCost, NoSegment>)fixture.Workspace;
        int operatorNumber = Array.IndexOf(OperatorSet.Names, Operator);
        var pairs = Fixture.NearPairs(workspace, Pairs);
        price = () => Fixture.Price(workspace, operatorNumber, pairs);
    }
}
