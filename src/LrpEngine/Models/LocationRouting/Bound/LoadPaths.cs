using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Modelling.Bounds;

namespace LrpEngine.Models.LocationRouting.Bound;

/// <summary>
/// The cheapest path from a depot to each customer with each weight on board, less the prices of its stops. A path may
/// call at a customer twice, but never turns straight back, so the cheapest path that comes from elsewhere is kept too.
/// </summary>
internal sealed class LoadPaths(RelaxedNetwork network, LegCosts legs)
{
    public const int FromDepot = -1;

    private readonly int stride = legs.Stride;

    /// <summary>The cost of the best path, by <see cref="Cell"/>.</summary>
    public double[] Best { get; } = new double[(network.Levels + 1) * legs.Stride];

    /// <summary>That of the best path with another stop before the last.</summary>
    public double[] Second { get; } = new double[(network.Levels + 1) * legs.Stride];

    /// <summary>The stop before, on the best path.</summary>
    public int[] Previous { get; } = new int[(network.Levels + 1) * legs.Stride];

    private int[] SecondPrevious { get; } = new int[(network.Levels + 1) * legs.Stride];

    public int Cell(int weight, int customer) => weight * stride + customer;

    public void Grow(int depot, double[] prices)
    {
        Array.Fill(Best, double.PositiveInfinity);
        Array.Fill(Second, double.PositiveInfinity);
        int[] weights = network.Weights;
        for (int weight = 1; weight <= network.Levels; weight++)
        {
            for (int customer = 0; customer < weights.Length; customer++)
            {
                int cell = Cell(weight, customer);
                if (weight == weights[customer])
                {
                    Best[cell] = legs.FromDepot(depot)[customer] - prices[customer];
                    Previous[cell] = FromDepot;
                }
                else if (weight > weights[customer])
                {
                    Extend(Cell(weight - weights[customer], 0), customer, cell, prices[customer]);
                }
            }
        }
    }

    /// <summary>Adds the stops before a path's last.</summary>
    public void Trace(int weight, int customer, bool isSecond, List<int> stops)
    {
        while (true)
        {
            int cell = Cell(weight, customer);
            int previous = isSecond ? SecondPrevious[cell] : Previous[cell];
            if (previous == FromDepot)
                return;
            weight -= network.Weights[customer];

            // If the best path to the stop before came from here, this path took the second best.
            isSecond = Previous[Cell(weight, previous)] == customer;
            customer = previous;
            stops.Add(customer);
        }
    }

    /// <summary>Finds the two cheapest ways to a customer from the paths of one weight.</summary>
    /// <param name="row">The first cell of those paths.</param>
    [MethodImpl(Compile.Hot)]
    private void Extend(int row, int customer, int cell, double price)
    {
        ReadOnlySpan<double> paths = Best.AsSpan(row, stride);
        ReadOnlySpan<double> costs = legs.Into(customer);
        double best = double.PositiveInfinity;
        double second = double.PositiveInfinity;
        int previous = FromDepot;
        int secondPrevious = FromDepot;
        for (int block = 0; block < stride; block += Vector<double>.Count)
        {
            var cheapest = new Vector<double>(paths[block..]) + new Vector<double>(costs[block..]);
            if (!Vector.LessThanAny(cheapest, new(second)))
                continue;
            for (int from = block; from < block + Vector<double>.Count; from++)
            {
                bool turnsBack = Previous[row + from] == customer;
                double cost = costs[from] + (turnsBack ? Second[row + from] : paths[from]);
                if (cost < best)
                {
                    second = best;
                    secondPrevious = previous;
                    best = cost;
                    previous = from;
                }
                else if (cost < second)
                {
                    second = cost;
                    secondPrevious = from;
                }
            }
        }
        Best[cell] = best - price;
        Previous[cell] = previous;
        Second[cell] = second - price;
        SecondPrevious[cell] = secondPrevious;
    }
}
