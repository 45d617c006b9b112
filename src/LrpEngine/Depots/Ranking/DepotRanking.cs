using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Depots.Ranking;

/// <summary>
/// Anneals over sets of depots on a <see cref="DepotEstimate"/>, and keeps the best sets that it meets.
/// </summary>
/// <param name="wanted">How many sets to keep.</param>
internal sealed class DepotRanking(Network network, DepotChoice choice, DepotEstimate estimate, int wanted)
{
    // Effort is counted in cells of the estimate's table, so that it does not depend on the clock.
    private const int WorkPerProposal = 800;
    private const int WorkPerStep = 6000;
    private const int FewestSteps = 100;

    // Few candidates have few sets, and all of them are met after so many proposals for each.
    private const double ProposalsPerSet = 40;

    // The temperature and the clock are read once in so many proposals.
    private const int Batch = 32;

    // As parts of the estimate for one depot's district.
    private static readonly Cooling Cooling = new(0.05, 0.005);

    private readonly DepotMoves moves = new(network, choice, estimate);
    private readonly Dictionary<ulong, float> lowerBounds = [];
    private readonly Dictionary<ulong, Kept> kept = [];
    private readonly PriorityQueue<ulong, float> dearestFirst = new();

    /// <summary>
    /// The best sets found from a start, best first, in about the time of so many chain <paramref name="steps"/>.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public List<DepotSet> Rank(int[] start, double steps, Budget budget, ref Rng random)
    {
        double work = Math.Max(steps, FewestSteps) * WorkPerStep;
        double proposals = Math.Min(work / WorkPerProposal, ProposalsPerSet * Math.Pow(2, moves.FreeCount));
        var prices = new float[choice.Candidates.Length];
        var tried = new float[choice.Candidates.Length];
        ulong current = moves.SetOf(start);
        float cost = moves.IsAllowed(current) ? Evaluate(current, float.MaxValue, prices) : float.MaxValue;
        long proposed = 0;
        while (true)
        {
            double progress = Math.Max(proposed / proposals, (estimate.Work + proposed * WorkPerProposal) / work);
            if (progress >= 1 || budget.MustStop())
                return Results();
            double temperature = Cooling.At(progress) * cost / Math.Max(1, BitOperations.PopCount(current));
            proposed += Batch;
            for (int i = 0; i < Batch; i++)
            {
                ulong next = moves.Propose(current, ref random);
                if (next == current || !moves.IsAllowed(next))
                    continue;
                float threshold = (float)Math.Min(float.MaxValue, cost + temperature * random.NextExponential());
                prices.CopyTo(tried, 0);
                float nextCost = Evaluate(next, threshold, tried);
                if (nextCost <= threshold)
                {
                    current = next;
                    cost = nextCost;
                    (prices, tried) = (tried, prices);
                }
            }
        }
    }

    /// <summary>Works a set out in full only if it may be accepted, or be among the best.</summary>
    [MethodImpl(Compile.Hot)]
    private float Evaluate(ulong set, float threshold, float[] prices)
    {
        if (kept.TryGetValue(set, out var known))
        {
            known.Prices.CopyTo(prices, 0);
            return known.Cost;
        }

        float worstKept =
            kept.Count >= wanted && dearestFirst.TryPeek(out _, out float negated) ? -negated : float.MaxValue;
        float cutOff = Math.Max(threshold, worstKept);
        if (lowerBounds.TryGetValue(set, out float bound) && bound > cutOff)
            return bound;

        long workBefore = estimate.Work;
        float cost = estimate.Evaluate(set, cutOff, prices);
        if (cost < worstKept)
            Keep(set, new(cost, [.. prices]));
        else if (estimate.Work > workBefore)
            lowerBounds[set] = cost;
        return cost;
    }

    private void Keep(ulong set, Kept found)
    {
        kept[set] = found;
        dearestFirst.Enqueue(set, -found.Cost);
        if (kept.Count > wanted)
            kept.Remove(dearestFirst.Dequeue());
    }

    private List<DepotSet> Results()
    {
        List<DepotSet> sets = [];
        while (dearestFirst.TryDequeue(out ulong set, out _))
        {
            List<int> depots = [];
            List<double> prices = [];
            foreach (int candidate in new Bits(set))
            {
                depots.Add(choice.Candidates[candidate]);
                prices.Add(estimate.ToMoney(kept[set].Prices[candidate]));
            }

            sets.Add(new([.. depots], [.. prices]) { ShadowPrices = estimate.ShadowPrices });
        }

        sets.Reverse();
        return sets;
    }

    private sealed record Kept(float Cost, float[] Prices);
}
