using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>
/// Anneals over sets of depots on a <see cref="DepotEstimate"/>, and keeps the best sets that it meets.
/// </summary>
internal sealed class DepotRanking
{
    // As parts of the estimate for one depot's district.
    private static readonly Cooling Cooling = new(0.05, 0.005);

    // Effort is counted in cells of the estimate's table, so that it does not depend on the clock.
    private const int WorkPerProposal = 800;
    private const int WorkPerStep = 6000;
    private const int FewestSteps = 100;

    private readonly DepotChoice choice;
    private readonly DepotEstimate estimate;
    private readonly double[] throughput;
    private readonly double smallest = double.PositiveInfinity;
    private readonly ulong all;
    private readonly ulong forced;
    private readonly int wanted;
    private readonly Dictionary<ulong, float> lowerBounds = [];
    private readonly Dictionary<ulong, Kept> kept = [];
    private readonly PriorityQueue<ulong, float> dearestFirst = new();

    public DepotRanking(Network network, DepotChoice choice, DepotEstimate estimate, int wanted)
    {
        this.choice = choice;
        this.estimate = estimate;
        this.wanted = wanted;
        throughput = new double[choice.Candidates.Length];
        for (int i = 0; i < throughput.Length; i++)
        {
            all |= 1UL << i;
            if (network.MustOpen[choice.Candidates[i]])
                forced |= 1UL << i;
            throughput[i] = Math.Min(network.Throughput(network.Depots[choice.Candidates[i]]), estimate.Demand);
            smallest = Math.Min(smallest, throughput[i]);
        }
    }

    /// <summary>
    /// The best sets found from a start, best first, in about the time of so many chain <paramref name="steps"/>.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public List<DepotSet> Rank(int[] start, double steps, Budget budget, ref Rng random)
    {
        double work = Math.Max(steps, FewestSteps) * WorkPerStep;
        ulong current = forced;
        foreach (int depot in start)
            current |= 1UL << Array.BinarySearch(choice.Candidates, depot);
        float[] prices = new float[throughput.Length];
        float[] tried = new float[throughput.Length];
        float cost = IsAllowed(current) ? Evaluate(current, float.MaxValue, prices) : float.MaxValue;

        // Few candidates have few sets, and all of them are met long before the work is done.
        double proposals = Math.Min(work / WorkPerProposal, 40 * Math.Pow(2, BitOperations.PopCount(all & ~forced)));
        double temperature = 0;
        for (long proposed = 0; ; proposed++)
        {
            if (proposed % 32 == 0)
            {
                double progress = Math.Max(proposed / proposals, (estimate.Work + proposed * WorkPerProposal) / work);
                if (progress >= 1 || budget.MustStop())
                    break;
                temperature = Cooling.At(progress) * cost / Math.Max(1, BitOperations.PopCount(current));
            }
            ulong next = Propose(current, ref random);
            if (next == current || !IsAllowed(next))
                continue;
            float bar = (float)Math.Min(float.MaxValue, cost + temperature * random.NextExponential());
            prices.CopyTo(tried, 0);
            float nextCost = Evaluate(next, bar, tried);
            if (nextCost <= bar)
                (current, cost, prices, tried) = (next, nextCost, tried, prices);
        }
        return Results();
    }

    /// <summary>
    /// Closes and opens a depot or two, then fits the capacity to the demand, since one large depot may stand for many
    /// small ones.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private ulong Propose(ulong set, ref Rng random)
    {
        var (close, open) = random.Below(12) switch
        {
            < 3 => (1, 0),
            < 5 => (0, 1),
            < 9 => (1, 1),
            < 10 => (2, 1),
            < 11 => (1, 2),
            _ => (2, 2),
        };
        ulong next = set;
        for (; close > 0; close--)
            next &= ~AnyOf(next & ~forced, ref random);
        for (; open > 0; open--)
            next |= AnyOf(all & ~(set | next), ref random);
        double spare = Capacity(next) - estimate.Demand;
        for (ulong added; spare < 0 && (added = AnyOf(all & ~(set | next), ref random)) != 0; next |= added)
            spare += Capacity(added);
        if (random.Chance(0.5))
            return next;
        for (
            ulong untried = set & next & ~forced, dropped;
            (dropped = AnyOf(untried, ref random)) != 0 && spare >= smallest;
            untried &= ~dropped
        )
        {
            if (Capacity(dropped) <= spare)
                (next, spare) = (next & ~dropped, spare - Capacity(dropped));
        }
        return next;
    }

    [MethodImpl(Compile.Inline)]
    private double Capacity(ulong set)
    {
        double capacity = 0;
        for (; set != 0; set &= set - 1)
            capacity += throughput[BitOperations.TrailingZeroCount(set)];
        return capacity;
    }

    [MethodImpl(Compile.Inline)]
    private static ulong AnyOf(ulong set, ref Rng random)
    {
        int skip = random.Below(BitOperations.PopCount(set));
        if (Bmi2.X64.IsSupported)
            return Bmi2.X64.ParallelBitDeposit(1UL << skip, set);
        for (; skip > 0; skip--)
            set &= set - 1;
        return set & (~set + 1);
    }

    [MethodImpl(Compile.Inline)]
    private bool IsAllowed(ulong set)
    {
        int count = BitOperations.PopCount(set);
        return count >= choice.Fewest
            && count <= choice.Most
            && (set & estimate.Serving) != 0
            && Capacity(set) >= estimate.Demand;
    }

    /// <summary>Works a set out in full only if it may pass the bar or be among the best.</summary>
    [MethodImpl(Compile.Hot)]
    private float Evaluate(ulong set, float bar, float[] prices)
    {
        if (kept.TryGetValue(set, out var known))
        {
            known.Prices.CopyTo(prices, 0);
            return known.Cost;
        }
        float worstKept =
            kept.Count >= wanted && dearestFirst.TryPeek(out _, out float negated) ? -negated : float.MaxValue;
        float cutOff = Math.Max(bar, worstKept);
        if (lowerBounds.TryGetValue(set, out float bound) && bound > cutOff)
            return bound;
        long before = estimate.Work;
        float cost = estimate.Evaluate(set, cutOff, prices);
        if (cost < worstKept)
        {
            kept[set] = new(cost, [.. prices]);
            dearestFirst.Enqueue(set, -cost);
            if (kept.Count > wanted)
                kept.Remove(dearestFirst.Dequeue());
        }
        else if (estimate.Work > before)
            lowerBounds[set] = cost;
        return cost;
    }

    private List<DepotSet> Results()
    {
        List<DepotSet> sets = [];
        while (dearestFirst.TryDequeue(out ulong set, out _))
        {
            float[] prices = kept[set].Prices;
            var found = new DepotSet(new int[BitOperations.PopCount(set)], new double[BitOperations.PopCount(set)])
            {
                PlantPrices = estimate.PlantPrices,
            };
            for (int i = 0; set != 0; set &= set - 1, i++)
            {
                int candidate = BitOperations.TrailingZeroCount(set);
                found.Depots[i] = choice.Candidates[candidate];
                found.Prices[i] = prices[candidate] * estimate.MoneyUnit / estimate.LoadUnit;
            }
            sets.Add(found);
        }
        sets.Reverse();
        return sets;
    }

    private sealed record Kept(float Cost, float[] Prices);
}
