using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Geometry;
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

    // How many vectors the products fill. A row has, for each of them, one vector for each cut.
    private readonly int vectors;

    // By depot of the unit, each cut's rates beyond those of free capacity.
    private readonly int[] rowOf;
    private readonly Rows rates;

    // One row: each cut's bound.
    private readonly JournalledRows<double> bounds;

    public PlantCuts(Network network, Goods goods, DepotShare[] depots, List<double[]> plantPrices)
    {
        Prices = plantPrices;
        cuts = plantPrices.Count;
        vectors = goods.Width / Rows.Lanes;
        rowOf = new int[network.Depots.Length];
        rates = new(depots.Length, cuts * goods.Width);
        bounds = new(count: 1, cuts * goods.Width, mostChanges: 1);
        for (int row = 0; row < depots.Length; row++)
            rowOf[depots[row].Depot] = row;
        for (int cut = 0; cut < cuts; cut++)
        {
            SetRates(goods, depots, cut);
            SetConstant(goods, cut);
        }
    }

    /// <summary>Those of each cut.</summary>
    public IReadOnlyList<double[]> Prices { get; }

    /// <summary>How it changes when a depot gets more demand.</summary>
    [MethodImpl(Compile.Inline)]
    public double Increase(int depot, ReadOnlySpan<double> demands) =>
        Change(bounds[0], new OneDepot(RatesOf(depot), 1), demands, newBounds: default);

    [MethodImpl(Compile.Inline)]
    public double Shift(int from, int to, ReadOnlySpan<double> demands) =>
        Change(bounds[0], new TwoDepots(RatesOf(from), RatesOf(to)), demands, newBounds: default);

    /// <summary>Adds demand, or with a <paramref name="sign"/> of -1 takes it away. Returns the change.</summary>
    [MethodImpl(Compile.Inline)]
    public double Book(int depot, ReadOnlySpan<double> demands, double sign)
    {
        var sums = bounds.Change(0);
        return Change(sums, new OneDepot(RatesOf(depot), sign), demands, sums);
    }

    [MethodImpl(Compile.Inline)]
    public void Commit() => bounds.Commit();

    [MethodImpl(Compile.Inline)]
    public void Undo() => bounds.Undo();

    private void SetRates(Goods goods, DepotShare[] depots, int cut)
    {
        var free = new double[goods.Width];
        var priced = new double[goods.Width];
        for (int row = 0; row < depots.Length; row++)
        {
            goods.RatesAt(depots[row].Depot, null, free);
            goods.RatesAt(depots[row].Depot, Prices[cut], priced);
            for (int product = 0; product < goods.Products; product++)
                rates[row][CellOf(cut, product)] = priced[product] - free[product];
        }
    }

    /// <summary>A cut gives back what the plants' whole capacity is worth at its prices.</summary>
    private void SetConstant(Goods goods, int cut)
    {
        for (int i = 0; i < Prices[cut].Length; i++)
        {
            var (product, plant) = Math.DivRem(i, goods.Plants);
            if (Prices[cut][i] > 0)
                bounds.Writable(0)[CellOf(cut, product)] -= Prices[cut][i] * goods.PlantCapacity[product][plant];
        }
    }

    private int CellOf(int cut, int product)
    {
        var (vector, lane) = Math.DivRem(product, Rows.Lanes);
        return (vector * cuts + cut) * Rows.Lanes + lane;
    }

    [MethodImpl(Compile.Inline)]
    private ReadOnlySpan<double> RatesOf(int depot) => rates[rowOf[depot]];

    /// <param name="newBounds">Gets the changed bounds, unless it is empty.</param>
    [MethodImpl(Compile.Inline)]
    private double Change<TRates>(
        ReadOnlySpan<double> oldBounds,
        TRates netRates,
        ReadOnlySpan<double> demands,
        Span<double> newBounds
    )
        where TRates : INetRates, allows ref struct =>
        Simd.IsOn
            ? WideChange(oldBounds, netRates, demands, newBounds.Cast<double, Vector<double>>())
            : ScalarChange(oldBounds, netRates, demands, newBounds);

    [MethodImpl(Compile.Inline)]
    private double ScalarChange<TRates>(
        ReadOnlySpan<double> sums,
        TRates netRates,
        ReadOnlySpan<double> demands,
        Span<double> newBounds
    )
        where TRates : INetRates, allows ref struct
    {
        double change = 0;
        int cell = 0;
        foreach (double amount in demands[..vectors])
        {
            double before = 0;
            double after = 0;
            for (int end = cell + cuts; cell < end; cell++)
            {
                double changed = sums[cell] + netRates.One(cell) * amount;
                before = double.MaxNative(before, sums[cell]);
                after = double.MaxNative(after, changed);
                if (!newBounds.IsEmpty)
                    newBounds[cell] = changed;
            }

            change += after - before;
        }

        return change;
    }

    [MethodImpl(Compile.Inline)]
    private double WideChange<TRates>(
        ReadOnlySpan<double> oldBounds,
        TRates netRates,
        ReadOnlySpan<double> demands,
        Span<Vector<double>> newBounds
    )
        where TRates : INetRates, allows ref struct
    {
        var sums = Rows.Vectors(oldBounds);
        var amounts = Rows.Vectors(demands);
        var change = Vector<double>.Zero;
        int cell = 0;
        for (int i = 0; i < vectors; i++)
        {
            // Free capacity gives a bound of 0.
            var before = Vector<double>.Zero;
            var after = Vector<double>.Zero;
            var amount = amounts[i];
            for (int end = cell + cuts; cell < end; cell++)
            {
                var changed = sums[cell] + netRates[cell] * amount;
                before = Vector.MaxNative(before, sums[cell]);
                after = Vector.MaxNative(after, changed);
                if (!newBounds.IsEmpty)
                    newBounds[cell] = changed;
            }

            change += after - before;
        }

        return Vector.Sum(change);
    }

    /// <summary>What a unit of demand adds to each cut's bound.</summary>
    private interface INetRates
    {
        Vector<double> this[int cell] { get; }

        /// <summary>Without vectors, a cell is one number.</summary>
        double One(int cell);
    }

    [method: MethodImpl(Compile.Inline)]
    private readonly ref struct OneDepot(ReadOnlySpan<double> rates, double sign) : INetRates
    {
        private readonly ReadOnlySpan<double> rates = rates;

        public Vector<double> this[int cell]
        {
            [MethodImpl(Compile.Inline)]
            get => sign * Rows.Vectors(rates)[cell];
        }

        [MethodImpl(Compile.Inline)]
        public double One(int cell) => sign * rates[cell];
    }

    [method: MethodImpl(Compile.Inline)]
    private readonly ref struct TwoDepots(ReadOnlySpan<double> from, ReadOnlySpan<double> to) : INetRates
    {
        private readonly ReadOnlySpan<double> from = from;
        private readonly ReadOnlySpan<double> to = to;

        public Vector<double> this[int cell]
        {
            [MethodImpl(Compile.Inline)]
            get => Rows.Vectors(to)[cell] - Rows.Vectors(from)[cell];
        }

        [MethodImpl(Compile.Inline)]
        public double One(int cell) => to[cell] - from[cell];
    }
}
