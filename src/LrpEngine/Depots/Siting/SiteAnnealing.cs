using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using LrpEngine.Depots.Ranking;
using LrpEngine.Search;

namespace LrpEngine.Depots.Siting;

/// <summary>The best set that an annealing found, with the price of each depot's room.</summary>
/// <param name="Cost">Its estimate, in steps.</param>
/// <param name="Promising">All candidates, those first that were in the cheapest sets.</param>
internal sealed record SitedDepots(DepotSet Set, double Cost, int[] Promising);

/// <summary>
/// Chooses among any number of candidates without routing: it anneals over sets of depots, each priced by its opening
/// costs and the cheapest flow of parcels within its capacities.
/// </summary>
internal sealed class SiteAnnealing
{
    // So many cells take about as long as a chain's step. The clock is read once in so many steps.
    private const int WorkPerStep = 1000;
    private const int WorkPerDraw = 100;
    private const int Batch = 256;

    // Parcels for each open depot. A move's time grows with their square, so they are few while most depots close, and
    // many only from this part of the annealing on.
    private const double Coarse = 5;
    private const double Medium = 12;
    private const double Fine = 32;
    private const double FineFrom = 0.45;

    // A parcel lists enough candidates for about so many to be open, within these limits.
    private const double OpenChoices = 12;
    private const int FewestChoices = 24;
    private const int MostChoices = 512;

    // A round of thinning closes at most this part of the depots, and so keeps the others' savings about right.
    private const double ThinningShare = 0.25;

    // As parts of what one depot's parcels cost to carry.
    private static readonly Cooling Cooling = new(0.3, 0.012);

    private readonly SitingProblem problem;
    private readonly Budget budget;
    private readonly SiteMoves moves;
    private readonly int[] candidates;

    // By candidate, the least that a set with it may cost, of those that were tried.
    private readonly double[] leastWith;
    private ParcelTable table;
    private ParcelFlow flow;
    private FlowBalance balance;
    private Rng random;

    /// <param name="problem">With some demand.</param>
    public SiteAnnealing(SitingProblem problem, Budget budget, ulong seed)
    {
        this.problem = problem;
        this.budget = budget;
        random = Rng.FromSeed((long)seed);
        candidates = problem.Choice.Candidates;
        leastWith = new double[candidates.Length];
        moves = new(problem);
        double[] prices = Array.ConvertAll(candidates, _ => double.PositiveInfinity);
        moves.Open.ForEach(depot => prices[depot] = 0);
        Cut(Coarse, prices);
    }

    public SitedDepots Run(Effort effort)
    {
        Thin();
        Anneal(Medium, Cooling.Slice(0, FineFrom), effort.Times(FineFrom));
        var (cost, prices) = Anneal(Fine, Cooling.Slice(FineFrom, 1), effort.Times(1 - FineFrom));
        var places = Enumerable.Range(0, candidates.Length);
        int[] open = [.. places.Where(depot => double.IsFinite(prices[depot]))];
        int[] depots = Array.ConvertAll(open, depot => candidates[depot]);
        var set = new DepotSet(depots, Array.ConvertAll(open, depot => prices[depot]));
        return new(set, cost, [.. places.OrderBy(depot => leastWith[depot]).Select(depot => candidates[depot])]);
    }

    /// <summary>Cuts new parcels to suit the open depots, and finds their flow from some prices in money.</summary>
    [MemberNotNull(nameof(table), nameof(flow), nameof(balance))]
    private void Cut(double fineness, double[] prices)
    {
        var parcels = Parcels.Equal(problem, fineness * moves.Open.Count, ref random);
        double choices = Math.Clamp(OpenChoices * candidates.Length / moves.Open.Count, FewestChoices, MostChoices);
        table = new(problem, candidates, parcels, (int)choices);
        flow = new(table, prices);
        balance = new(table, flow);
        balance.RestoreAll(budget);
    }

    /// <summary>Closes depots for as long as that pays, those first that seem to save most.</summary>
    private void Thin()
    {
        int cutFor = moves.Open.Count;
        int before = int.MaxValue;
        while (moves.Open.Count < before && !budget.MustStop())
        {
            before = moves.Open.Count;
            foreach (int depot in moves.Open.OrderBy(RiseWithout).ToArray())
            {
                if (budget.MustStop() || moves.Open.Count < (1 - ThinningShare) * before)
                    break;
                if (moves.TryClosing(depot))
                    TryMove(flow.Bound);
            }

            if (2 * moves.Open.Count > cutFor)
                continue;
            cutFor = moves.Open.Count;
            Cut(Coarse, flow.PricesInMoney());
        }
    }

    /// <summary>
    /// For each unit of its room, since only so much room can go. It is a bound, and may be negative.
    /// </summary>
    private double RiseWithout(int depot)
    {
        double before = flow.Bound;
        flow.Close(depot);
        double rise = flow.Bound - before;
        flow.Undo();
        return rise / Math.Max(1, table.Capacity[depot]);
    }

    /// <summary>Returns the cost and the prices of the best set.</summary>
    [MethodImpl(Compile.Hot)]
    private (double Cost, double[] Prices) Anneal(double fineness, Cooling inCarriage, Effort effort)
    {
        var pace = new Pace(effort, budget);
        if (!budget.MustStop())
            Cut(fineness, flow.PricesInMoney());
        Array.Fill(leastWith, double.PositiveInfinity);
        var cooling = inCarriage.Times(CarriagePerDepot());
        var best = (Cost: flow.Bound, Prices: flow.PricesInMoney());
        long allowed = flow.Work;
        while (pace.TryNextBatch(Batch, out int steps))
        {
            double temperature = cooling.At(pace.Progress);
            allowed += steps * WorkPerStep;
            while (flow.Work < allowed)
            {
                flow.Work += WorkPerDraw;
                double limit = flow.Bound + temperature * random.NextExponential();
                if (moves.TryDraw(table, flow, ref random) && TryMove(limit) && flow.Bound < best.Cost)
                    best = (flow.Bound, flow.PricesInMoney());
            }
        }

        budget.Spend(pace.Steps);
        return best;
    }

    /// <summary>At least a step, for a problem whose customers all stand at their depots.</summary>
    private double CarriagePerDepot()
    {
        double carriage = flow.Bound - table.FixedCost - moves.Open.Sum(depot => table.Opening[depot]);
        return Math.Max(1, carriage / moves.Open.Count);
    }

    /// <summary>Makes the move at hand, if the set then costs at most a limit.</summary>
    [MethodImpl(Compile.Hot)]
    private bool TryMove(double limit)
    {
        foreach (int depot in moves.Closing)
            flow.Close(depot);
        foreach (int depot in moves.Opening)
            flow.Open(depot);
        bool isMade = flow.Bound <= limit && balance.Restore(limit);
        foreach (int depot in moves.Opening)
            leastWith[depot] = Math.Min(leastWith[depot], isMade ? flow.Bound : Math.Max(flow.Bound, limit));
        if (!isMade)
        {
            flow.Undo();
            return false;
        }

        flow.Commit();
        moves.Commit();
        return true;
    }
}
