using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>
/// The <see cref="Goods"/> that pass through some depots, and what more or less of them would cost there.
/// </summary>
internal sealed class DepotStores(Goods goods, int count)
{
    /// <summary>The demand less the storage: where it is positive, it overflows.</summary>
    public readonly Rows Surplus = new(count, goods.Width);

    private readonly Rows rates = new(count, goods.Width);
    private readonly double overflowCost = goods.OverflowCost;

    /// <summary>Empty stores for whole depots, in the order given.</summary>
    public DepotStores(Network network, Goods goods, ReadOnlySpan<int> depots, double[]? plantPrices)
        : this(goods, depots.Length)
    {
        for (int i = 0; i < depots.Length; i++)
            Open(i, network.Depots[depots[i]], plantPrices);
    }

    /// <summary>Null if the network has no goods.</summary>
    public static DepotStores? Of(Network network, ReadOnlySpan<int> depots, double[]? plantPrices) =>
        network.Goods is { } goods ? new(network, goods, depots, plantPrices) : null;

    /// <summary>Empties a store, and makes it that of a depot.</summary>
    public void Open(int store, DepotShare depot, double[]? plantPrices)
    {
        goods.RatesAt(depot.Depot, plantPrices, rates[store]);
        Surplus[store].Clear();
        Rows.Add(Surplus[store], depot.Storage, -1);
    }

    /// <summary>What shipping and processing some demands costs.</summary>
    [MethodImpl(Compile.Hot)]
    public double Handling(int store, ReadOnlySpan<double> demands)
    {
        var prices = Rows.Vectors(rates[store]);
        var amounts = Rows.Vectors(demands)[..prices.Length];
        var sum = Vector<double>.Zero;
        for (int i = 0; i < prices.Length; i++)
            sum += prices[i] * amounts[i];
        return Vector.Sum(sum);
    }

    /// <summary>
    /// How handling and overflow change when demands are added, or with a <paramref name="sign"/> of -1 taken away.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public double Increase(int store, ReadOnlySpan<double> demands, double sign = 1)
    {
        var prices = Rows.Vectors(rates[store]);
        ReadOnlySpan<Vector<double>> amounts = Rows.Vectors(demands)[..prices.Length];
        ReadOnlySpan<Vector<double>> surplus = Rows.Vectors(Surplus[store])[..prices.Length];
        Vector<double> handling = default;
        Vector<double> overflow = default;
        for (int i = 0; i < prices.Length; i++)
        {
            var amount = sign * amounts[i];
            handling += prices[i] * amount;
            overflow +=
                Vector.MaxNative(surplus[i] + amount, Vector<double>.Zero)
                - Vector.MaxNative(surplus[i], Vector<double>.Zero);
        }
        return Vector.Sum(handling + overflowCost * overflow);
    }

    /// <summary>Makes the change that <see cref="Increase"/> prices, and returns that price.</summary>
    [MethodImpl(Compile.Inline)]
    public double Add(int store, ReadOnlySpan<double> demands, double sign = 1)
    {
        double increase = Increase(store, demands, sign);
        Rows.Add(Surplus[store], demands, sign);
        return increase;
    }
}
