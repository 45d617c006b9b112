using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LrpEngine.Modelling.DepotModels;

namespace LrpEngine.Modelling.Bounds;

/// <summary>
/// A lower bound on opening depots and assigning customers to them at given costs. A reward for serving each customer
/// replaces the rule that it is served once, so each depot fills itself alone, and subgradient steps tune the rewards.
/// </summary>
internal sealed class FacilityBound
{
    private const double FirstPace = 0.5;
    private const double LastPace = 0.003;

    // Rewards and costs of both signs are summed, so this part of their size is given up for rounding.
    private const double Rounding = 1e-11;

    private readonly RelaxedNetwork network;
    private readonly DepotCover cover;
    private readonly double[] demands;
    private readonly double[] capacities;
    private readonly double[] ratios;
    private readonly double[][] taken;
    private readonly int[] wanted;
    private double[] rewards;

    public FacilityBound(DepotInstance problem, RelaxedNetwork network, double[] firstRewards)
    {
        this.network = network;
        rewards = [.. firstRewards];
        demands = Array.ConvertAll(network.Customers, customer => customer.Demand);
        capacities = Array.ConvertAll(network.Depots, depot =>
            RelaxedNetwork.Leeway
            * RelaxedNetwork.Leeway
            * Math.Min(
                Math.Min(depot.Capacity, network.TotalDemand),
                depot.MaxRoutes * network.Capacity ?? double.PositiveInfinity
            )
        );
        cover = new(
            capacities,
            Array.ConvertAll(network.Depots, depot => depot.Status == SiteStatus.Required),
            network.TotalDemand,
            problem.FewestDepots,
            problem.MostDepots
        );
        ratios = new double[demands.Length];
        wanted = new int[demands.Length];
        taken = Array.ConvertAll(capacities, _ => new double[demands.Length]);
        Assigned = Array.ConvertAll(capacities, _ => new double[demands.Length]);
    }

    /// <summary>By depot, how much of each customer it took, on average over the last call's steps.</summary>
    public double[][] Assigned { get; }

    /// <param name="costs">By depot and customer; infinite where it may not serve.</param>
    /// <param name="target">A value that the bound cannot pass.</param>
    public double Raise(double[][] costs, double target, int steps, Func<bool> mustStop)
    {
        double best = double.NegativeInfinity;
        var current = rewards.ToArray();
        double[] unserved = new double[demands.Length];
        double[] direction = new double[demands.Length];
        for (int step = 0; step < steps && (step == 0 || !mustStop()); step++)
        {
            var (cost, open) = cover.Cheapest([
                .. costs.Select((row, depot) => network.Depots[depot].OpeningCost + Fill(depot, row, current)),
            ]);
            double bound = cost + current.Sum() - Rounding * (Math.Abs(cost) + current.Sum(Math.Abs));
            if (bound > best)
            {
                best = bound;
                rewards = [.. current];
            }
            if (demands.Length == 0)
                break;
            Array.Fill(unserved, 1);
            for (int depot = 0; depot < open.Length; depot++)
            {
                TensorPrimitives.Multiply(taken[depot], open[depot], taken[depot]);
                TensorPrimitives.Subtract(unserved, taken[depot], unserved);
                TensorPrimitives.Lerp(Assigned[depot], taken[depot], 2.0 / (step + 2), Assigned[depot]);
            }
            Ascent.Step(
                current,
                unserved,
                direction,
                Ascent.Pace(FirstPace, LastPace, (double)step / steps) * (target - best)
            );
        }
        return best;
    }

    /// <summary>
    /// The depot takes the customers who gain it most for their load, the last one in part. Returns the cost less their
    /// rewards.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private double Fill(int depot, double[] costs, double[] offered)
    {
        int count = 0;
        double load = 0.0;
        double room = capacities[depot];
        double total = 0.0;
        for (int customer = 0; customer < costs.Length; customer++)
        {
            if (costs[customer] >= offered[customer])
                continue;
            wanted[count] = customer;
            ratios[count] = (costs[customer] - offered[customer]) / demands[customer];
            load = load + demands[customer];
            count++;
        }
        if (load > room)
            Array.Sort(ratios, wanted, 0, count);
        Array.Clear(taken[depot]);
        for (int i = 0; i < count && room > 0; i++)
        {
            int customer = wanted[i];
            taken[depot][customer] = Math.Min(1, room / demands[customer]);
            total = total + taken[depot][customer] * (costs[customer] - offered[customer]);
            room = room - demands[customer];
        }
        return total;
    }
}
