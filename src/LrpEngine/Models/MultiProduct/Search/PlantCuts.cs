using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>
/// What the plants' capacities add to a whole plan's shipping. Any prices for the capacities give a linear bound on it
/// from below (a Benders cut), and this takes the highest of several for each product. One price alone would tip all
/// the goods to one depot.
/// </summary>
internal sealed class PlantCuts
{
    private readonly int cuts;
    private readonly int vectors;
    private readonly int[] rowOf;

    // By depot, the cuts' rates beyond those of free capacity; and the bounds now and as of the last commit. A row has
    // a vector for each cut.
    private readonly Rows rates;
    private readonly double[] bounds;
    private readonly double[] committed;

    public PlantCuts(Network network, Goods goods, DepotShare[] depots, List<double[]> plantPrices)
    {
        cuts = plantPrices.Count;
        vectors = goods.Width / Vector<double>.Count;
        rowOf = new int[network.Depots.Length];
        rates = new(depots.Length, cuts * goods.Width);
        bounds = new double[cuts * goods.Width];
        var free = new double[goods.Width];
        var priced = new double[goods.Width];
        foreach (var (cut, prices) in plantPrices.Index())
        {
            foreach (var (row, depot) in depots.Index())
            {
                rowOf[depot.Depot] = row;
                goods.RatesAt(depot.Depot, null, free);
                goods.RatesAt(depot.Depot, prices, priced);
                for (int product = 0; product < goods.Products; product++)
                    rates[row][CellOf(cut, product)] = priced[product] - free[product];
            }
            for (int i = 0; i < prices.Length; i++)
            {
                if (prices[i] > 0)
                    bounds[CellOf(cut, i / goods.Plants)] -=
                        prices[i] * goods.PlantCapacity[i / goods.Plants][i % goods.Plants];
            }
        }
        committed = [.. bounds];
        Prices = plantPrices;
    }

    /// <summary>Those of each cut.</summary>
    public IReadOnlyList<double[]> Prices { get; }

    /// <summary>How it changes when a depot gets more demand, or with a <paramref name="sign"/> of -1 less.</summary>
    [MethodImpl(Compile.Inline)]
    public double Increase(int depot, ReadOnlySpan<double> demands, double sign = 1) =>
        Change(depot, sign, depot, 0, demands);

    [MethodImpl(Compile.Inline)]
    public double Shift(int from, int to, ReadOnlySpan<double> demands) => Change(to, 1, from, -1, demands);

    /// <summary>Makes the change that <see cref="Increase"/> prices, and returns that price.</summary>
    [MethodImpl(Compile.Hot)]
    public double Add(int depot, ReadOnlySpan<double> demands, double sign)
    {
        double increase = Increase(depot, demands, sign);
        var sums = bounds.AsSpan().Cast<double, Vector<double>>();
        ReadOnlySpan<Vector<double>> own = Rows.Vectors(rates[rowOf[depot]]);
        ReadOnlySpan<Vector<double>> amounts = Rows.Vectors(demands);
        for (int i = 0, cell = 0; i < vectors; i++)
        {
            for (int end = cell + cuts; cell < end; cell++)
                sums[cell] += sign * own[cell] * amounts[i];
        }
        return increase;
    }

    public void Commit() => bounds.AsSpan().CopyTo(committed);

    public void Undo() => committed.AsSpan().CopyTo(bounds);

    private int CellOf(int cut, int product) =>
        (product / Vector<double>.Count * cuts + cut) * Vector<double>.Count + product % Vector<double>.Count;

    [MethodImpl(Compile.Hot)]
    private double Change(int depot, double sign, int other, double otherSign, ReadOnlySpan<double> demands)
    {
        ReadOnlySpan<Vector<double>> sums = Rows.Vectors(bounds);
        ReadOnlySpan<Vector<double>> amounts = Rows.Vectors(demands);
        ReadOnlySpan<Vector<double>> own = Rows.Vectors(rates[rowOf[depot]])[..sums.Length];
        var others = Rows.Vectors(rates[rowOf[other]])[..sums.Length];
        var change = Vector<double>.Zero;
        for (int i = 0, cell = 0; i < vectors; i++)
        {
            Vector<double> before = default;
            Vector<double> after = default;
            for (int end = cell + cuts; cell < end; cell++)
            {
                before = Vector.MaxNative(before, sums[cell]);
                after = Vector.MaxNative(
                    after,
                    sums[cell] + (sign * own[cell] + otherSign * others[cell]) * amounts[i]
                );
            }
            change += after - before;
        }
        return Vector.Sum(change);
    }
}
