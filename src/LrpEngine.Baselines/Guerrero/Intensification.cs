using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Search;

namespace LrpEngine.Baselines.Guerrero;

/// <summary>
/// Algorithm 1: lot sizing, savings and descent in turn, while the MIP may not move a customer to another depot.
/// </summary>
internal sealed class Intensification(GuerreroRun run, VisitCosts visitCosts, int[] firstHomes)
{
    // The paper gives none of these. There are so many rounds, and a perturbation after some without a gain.
    private const int Rounds = 10;
    private const int FailuresBeforePerturbation = 2;

    // A perturbation forces a visit on this share of the customers.
    private const double ForcedShare = 0.1;

    private readonly Horizon horizon = run.Horizon;
    private readonly RandomSavings savings = new(run);
    private readonly Descent descent = new(run);
    private readonly List<(int Customer, int Period)> forcedVisits = [];

    /// <summary>Each customer's depot in the MIP. As printed, it is that of the latest plan.</summary>
    public int[] Homes { get; private set; } = firstHomes;

    /// <summary>
    /// Its best plan, if any. As printed, that is the best of its own, even if <paramref name="start"/> is cheaper.
    /// </summary>
    public Timetable? From(Timetable? start)
    {
        var best = run.IsPrinted ? null : start;
        var design = SizeLots(perturbs: false);
        int failures = 0;
        for (int round = 1; !run.MustStop; round++)
        {
            var found = design is null ? null : descent.From(savings.Route(design));
            bool isGain = found is not null && (best is null || found.Beats(best));
            if (isGain)
                best = found;
            if (round == Rounds)
                break;
            failures = isGain ? 0 : failures + 1;
            bool perturbs = failures == FailuresBeforePerturbation;
            if (perturbs)
                failures = 0;
            bool hasNewHomes = run.IsPrinted && found is not null && AdoptHomesOf(found);

            // Otherwise the MIP is the same, and so is its solution.
            if (perturbs || hasNewHomes)
                design = SizeLots(perturbs);
        }
        return best;
    }

    /// <summary>True if any is new.</summary>
    private bool AdoptHomesOf(Timetable plan)
    {
        int[] former = Homes;
        Homes = Design.Of(horizon, plan.Tours).Depots;
        return !Homes.SequenceEqual(former);
    }

    private Design? SizeLots(bool perturbs)
    {
        if (run.MustStop)
            return null;
        int period = run.Random.Below(horizon.Periods);
        var costs = perturbs ? visitCosts.Synchronised(Homes, period) : visitCosts.Table;
        if (perturbs)
            DrawForcedVisits();
        int[] pinned = [.. Homes.Select((home, i) => home == Design.None ? horizon.Network.PinnedDepot[i] : home)];
        using var model = new DesignModel(horizon, costs, pinned);
        foreach (var visit in forcedVisits)
            model.ForceVisit(visit.Customer, visit.Period);
        return run.Solve(model);
    }

    private void DrawForcedVisits()
    {
        forcedVisits.Clear();
        foreach (int customer in Design.Served(Homes))
        {
            if (run.Random.Chance(ForcedShare))
                forcedVisits.Add((customer, run.Random.Below(horizon.Periods)));
        }
    }
}
