using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>
/// The cheapest shipments from plants to some depots, one product at a time. Each depot starts at its cheapest plant,
/// and what a plant cannot supply moves on by successive shortest paths. One more plant, dear and unlimited, takes what
/// no real one can.
/// </summary>
internal sealed class TransportProblem
{
    // Rounding in a sum of demands, and far inside the tolerance of a limit.
    private const double Rounding = 1e-11;

    private readonly Goods goods;
    private readonly int sources;
    private readonly int depots;
    private readonly double[] costs;
    private readonly double[] flows;
    private readonly double[] spare;
    private readonly double[] prices;
    private readonly double[] distances;
    private readonly (int Plant, int Depot)[] cameFrom;
    private readonly bool[] isSupplying;
    private readonly bool[] isSettled;

    public TransportProblem(Goods goods, ReadOnlySpan<int> served)
    {
        this.goods = goods;
        sources = goods.Plants + 1;
        depots = served.Length;
        costs = new double[depots * sources];
        flows = new double[depots * sources];
        spare = new double[sources];
        prices = new double[sources];
        distances = new double[sources];
        cameFrom = new (int, int)[sources];
        isSupplying = new bool[sources];
        isSettled = new bool[sources];
        for (int depot = 0; depot < depots; depot++)
        {
            goods.Shipping[served[depot]][..goods.Plants].CopyTo(Costs.GetRowSpan(depot));
            Costs[depot, goods.Plants] = goods.ShortfallCost;
        }
    }

    /// <summary>By depot and plant, of the product last solved.</summary>
    public Span2D<double> Flows => new(flows, depots, sources);

    /// <summary>What a further unit of each plant's capacity would save.</summary>
    public ReadOnlySpan<double> Prices => prices.AsSpan(0, goods.Plants);

    private Span2D<double> Costs => new(costs, depots, sources);

    /// <summary>
    /// Sums over the products. The prices are by product and then by plant, and null if no capacity binds.
    /// </summary>
    public (double Cost, double Shortfall, double[]? Prices) SolveAll(Rows demands)
    {
        (double Cost, double Shortfall, double[]? Prices) all = default;
        for (int product = 0; product < goods.Products; product++)
        {
            var (cost, shortfall) = Solve(product, demands);
            all.Cost = all.Cost + cost;
            all.Shortfall = all.Shortfall + shortfall;
            if (Prices.ContainsAnyExcept(0))
                Prices.CopyTo(
                    (all.Prices ??= new double[goods.Products * goods.Plants]).AsSpan(product * goods.Plants)
                );
        }
        return all;
    }

    /// <param name="demands">By depot, in the order given.</param>
    /// <returns>The cost of what the plants supply, and the quantity that they cannot.</returns>
    [MethodImpl(Compile.Hot)]
    public (double Cost, double Shortfall) Solve(int product, Rows demands)
    {
        var capacity = goods.PlantCapacity[product];
        for (int plant = 0; plant < sources; plant++)
        {
            spare[plant] = plant < goods.Plants ? capacity[plant] : double.PositiveInfinity;
            isSupplying[plant] = spare[plant] > 0;
            prices[plant] = 0;
        }
        Array.Clear(flows);
        Span2D<double> cost = Costs;
        Span2D<double> flow = Flows;
        for (int depot = 0; depot < depots; depot++)
        {
            int cheapest = goods.Plants;
            for (int plant = 0; plant < goods.Plants; plant++)
            {
                if (isSupplying[plant] && cost[depot, plant] < cost[depot, cheapest])
                    cheapest = plant;
            }
            spare[cheapest] -= flow[depot, cheapest] = Math.Max(0, demands[depot][product]);
        }
        for (int plant = 0; plant < goods.Plants; plant++)
        {
            while (-spare[plant] > Rounding * capacity[plant])
                Push(plant, NearestWithRoom(plant));
        }

        double total = 0.0;
        double shortfall = 0.0;
        for (int depot = 0; depot < depots; depot++)
        {
            for (int plant = 0; plant < goods.Plants; plant++)
                total += flow[depot, plant] > 0 ? flow[depot, plant] * cost[depot, plant] : 0;
            shortfall += flow[depot, goods.Plants];
        }
        return (total, shortfall);
    }

    /// <summary>
    /// Dijkstra over the plants, where a step hands some depot's demand to another plant. The prices keep steps from
    /// being negative.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private int NearestWithRoom(int overloaded)
    {
        Array.Fill(distances, double.PositiveInfinity);
        Array.Clear(isSettled);
        distances[overloaded] = 0;
        Span2D<double> cost = Costs;
        Span2D<double> flow = Flows;
        int plant = overloaded;
        while (spare[plant] <= 0)
        {
            isSettled[plant] = true;
            for (int depot = 0; depot < depots; depot++)
            {
                if (flow[depot, plant] == 0)
                    continue;
                double without = distances[plant] - cost[depot, plant] - prices[plant];
                for (int other = 0; other < sources; other++)
                {
                    double distance = without + cost[depot, other] + prices[other];
                    if (distance < distances[other] && isSupplying[other] && !isSettled[other])
                    {
                        distances[other] = distance;
                        cameFrom[other] = (plant, depot);
                    }
                }
            }
            plant = goods.Plants;
            for (int other = 0; other < goods.Plants; other++)
            {
                if (!isSettled[other] && distances[other] < distances[plant])
                    plant = other;
            }
        }
        for (int other = 0; other < goods.Plants; other++)
            prices[other] += isSettled[other] ? Math.Max(0, distances[plant] - distances[other]) : 0;
        return plant;
    }

    private void Push(int from, int to)
    {
        var flow = Flows;
        double amount = Math.Min(-spare[from], spare[to]);
        for (int plant = to; plant != from; plant = cameFrom[plant].Plant)
            amount = Math.Min(amount, flow[cameFrom[plant].Depot, cameFrom[plant].Plant]);
        for (int plant = to; plant != from; plant = cameFrom[plant].Plant)
        {
            flow[cameFrom[plant].Depot, plant] += amount;
            flow[cameFrom[plant].Depot, cameFrom[plant].Plant] -= amount;
        }
        spare[from] += amount;
        spare[to] -= amount;
    }
}
