using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Testing.Laws;

/// <summary>Prices the goods of a multi-product chain from nothing.</summary>
internal static class GoodsAudit
{
    /// <param name="demands">By depot, the demand for each product.</param>
    public static double CostOf(Network network, GoodsAccounts accounts, Rows demands)
    {
        var goods = GoodsCost.GoodsOf(network);

        // Shipping is the highest of its bounds: that at free capacity, and those of the cuts.
        double[][] cuts = [.. accounts.Cuts?.Prices ?? [], new double[goods.Products * goods.Plants]];
        double cost = 0;
        for (int product = 0; product < goods.Products; product++)
        {
            cost += cuts.Max(prices => ShippingBound(goods, demands, product, prices[(product * goods.Plants)..]));
            for (int depot = 0; depot < demands.Count; depot++)
            {
                double demand = demands[depot][product];
                double overflow = Math.Max(0, demand - (network.Depots[depot].Storage?[product] ?? 0));
                cost += demand * goods.Processing[depot][product] + goods.OverflowCost * overflow;
            }
        }

        return cost;
    }

    /// <summary>
    /// Each depot buys from its cheapest plant at some prices for the plants' capacity, which is then paid back.
    /// </summary>
    private static double ShippingBound(Goods goods, Rows demands, int product, double[] prices)
    {
        int[] makers = [.. Enumerable.Range(0, goods.Plants).Where(plant => goods.PlantCapacity[product][plant] > 0)];
        double paid = 0;
        for (int depot = 0; depot < demands.Count; depot++)
        {
            var rates = makers.Select(plant => goods.Shipping[depot][plant] + prices[plant]);
            paid += demands[depot][product] * rates.Append(goods.ShortfallCost).Min();
        }

        return paid
            - makers
                .Where(plant => prices[plant] > 0)
                .Sum(plant => prices[plant] * goods.PlantCapacity[product][plant]);
    }
}
