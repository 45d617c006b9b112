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
    // Parts of the gap between the bound and its target that a step aims to close.
    private const double FirstStepSize = 0.5;
    private const double LastStepSize = 0.003;

    // Rewards and costs of both signs are summed, so this part of their size is given up for rounding.
    private const double Rounding = 1e-11;

    private readonly DepotNode[] depots;
    private readonly DepotCover cover;
    private readonly double[] demands;
    private readonly double[] capacities;

    // By depot, how much of each customer it takes in the present step.
    private readonly double[][] taken;

    // The customers that gain the depot being filled something, and their net cost for a unit of demand.
    private readonly int[] gainful;
    private readonly double[] unitCosts;

    // Each call goes on from those of the last call's best step.
    private double[] bestRewards;

    public FacilityBound(DepotInstance instance, RelaxedNetwork network, double[] firstRewards)
    {
        depots = network.Depots;
        bestRewards = [.. firstRewards];
        demands = Array.ConvertAll(network.Customers, customer => customer.Demand);
        capacities = Array.ConvertAll(depots, depot => CapacityOf(depot, network));
        bool[] isRequired = Array.ConvertAll(depots, depot => depot.Status == SiteStatus.Required);
        cover = new(capacities, isRequired, network.TotalDemand, instance.FewestDepots, instance.MostDepots);
        gainful = new int[demands.Length];
        unitCosts = new double[demands.Length];
        taken = Array.ConvertAll(depots, _ => new double[demands.Length]);
        Assigned = Array.ConvertAll(depots, _ => new double[demands.Length]);
    }

    /// <summary>By depot, how much of each customer it took, on average over the last call's steps.</summary>
    public double[][] Assigned { get; }

    /// <summary>Takes one step at least.</summary>
    /// <param name="costs">By depot and customer; infinite where it may not serve.</param>
    /// <param name="target">A value that the bound cannot pass.</param>
    public double Raise(double[][] costs, double target, int steps, Func<bool> mustStop)
    {
        double best = double.NegativeInfinity;
        double[] rewards = [.. bestRewards];
        var unserved = new double[demands.Length];
        var direction = new double[demands.Length];
        for (int step = 0; step < steps; step++)
        {
            var (cost, open) = cover.Cheapest(DepotValues(costs, rewards));
            double bound = cost + rewards.Sum() - Rounding * (Math.Abs(cost) + rewards.Sum(Math.Abs));
            if (bound > best)
            {
                best = bound;
                bestRewards = [.. rewards];
            }
            if (demands.Length == 0)
                break;
            Assign(open, step, unserved);
            double stepSize = Subgradient.StepSize(FirstStepSize, LastStepSize, (double)step / steps);
            Subgradient.Step(rewards, unserved, direction, stepSize * (target - best));
            if (mustStop())
                break;
        }
        return best;
    }

    private static double CapacityOf(DepotNode depot, RelaxedNetwork network)
    {
        double onRoutes = depot.MaxRoutes * network.Capacity ?? double.PositiveInfinity;
        double capacity = Math.Min(Math.Min(depot.Capacity, network.TotalDemand), onRoutes);
        return RelaxedNetwork.Leeway * RelaxedNetwork.Leeway * capacity;
    }

    /// <summary>What each depot costs if it opens, less the rewards of the customers that it then takes.</summary>
    private double[] DepotValues(double[][] costs, double[] rewards)
    {
        var values = new double[depots.Length];
        for (int depot = 0; depot < depots.Length; depot++)
            values[depot] = depots[depot].OpeningCost + Fill(depot, costs[depot], rewards);
        return values;
    }

    /// <summary>Lets the open depots serve whom they took, and finds how much of each customer is left.</summary>
    private void Assign(double[] open, int step, double[] unserved)
    {
        // In the average, each step weighs in proportion to its number, as later ones are nearer the optimum.
        double weight = 2.0 / (step + 2);
        Array.Fill(unserved, 1);
        for (int depot = 0; depot < open.Length; depot++)
        {
            TensorPrimitives.Multiply(taken[depot], open[depot], taken[depot]);
            TensorPrimitives.Subtract(unserved, taken[depot], unserved);
            TensorPrimitives.Lerp(Assigned[depot], taken[depot], weight, Assigned[depot]);
        }
    }

    /// <summary>
    /// The depot takes the customers who gain it most for their load, the last one in part. Returns the cost less their
    /// rewards.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private double Fill(int depot, double[] costs, double[] rewards)
    {
        int count = 0;
        double load = 0;
        for (int customer = 0; customer < costs.Length; customer++)
        {
            if (costs[customer] >= rewards[customer])
                continue;
            gainful[count] = customer;
            unitCosts[count] = (costs[customer] - rewards[customer]) / demands[customer];
            load += demands[customer];
            count++;
        }
        double room = capacities[depot];
        if (load > room)
            Array.Sort(unitCosts, gainful, 0, count);

        Array.Clear(taken[depot]);
        double total = 0;
        for (int i = 0; i < count && room > 0; i++)
        {
            int customer = gainful[i];
            double part = Math.Min(1, room / demands[customer]);
            taken[depot][customer] = part;
            total += part * (costs[customer] - rewards[customer]);
            room -= demands[customer];
        }
        return total;
    }
}
