using LrpEngine.Depots.Trunks;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Depots.Ranking;

/// <summary>What trunk routes add to a set's <see cref="DepotEstimate"/>, beyond the rate for each unit.</summary>
internal sealed class TrunkSurcharge(TrunkCost cost, int[] candidates, int[] customers, double[]? plantPrices)
{
    // A step of the trunk planner takes about as long as so many cells of the estimate's table.
    private const int CellsPerStep = 8000;

    // No set is expected to pay less than this part of the least so far, once so many have been priced.
    private const double LeastShare = 0.9;
    private const int Sample = 20;

    // The estimate sums its loads in floats.
    private const double Rounding = 1e-4;

    private readonly Network network = cost.Network;
    private readonly TrunkEstimate estimate = new(cost, candidates, plantPrices);
    private readonly double demand = customers.Sum(customer => cost.Network.Demand[customer]);
    private readonly double[] loads = new double[candidates.Length];
    private readonly List<int> added = [];
    private double least = double.PositiveInfinity;
    private int priced;

    /// <summary>What every set is taken to pay, so that a hopeless one needs no trunk routes.</summary>
    public double Least => priced < Sample ? 0 : Math.Min(least, LeastShare * least);

    /// <summary>Adds a candidate to the set, with the load that the estimate sends there.</summary>
    public void Add(int candidate, double load)
    {
        added.Add(candidate);
        loads[candidate] = Math.Min(load, HeldBy(candidate));
    }

    /// <summary>The surcharge of the set, which is then forgotten.</summary>
    /// <param name="work">In cells of the estimate's table.</param>
    public double OfAdded(out long work)
    {
        SpreadRest();
        long before = estimate.Work;
        double surcharge = estimate.Together(loads, isWhole: customers.Length == network.Customers);
        work = CellsPerStep * (estimate.Work - before);
        least = Math.Min(least, surcharge);
        priced++;
        Array.Clear(loads);
        added.Clear();
        return surcharge;
    }

    private double HeldBy(int candidate) => Math.Min(network.Throughput(candidates[candidate]), demand);

    /// <summary>What did not fit, and what optional customers may order, goes where there is room.</summary>
    private void SpreadRest()
    {
        double rest = demand - loads.Sum();
        double room = added.Sum(candidate => HeldBy(candidate) - loads[candidate]);
        if (rest <= Rounding * demand || room <= 0)
            return;
        foreach (int candidate in added)
            loads[candidate] += Math.Min(1, rest / room) * (HeldBy(candidate) - loads[candidate]);
    }
}
