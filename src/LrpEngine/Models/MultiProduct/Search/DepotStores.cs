using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>
/// The <see cref="Goods"/> that pass through some depots, and what more or less of them would cost there.
/// </summary>
/// <param name="mostTouched">The most stores that one transaction may book on.</param>
internal sealed class DepotStores(Goods goods, int count, int mostTouched = 1) : IDepotLoads
{
    // The demand less the storage: where it is positive, it overflows.
    private readonly JournalledRows<double> surplus = new(count, goods.Width, mostTouched);
    private readonly Rows rates = new(count, goods.Width);
    private readonly double overflowCost = goods.OverflowCost;

    /// <summary>Empty stores for whole depots, in the order given.</summary>
    public DepotStores(Network network, Goods goods, ReadOnlySpan<int> depots, double[]? plantPrices)
        : this(goods, depots.Length)
    {
        for (int i = 0; i < depots.Length; i++)
            Open(i, network.Depots[depots[i]], plantPrices);
    }

    /// <summary>By product, the demand less the storage.</summary>
    public ReadOnlySpan<double> SurplusOf(int store) => surplus[store];

    /// <summary>Empties a store outside any transaction, and makes it that of a depot.</summary>
    public void Open(int store, DepotShare depot, double[]? plantPrices)
    {
        goods.RatesAt(depot.Depot, plantPrices, rates[store]);
        surplus.Writable(store).Clear();
        Rows.Add(surplus.Writable(store), depot.Storage, -1);
    }

    /// <summary>What shipping and processing some demands costs.</summary>
    [MethodImpl(Compile.Hot)]
    public double Handling(int place, ReadOnlySpan<double> usage) =>
        TensorPrimitives.Dot(rates[place], usage[..rates.Width]);

    [MethodImpl(Compile.Hot)]
    public double Increase(int place, ReadOnlySpan<double> usage) => Increase(place, usage, 1);

    /// <summary>For good, outside any transaction.</summary>
    [MethodImpl(Compile.Hot)]
    public void Add(int place, ReadOnlySpan<double> usage) => Rows.Add(surplus.Writable(place), usage);

    /// <summary>
    /// How handling and overflow change when demands are added, or with a <paramref name="sign"/> of -1 taken away.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public double Increase(int store, ReadOnlySpan<double> demands, double sign) =>
        Simd.IsOn ? WideIncrease(store, demands, sign) : ScalarIncrease(store, demands, sign);

    [MethodImpl(Compile.Inline)]
    public double ScalarIncrease(int store, ReadOnlySpan<double> demands, double sign)
    {
        ReadOnlySpan<double> prices = rates[store];
        var amounts = demands[..prices.Length];
        var before = surplus[store][..prices.Length];
        double handling = 0;
        double overflow = 0;
        for (int i = 0; i < prices.Length; i++)
        {
            double amount = sign * amounts[i];
            handling += prices[i] * amount;
            overflow += double.MaxNative(before[i] + amount, 0) - double.MaxNative(before[i], 0);
        }

        return handling + overflowCost * overflow;
    }

    [MethodImpl(Compile.Inline)]
    public double WideIncrease(int store, ReadOnlySpan<double> demands, double sign)
    {
        var prices = Rows.Vectors(rates[store]);
        var amounts = Rows.Vectors(demands)[..prices.Length];
        var before = Rows.Vectors(surplus[store])[..prices.Length];
        var handling = Vector<double>.Zero;
        var overflow = Vector<double>.Zero;
        for (int i = 0; i < prices.Length; i++)
        {
            var amount = sign * amounts[i];
            handling += prices[i] * amount;
            overflow +=
                Vector.MaxNative(before[i] + amount, Vector<double>.Zero)
                - Vector.MaxNative(before[i], Vector<double>.Zero);
        }

        return Vector.Sum(handling + overflowCost * overflow);
    }

    /// <summary>Makes that change in a transaction, and returns its price.</summary>
    [MethodImpl(Compile.Inline)]
    public double Book(int store, ReadOnlySpan<double> demands, double sign)
    {
        double increase = Increase(store, demands, sign);
        Rows.Add(surplus.Change(store), demands, sign);
        return increase;
    }

    [MethodImpl(Compile.Inline)]
    public void Commit() => surplus.Commit();

    [MethodImpl(Compile.Inline)]
    public void Undo() => surplus.Undo();
}
