using System.Numerics;
using LrpEngine.Modelling.Bounds;

namespace LrpEngine.Models.LocationRouting.Bound;

/// <summary>The cost of each leg, in the direction of driving or against it.</summary>
internal sealed class LegCosts
{
    private readonly double[][] into;
    private readonly double[][] fromDepot;

    public LegCosts(RelaxedNetwork network, double perLength, bool isBackward)
    {
        int customers = network.Customers.Length;
        Stride = (customers + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        double[] Row(Func<int, double> cost) =>
            [.. Enumerable.Range(0, Stride).Select(i => i < customers ? cost(i) : double.PositiveInfinity)];
        double Cost(int from, int to) =>
            (isBackward ? network.Length(to, from) : network.Length(from, to)) is var length
            && from != to
            && double.IsFinite(length)
                ? perLength * length
                : double.PositiveInfinity;
        into = [.. Enumerable.Range(0, customers).Select(to => Row(from => Cost(from, to)))];
        fromDepot =
        [
            .. Enumerable.Range(0, network.Depots.Length).Select(depot => Row(to => Cost(network.SiteOf(depot), to))),
        ];
    }

    /// <summary>The customers, rounded up to whole vectors.</summary>
    public int Stride { get; }

    public double[] Into(int customer) => into[customer];

    public double[] FromDepot(int depot) => fromDepot[depot];
}
