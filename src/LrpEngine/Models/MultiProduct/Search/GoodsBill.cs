using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>What shipping, processing and overflow cost for the goods of some routes.</summary>
/// <param name="Excess">The price of what no plant can supply.</param>
/// <param name="PlantPrices">Null while no plant's capacity binds.</param>
internal readonly record struct GoodsBill(double Cost, double Excess, double[]? PlantPrices)
{
    /// <summary>For a whole plan: exact, with its cheapest shipments.</summary>
    /// <param name="depots">In ascending order, with those of all the routes.</param>
    [MethodImpl(Compile.Hot)]
    public static GoodsBill OfPlan(Network network, Goods goods, Route[] routes, int[] depots)
    {
        var demands = DemandsAt(goods, routes, depots);
        double cost = 0;
        for (int i = 0; i < depots.Length; i++)
        {
            ReadOnlySpan<double> demand = demands[i];
            ReadOnlySpan<double> processing = goods.Processing[depots[i]];
            ReadOnlySpan<double> storage = network.Depots[depots[i]].Storage;
            for (int product = 0; product < goods.Products; product++)
                cost +=
                    processing[product] * demand[product]
                    + goods.OverflowCost * double.MaxNative(demand[product] - storage[product], 0);
        }
        var (shipping, shortfall, prices) = new TransportProblem(goods, depots).SolveAll(demands);
        return new(cost + shipping, goods.ShortfallCost * shortfall, prices);
    }

    /// <summary>For a part of a plan, which buys the plants' capacity at the whole plan's prices.</summary>
    public static GoodsBill OfPart(Goods goods, Route[] routes, DepotShare[] depots, double[]? plantPrices)
    {
        var stores = new DepotStores(goods, 1);
        var byDepot = routes.ToLookup(route => route.Depot);
        double cost = 0.0;
        foreach (var depot in depots)
        {
            stores.Open(0, depot, plantPrices);
            foreach (var route in byDepot[depot.Depot])
                cost += stores.Add(0, route.Usage);
        }
        return new(cost, 0, plantPrices);
    }

    /// <summary>For each of some depots in ascending order, the demand for each product.</summary>
    public static Rows DemandsAt(Goods goods, Route[] routes, int[] depots)
    {
        var demands = new Rows(depots.Length, goods.Width);
        foreach (var route in routes)
            Rows.Add(demands[Array.BinarySearch(depots, route.Depot)], route.Usage);
        return demands;
    }
}
