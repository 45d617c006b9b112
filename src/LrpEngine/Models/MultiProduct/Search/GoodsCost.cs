using System.Runtime.CompilerServices;
using LrpEngine.Depots;
using LrpEngine.Depots.Ranking;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>
/// What shipping, processing and overflow cost for the goods that pass through depots. Its shadow prices are those of
/// the plants' capacities.
/// </summary>
internal sealed class GoodsCost(Network network, Goods goods) : IPooledCapacity
{
    public Goods Goods => goods;

    public double[] Volume => goods.Volume;

    public bool CouplesDepots => goods.MayBind;

    /// <summary>Those of a network that was built for this model.</summary>
    public static Goods GoodsOf(Network network) =>
        (network.DepotCost as GoodsCost)?.Goods
        ?? throw new ArgumentException("The network has no goods.", nameof(network));

    /// <summary>For each of some depots in ascending order, the demand for each product.</summary>
    public static Rows DemandsAt(Goods goods, Route[] routes, int[] depots)
    {
        var demands = new Rows(depots.Length, goods.Width);
        foreach (var route in routes)
            Rows.Add(demands[Array.BinarySearch(depots, route.Depot)], route.Usage);
        return demands;
    }

    /// <summary>With the cheapest shipments. What no plant can supply is excess.</summary>
    [MethodImpl(Compile.Hot)]
    public DepotBill BillOfPlan(Route[] routes, int[] openDepots, SupplySearch search)
    {
        var demands = DemandsAt(goods, routes, openDepots);
        double cost = 0;
        for (int i = 0; i < openDepots.Length; i++)
        {
            ReadOnlySpan<double> demand = demands[i];
            ReadOnlySpan<double> processing = goods.Processing[openDepots[i]];
            ReadOnlySpan<double> storage = network.Depots[openDepots[i]].Storage;
            for (int product = 0; product < goods.Products; product++)
            {
                double overflow = double.MaxNative(demand[product] - storage[product], 0);
                cost += processing[product] * demand[product] + goods.OverflowCost * overflow;
            }
        }

        var (shipping, shortfall, prices) = new TransportProblem(goods, openDepots).SolveAll(demands);
        return new(cost + shipping, goods.ShortfallCost * shortfall, prices);
    }

    public DepotBill BillOfPart(Route[] routes, DepotShare[] depots, double[]? shadowPrices)
    {
        var stores = new DepotStores(goods, 1);
        var byDepot = routes.ToLookup(route => route.Depot);
        double cost = 0;
        foreach (var depot in depots)
        {
            stores.Open(0, depot, shadowPrices);
            foreach (var route in byDepot[depot.Depot])
                cost += stores.Book(0, route.Usage, 1);
            stores.Commit();
        }

        return new(cost, 0, shadowPrices);
    }

    public IDepotLoads EmptyLoads(ReadOnlySpan<int> depots, double[]? shadowPrices) =>
        new DepotStores(network, goods, depots, shadowPrices);

    public IDepotAccounts NewAccounts() => new GoodsAccounts(network, goods);

    public DepotSet Priced(int[] depots) => new PooledStart(network, goods, null).Priced(depots);

    public DepotSet Cheapest(DepotChoice choice, double[]? shadowPrices, Budget budget) =>
        new PooledStart(network, goods, shadowPrices).Cheapest(choice, budget);

    public ISoftCapacities CapacitiesOf(int[] candidates, double volume, double[]? shadowPrices, bool isWhole)
    {
        var curves = StorageCurve.Of(network, goods, candidates, shadowPrices, volume);
        var plants = isWhole && goods.MayBind ? new PlantSurcharge(goods, candidates, curves, shadowPrices) : null;
        return new StorageCapacities(curves, volume, plants);
    }
}
