using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>Depots, and what the estimate says that they cost.</summary>
internal sealed record Proposal(Facility[] Depots, double Cost)
{
    public IEnumerable<Spot> NewSpots => Depots.Where(depot => depot.IsNew).Select(depot => depot.At);
}

/// <summary>
/// Anneals over layouts on a <see cref="Siting"/>: a step moves one depot far, and lets all settle again.
/// </summary>
internal sealed class LayoutSearch(Siting siting, SearchRun run)
{
    // The lanes start again from the best of them after each of so many rounds.
    private const int Rounds = 4;

    // Where depots cost money, this part of the effort goes to layouts with more or fewer of them.
    private const double VariantShare = 0.3;

    // The estimate overstates what long routes gain from a near depot, and knows nothing of full vehicles. So these
    // multiples of the fixed costs are tried too. The last opens every depot that is of any use.
    private static readonly double[] FixedWeights = [1.5, 0.7, 2.2, 0];

    // As parts of the estimate for one depot's district.
    private static readonly Cooling Cooling = new(0.03, 0.002);

    private Rng random = run.NewRandom();

    /// <summary>A greedy layout at its local optimum.</summary>
    public Proposal First()
    {
        var chain = new LayoutChain(siting, fixedWeight: 1);
        chain.Seed(ref random);
        return chain.Best;
    }

    /// <summary>The best layout, and then those that are best if depots cost more or less.</summary>
    public List<Proposal> Improve(Proposal start, double share)
    {
        double ownShare = siting.HasFixedCosts ? (1 - VariantShare) * share : share;
        int lanes = run.Budget.Repeats ? run.Budget.Lanes : Math.Min(run.Budget.Lanes, run.Options.Threads);
        var best = start;
        for (int round = 0; round < Rounds && !run.Budget.IsOver; round++)
        {
            var cooling = Cooling.Slice((double)round / Rounds, (round + 1.0) / Rounds);
            best = RunAll(best, [.. Enumerable.Repeat(1.0, lanes)], cooling, ownShare / Rounds)
                .MinBy(each => each.Cost)!;
        }

        if (!siting.HasFixedCosts || run.Budget.IsOver)
            return [best];
        var variants = RunAll(best, FixedWeights, Cooling, share - ownShare);
        return [.. variants.Prepend(best).DistinctBy(each => each.NewSpots.Count())];
    }

    /// <summary>
    /// These chains run here, also in a cluster, so time is divided among the threads of this machine.
    /// </summary>
    private Proposal[] RunAll(Proposal start, double[] fixedWeights, Cooling cooling, double share)
    {
        var efforts = run.Budget.Divide(share, fixedWeights.Length);
        if (!run.Budget.Repeats)
        {
            int waves = (fixedWeights.Length + run.Options.Threads - 1) / run.Options.Threads;
            Array.Fill(efforts, Effort.OfSeconds(run.Budget.Divide(share, 1)[0].Seconds / waves));
        }

        ulong seed = random.NextBits();
        return run.Workers.Map(efforts.Length, (_, lane) =>
            Anneal(start, fixedWeights[lane], cooling, efforts[lane], Rng.FromSeed((long)seed + lane))
        );
    }

    private Proposal Anneal(Proposal start, double fixedWeight, Cooling cooling, Effort effort, Rng draws)
    {
        var chain = new LayoutChain(siting, fixedWeight);
        chain.Load(start);
        chain.Run(cooling, effort, run.Budget, draws);
        run.Budget.Spend(run.Budget.Rules.Allow((int)Math.Min(chain.Steps, Math.Min(effort.Steps, int.MaxValue))));
        return chain.Best;
    }
}
