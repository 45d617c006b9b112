using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Depots;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>The cost of what the plants supply of all products, and the quantity that they cannot.</summary>
/// <param name="Prices">Of the plants' capacities, by product and then by plant. Null if none binds.</param>
internal readonly record struct GoodsSupply(double Cost, double Shortfall, double[]? Prices);

/// <summary>A <see cref="Transport"/> of goods to some depots, one product at a time.</summary>
internal sealed class TransportProblem
{
    private readonly Goods goods;
    private readonly Transport transport;
    private readonly double[] demand;

    public TransportProblem(Goods goods, ReadOnlySpan<int> served)
    {
        this.goods = goods;
        demand = new double[served.Length];
        transport = new(served.Length, goods.Plants);
        for (int depot = 0; depot < served.Length; depot++)
            goods.Shipping[served[depot]][..goods.Plants].CopyTo(transport.Costs.GetRowSpan(depot));
        transport.PriceShortfall(goods.ShortfallCost);
    }

    /// <summary>By depot and plant, of the product last solved.</summary>
    public Span2D<double> Flows => transport.Flows;

    /// <inheritdoc cref="Transport.Prices"/>
    public ReadOnlySpan<double> Prices => transport.Prices;

    public GoodsSupply SolveAll(Rows demands)
    {
        double cost = 0;
        double shortfall = 0;
        double[]? allPrices = null;
        for (int product = 0; product < goods.Products; product++)
        {
            var supply = Solve(product, demands);
            cost += supply.Cost;
            shortfall += supply.Shortfall;
            if (Prices.ContainsAnyExcept(0))
            {
                allPrices ??= new double[goods.Products * goods.Plants];
                Prices.CopyTo(allPrices.AsSpan(product * goods.Plants));
            }
        }

        return new(cost, shortfall, allPrices);
    }

    /// <param name="demands">By depot, in the order given.</param>
    [MethodImpl(Compile.Hot)]
    public (double Cost, double Shortfall) Solve(int product, Rows demands)
    {
        for (int depot = 0; depot < demand.Length; depot++)
            demand[depot] = demands[depot][product];
        return transport.Solve(goods.PlantCapacity[product], demand);
    }
}
