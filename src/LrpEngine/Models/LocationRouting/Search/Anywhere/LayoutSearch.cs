using System.Diagnostics;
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
    // So many costs of a client take about as long as a step of a chain on routes.
    private const double WorkPerStep = 500;

    // A step costs this much besides, however few the clients.
    private const long WorkPerMove = 1000;

    // About a quarter of a second. Thousands of depots would otherwise settle for longer than the whole budget.
    private const long MostDescentWork = 100_000_000;

    // A chain ends after so many moves for each client and depot, by when it has tried all there are.
    private const long MovesPerPair = 10;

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
        var layout = new Layout(siting);
        new LayoutMoves(siting, fixedWeight: 1).Seed(layout, ref random);
        return Settle(layout, new(siting), fixedWeight: 1);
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

    private static Proposal Settle(Layout layout, Descent descent, double fixedWeight)
    {
        double cost = descent.Run(layout, MostDescentWork);
        return new([.. layout.Depots], cost + fixedWeight * layout.FixedCost);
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
        long began = Stopwatch.GetTimestamp();
        var descent = new Descent(siting);
        var moves = new LayoutMoves(siting, fixedWeight);
        var current = new Layout(siting);
        var next = new Layout(siting);
        Array.ForEach(start.Depots, current.Add);
        var best = Settle(current, descent, fixedWeight);
        double cost = best.Cost;
        moves.Study(current);

        long mostMoves =
            MovesPerPair * (siting.Clients.Length + siting.Facilities.Listed.Length) * (1 + start.Depots.Length);
        for (long move = 0; move < mostMoves && !run.Budget.MustStop(); move++)
        {
            double progress = Math.Max(
                Steps() / effort.Steps,
                Stopwatch.GetElapsedTime(began).TotalSeconds / effort.Seconds
            );
            if (!(progress < 1))
                break;
            next.CopyFrom(current);
            next.Work += WorkPerMove;
            if (!moves.TryMove(next, ref draws) || next.Capacity < Math.Min(current.Capacity, siting.RequiredLoad))
                continue;
            var found = Settle(next, descent, fixedWeight);
            double temperature = cooling.At(progress) * cost / Math.Max(1, found.Depots.Length);
            if (found.Cost == cost || found.Cost > cost + temperature * draws.NextExponential())
                continue;
            (current, next) = (next, current);
            cost = found.Cost;
            moves.Study(current);
            best = cost < best.Cost ? found : best;
        }

        run.Budget.Spend(run.Budget.Rules.Allow((int)Math.Min(Steps(), Math.Min(effort.Steps, int.MaxValue))));
        return best;

        double Steps() => (current.Work + next.Work) / WorkPerStep;
    }
}
