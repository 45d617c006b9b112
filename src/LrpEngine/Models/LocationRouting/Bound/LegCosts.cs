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
        into = new double[customers][];
        for (int to = 0; to < customers; to++)
            into[to] = Row(from => Cost(from, to));
        fromDepot = new double[network.Depots.Length][];
        for (int depot = 0; depot < fromDepot.Length; depot++)
            fromDepot[depot] = Row(to => Cost(network.SiteOf(depot), to));

        double[] Row(Func<int, double> costOf)
        {
            var row = new double[Stride];
            for (int customer = 0; customer < Stride; customer++)
                row[customer] = customer < customers ? costOf(customer) : double.PositiveInfinity;
            return row;
        }

        double Cost(int from, int to)
        {
            double length = isBackward ? network.Length(to, from) : network.Length(from, to);
            return from != to && double.IsFinite(length) ? perLength * length : double.PositiveInfinity;
        }
    }

    /// <summary>The customers, rounded up to whole vectors.</summary>
    public int Stride { get; }

    /// <summary>By the customer that the leg comes from.</summary>
    public double[] Into(int customer) => into[customer];

    /// <summary>By the customer that the leg goes to.</summary>
    public double[] FromDepot(int depot) => fromDepot[depot];
}
