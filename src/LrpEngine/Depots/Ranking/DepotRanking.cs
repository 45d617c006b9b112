using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Depots.Ranking;

/// <summary>
/// Anneals over sets of depots on a <see cref="DepotEstimate"/>, and keeps the best sets that it meets. It keeps each
/// set of sites once, in its best sizes, so that a race is not filled with sizes of the same few.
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
    private readonly CandidateSites sites = estimate.Sites;

    // By the key of a set in its sizes.
    private readonly Dictionary<ulong, float> lowerBounds = [];

    // By set.
    private readonly Dictionary<ulong, Kept> kept = [];
    private readonly PriorityQueue<ulong, float> dearestFirst = new();

    /// <summary>
    /// The best sets found from a start, best first, in about the time of so many chain <paramref name="steps"/>.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public List<DepotSet> Rank(int[] start, double steps, Budget budget, ref Rng random)
    {
        double work = Math.Max(steps, FewestSteps) * WorkPerStep;
        double proposals = Math.Min(work / WorkPerProposal, ProposalsPerSet * moves.SetCount);
        var prices = new float[sites.Count];
        var tried = new float[sites.Count];
        var rows = new int[sites.Count];
        var nextRows = new int[sites.Count];
        ulong current = moves.SetOf(start, rows);
        float cost = moves.IsAllowed(current, rows) ? Evaluate(current, rows, float.MaxValue, prices) : float.MaxValue;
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
                rows.CopyTo(nextRows, 0);
                ulong next = moves.Propose(current, nextRows, ref random);
                if ((next == current && nextRows.AsSpan().SequenceEqual(rows)) || !moves.IsAllowed(next, nextRows))
                    continue;
                float threshold = (float)Math.Min(float.MaxValue, cost + temperature * random.NextExponential());
                prices.CopyTo(tried, 0);
                float nextCost = Evaluate(next, nextRows, threshold, tried);
                if (nextCost <= threshold)
                {
                    current = next;
                    cost = nextCost;
                    (prices, tried) = (tried, prices);
                    (rows, nextRows) = (nextRows, rows);
                }
            }
        }
    }

    /// <summary>Works a set out in full only if it may be accepted, or be among the best.</summary>
    [MethodImpl(Compile.Hot)]
    private float Evaluate(ulong set, int[] rows, float threshold, float[] prices)
    {
        ulong key = sites.KeyOf(set, rows);
        if (kept.TryGetValue(set, out var known) && known.Key == key)
        {
            known.Prices.CopyTo(prices, 0);
            return known.Cost;
        }

        float worstKept =
            kept.Count >= wanted && dearestFirst.TryPeek(out _, out float negated) ? -negated : float.MaxValue;
        float toBeat = known?.Cost ?? worstKept;
        float cutOff = Math.Max(threshold, toBeat);
        if (lowerBounds.TryGetValue(key, out float bound) && bound > cutOff)
            return bound;

        long workBefore = estimate.Work;
        float cost = estimate.Evaluate(set, rows, cutOff, prices);
        if (cost < toBeat)
            Keep(set, new(key, cost, [.. rows], [.. prices]));
        else if (estimate.Work > workBefore)
            lowerBounds[key] = cost;
        return cost;
    }

    private void Keep(ulong set, Kept found)
    {
        if (kept.ContainsKey(set))
            dearestFirst.Remove(set, out _, out _);
        kept[set] = found;
        dearestFirst.Enqueue(set, -found.Cost);
        if (kept.Count > wanted)
            kept.Remove(dearestFirst.Dequeue());
    }

    private List<DepotSet> Results()
    {
        List<DepotSet> sets = [];
        while (dearestFirst.TryDequeue(out ulong set, out _))
            sets.Add(ToDepotSet(set, kept[set]));
        sets.Reverse();
        return sets;
    }

    private DepotSet ToDepotSet(ulong set, Kept found)
    {
        List<int> rows = [];
        foreach (int site in new Bits(set))
            rows.Add(found.Rows[site]);
        rows.Sort();
        int[] depots = [.. rows.ConvertAll(row => sites.Depots[row])];
        double[] prices = [.. rows.ConvertAll(row => estimate.ToMoney(found.Prices[sites.SiteOfRow[row]]))];
        return new(depots, prices) { ShadowPrices = estimate.ShadowPrices };
    }

    private sealed record Kept(ulong Key, float Cost, int[] Rows, float[] Prices);
}
