using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace LrpEngine.Depots;

/// <summary>
/// The cheapest shipments from plants to depots. Each depot starts at its cheapest plant, and what a plant cannot
/// supply moves on by successive shortest paths. One more plant, dear and unlimited, takes what no real one can.
/// </summary>
internal sealed class Transport
{
    // Rounding in a sum of demands, and far inside the tolerance of a limit.
    private const double Rounding = 1e-11;

    private readonly int plants;

    // The plants, and last the one that stands for a shortfall.
    private readonly int sources;
    private readonly int depots;
    private readonly double[] costs;
    private readonly double[] flows;
    private readonly double[] spare;
    private readonly double[] prices;
    private readonly double[] distances;
    private readonly Handover[] cameFrom;
    private readonly bool[] isSupplying;
    private readonly bool[] isSettled;

    public Transport(int depots, int plants)
    {
        this.plants = plants;
        sources = plants + 1;
        this.depots = depots;
        costs = new double[depots * sources];
        flows = new double[depots * sources];
        spare = new double[sources];
        prices = new double[sources];
        distances = new double[sources];
        cameFrom = new Handover[sources];
        isSupplying = new bool[sources];
        isSettled = new bool[sources];
    }

    /// <summary>By depot and plant, as last solved.</summary>
    public Span2D<double> Flows => new(flows, depots, sources);

    /// <summary>What a further unit of each plant's capacity would save.</summary>
    public ReadOnlySpan<double> Prices => prices.AsSpan(0, plants);

    /// <summary>By depot and plant, for each unit. Infinite where there is no road.</summary>
    public Span2D<double> Costs => new(costs, depots, sources);

    /// <summary>The cells read so far: a measure of effort that does not depend on the clock.</summary>
    public long Work { get; private set; }

    /// <summary>Sets the price of a unit that no plant supplies. It must outweigh any saving.</summary>
    public void PriceShortfall(double price)
    {
        for (int depot = 0; depot < depots; depot++)
            Costs[depot, plants] = price;
    }

    /// <summary>The cost of what the plants supply, and the quantity that they cannot.</summary>
    [MethodImpl(Compile.Hot)]
    public (double Cost, double Shortfall) Solve(ReadOnlySpan<double> capacity, ReadOnlySpan<double> demands)
    {
        Work += costs.Length;
        for (int plant = 0; plant < sources; plant++)
        {
            spare[plant] = plant < plants ? capacity[plant] : double.PositiveInfinity;
            isSupplying[plant] = spare[plant] > 0;
            prices[plant] = 0;
        }

        ShipFromCheapest(demands);
        for (int plant = 0; plant < plants; plant++)
        {
            while (-spare[plant] > Rounding * capacity[plant])
                Push(plant, NearestWithRoom(plant));
        }

        return SumOfFlows();
    }

    /// <summary>Whatever that plant's capacity.</summary>
    [MethodImpl(Compile.Inline)]
    private void ShipFromCheapest(ReadOnlySpan<double> demands)
    {
        Array.Clear(flows);
        Span2D<double> cost = Costs;
        Span2D<double> flow = Flows;
        for (int depot = 0; depot < depots; depot++)
        {
            int cheapest = plants;
            for (int plant = 0; plant < plants; plant++)
            {
                if (isSupplying[plant] && cost[depot, plant] < cost[depot, cheapest])
                    cheapest = plant;
            }

            double demand = Math.Max(0, demands[depot]);
            flow[depot, cheapest] = demand;
            spare[cheapest] -= demand;
        }
    }

    [MethodImpl(Compile.Inline)]
    private (double Cost, double Shortfall) SumOfFlows()
    {
        Span2D<double> cost = Costs;
        Span2D<double> flow = Flows;
        double total = 0;
        double shortfall = 0;
        for (int depot = 0; depot < depots; depot++)
        {
            // A missing road has an infinite cost, which no flow of 0 may multiply.
            for (int plant = 0; plant < plants; plant++)
                total += flow[depot, plant] > 0 ? flow[depot, plant] * cost[depot, plant] : 0;
            shortfall += flow[depot, plants];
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
        int plant = overloaded;
        while (spare[plant] <= 0)
        {
            isSettled[plant] = true;
            RelaxFrom(plant);
            Work += depots;
            plant = NearestUnsettled();
        }

        for (int other = 0; other < plants; other++)
        {
            if (isSettled[other])
                prices[other] += Math.Max(0, distances[plant] - distances[other]);
        }

        return plant;
    }

    /// <summary>Tries to hand each depot that a plant supplies to each other plant.</summary>
    [MethodImpl(Compile.Inline)]
    private void RelaxFrom(int plant)
    {
        Span2D<double> cost = Costs;
        Span2D<double> flow = Flows;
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
                    cameFrom[other] = new(plant, depot);
                }
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private int NearestUnsettled()
    {
        int nearest = plants;
        for (int plant = 0; plant < plants; plant++)
        {
            if (!isSettled[plant] && distances[plant] < distances[nearest])
                nearest = plant;
        }

        return nearest;
    }

    /// <summary>Moves as much as the path that was last found allows.</summary>
    private void Push(int from, int to)
    {
        var flow = Flows;
        double amount = Math.Min(-spare[from], spare[to]);
        for (int plant = to; plant != from; plant = cameFrom[plant].Giver)
            amount = Math.Min(amount, flow[cameFrom[plant].Depot, cameFrom[plant].Giver]);
        for (int plant = to; plant != from; plant = cameFrom[plant].Giver)
        {
            var (giver, depot) = cameFrom[plant];
            flow[depot, plant] += amount;
            flow[depot, giver] -= amount;
        }

        spare[from] += amount;
        spare[to] -= amount;
    }

    /// <summary>A step of a path: a plant gives up some of a depot's demand.</summary>
    private readonly record struct Handover(int Giver, int Depot);
}
