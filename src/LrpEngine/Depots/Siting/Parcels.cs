using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Depots.Siting;

/// <summary>Demand in pieces that a flow moves between depots.</summary>
/// <param name="Samples">For each parcel, the customers that stand for it. Each has some demand.</param>
/// <param name="Weights">For each parcel, in units.</param>
/// <param name="Load">That of a usual parcel, in the problem's own quantities.</param>
internal sealed record Parcels(List<int[]> Samples, int[] Weights, double Load)
{
    /// <summary>A usual parcel's load, in the whole numbers that flows are counted in.</summary>
    public const int Units = 256;

    private const int SamplesEach = 4;

    /// <summary>One for each customer who has demand.</summary>
    public static Parcels OfCustomers(Network network, int[] customers)
    {
        int[] ordering = Array.FindAll(customers, customer => network.Demand[customer] > 0);
        double load = ordering.Average(customer => network.Demand[customer]);

        // Rounding the running sum keeps the total, on which a tight problem depends.
        var weights = new int[ordering.Length];
        double sum = 0;
        long given = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += network.Demand[ordering[i]] / load * Units;
            weights[i] = (int)Math.Max(1, (long)sum - given);
            given += weights[i];
        }

        return new([.. ordering.Select(customer => new[] { customer })], weights, load);
    }

    /// <summary>About so many of equal load, but for the last.</summary>
    public static Parcels Equal(SitingProblem problem, double wanted, ref Rng random)
    {
        var network = problem.Engine.Network;
        double demand = problem.Customers.Sum(customer => network.Demand[customer]);
        double load = Fitted(problem, demand / Math.Min(wanted, problem.Customers.Length));
        int units = (int)Math.Ceiling(demand / load * Units);
        var weights = new int[(units + Units - 1) / Units];
        Array.Fill(weights, Units);
        weights[^1] -= weights.Length * Units - units;

        int[] drawn = DrawByLoad(network, problem.Customers, demand, SamplesEach * weights.Length, ref random);
        var centres = Array.ConvertAll(drawn, customer => network.Points[customer].ToVector());
        var groups = Bisection.Split(centres, Array.ConvertAll(drawn, _ => 1), weights.Length, ref random);
        return new(groups.ConvertAll(group => Array.ConvertAll(group, sample => drawn[sample])), weights, load);
    }

    /// <summary>
    /// A usual depot holds a whole number of parcels, so that few are split and paths carry whole ones.
    /// </summary>
    private static double Fitted(SitingProblem problem, double load)
    {
        int[] candidates = problem.Choice.Candidates;
        double usual = candidates.Select(problem.CapacityOf).Order().ElementAt(candidates.Length / 2);
        return double.IsFinite(usual) && usual > load ? usual / Math.Round(usual / load) : load;
    }

    /// <summary>
    /// Customers at even steps of load. Their numbers follow the map, so they are spread as demand is.
    /// </summary>
    private static int[] DrawByLoad(Network network, int[] customers, double demand, int count, ref Rng random)
    {
        int[] ordering = Array.FindAll(customers, customer => network.Demand[customer] > 0);
        var drawn = new int[count];
        double offset = random.NextDouble();
        double passed = 0;
        int next = 0;
        for (int i = 0; i < count; i++)
        {
            while (next < ordering.Length && passed <= (i + offset) * demand / count)
            {
                passed += network.Demand[ordering[next]];
                next++;
            }

            drawn[i] = ordering[next - 1];
        }

        return drawn;
    }
}
