using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>
/// The goods at a chain's depots. A chain on a whole plan pays the plants by <see cref="PlantCuts"/>, and one on a part
/// at fixed prices.
/// </summary>
internal sealed class GoodsAccounts(Network network, Goods goods) : IDepotAccounts
{
    // A transaction changes at most so many routes, and so depots.
    private const int MostTouched = 64;

    // What the open transaction adds.
    private double change;

    public DepotStores Stores { get; } = new(goods, network.Depots.Length, MostTouched);

    /// <summary>Null where the chain pays fixed prices.</summary>
    public PlantCuts? Cuts { get; private set; }

    public void Reset(DepotWork work)
    {
        Stores.Commit();
        change = 0;
        Cuts = work.IsWhole
            ? PlantPriceSurvey.Around(
                network,
                goods,
                new(work.Routes, work.Depots, Seed: work.Seed) { ShadowPrices = work.ShadowPrices }
            )
            : null;
        foreach (var depot in work.Depots)
            Stores.Open(depot.Depot, depot, Cuts is null ? work.ShadowPrices : null);
    }

    [MethodImpl(Compile.Hot)]
    public double Increase(int depot, ReadOnlySpan<double> usage) =>
        Stores.Increase(depot, usage, 1) + (Cuts?.Increase(depot, usage) ?? 0);

    [MethodImpl(Compile.Hot)]
    public double Shift(ReadOnlySpan<double> usage, int from, int to) =>
        Stores.Increase(from, usage, -1) + Stores.Increase(to, usage, 1) + (Cuts?.Shift(from, to, usage) ?? 0);

    [MethodImpl(Compile.Hot)]
    public double Book(int depot, ReadOnlySpan<double> usage, double sign)
    {
        double added = Stores.Book(depot, usage, sign) + (Cuts?.Book(depot, usage, sign) ?? 0);
        change += added;
        return added;
    }

    [MethodImpl(Compile.Hot)]
    public double Commit()
    {
        Stores.Commit();
        Cuts?.Commit();
        double added = change;
        change = 0;
        return added;
    }

    [MethodImpl(Compile.Hot)]
    public void Undo()
    {
        Stores.Undo();
        Cuts?.Undo();
        change = 0;
    }
}
