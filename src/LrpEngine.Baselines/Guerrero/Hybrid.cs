using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Search;

namespace LrpEngine.Baselines.Guerrero;

/// <summary>
/// The hybrid heuristic of Guerrero, Prodhon, Velasco and Amaya, and their sequential one, H1. docs/baselines.md lists
/// what the paper left open.
/// </summary>
internal sealed class Hybrid(GuerreroRun run)
{
    // The paper's values.
    private const double Alpha = 0.4;
    private const double SynchronisedShare = 0.1;
    private const int MostRounds = 4;
    private const int MostGains = 15;
    private const int MostFailures = 15;

    // The rest are ours. An intensification has so many rounds, and is perturbed after some without a gain.
    private const int IntensificationRounds = 10;
    private const int FailuresBeforePerturbation = 2;

    // A perturbation synchronises customers in pairs, and forces a visit on this share of them.
    private const int SynchronisedGroup = 2;
    private const double ForcedShare = 0.1;

    // The share of the customers that a mutation moves to another depot.
    private const double MutatedShare = 0.2;

    // The share of a time limit that one MIP may take.
    private const double MipShare = 0.1;

    // Beyond so many depots × customers × periods, building the MIP would outlast any time limit.
    private const int MostCells = 200_000;

    private readonly Horizon horizon = run.Horizon;
    private readonly RandomSavings savings = new(run);
    private readonly Descent descent = new(run);
    private readonly int customers = run.Horizon.Network.Customers;
    private readonly int depots = run.Horizon.Depots.Length;
    private readonly double mipSeconds = MipShare * run.Budget.SecondsLeft;

    // What the MIP takes a visit to cost, by depot, customer and period.
    private double[,,] visitCosts = new double[0, 0, 0];

    public static string? Objection(int customers, int depots, int periods) =>
        (long)customers * depots * periods <= MostCells
            ? null
            : $"has more than {MostCells:N0} depots × customers × periods, the most that this method's MIP takes";

    /// <summary>Algorithm 3.</summary>
    public Timetable Run()
    {
        var latest = OfferDirectTrips();
        for (int start = 0; start < depots && !run.MustStop; start++)
        {
            int? closed = start > 0 ? DrawDepotToClose(latest) : null;
            latest = RunStart(closed) ?? latest;
        }
        if (depots > 1)
            IterateLocalSearch();
        return run.Best;
    }

    /// <summary>H1 of section 4.4: one design fixes the depots and their customers.</summary>
    public Timetable RunSequential()
    {
        OfferDirectTrips();
        DrawVisitCosts();
        if (Locate(closed: null) is { } design)
        {
            var plan = descent.From(savings.Route(design));
            UpdateVisitCosts(plan);
            Intensify(design.Depots, plan);
        }
        return run.Best;
    }

    /// <summary>The plan to give if the time ends before any MIP has a solution.</summary>
    private Timetable OfferDirectTrips()
    {
        List<Tour> tours = [];
        var design = Design.Empty(horizon);
        foreach (int customer in Enumerable.Range(0, customers).Where(horizon.NeedsVisit))
        {
            int nearest = DepotsFor(customer).MinBy(depot => run.Length(run.SiteOf(depot), customer));
            design.Quantities[customer] = Design.Latest(horizon, customer);
            foreach (int period in design.VisitPeriods(customer))
                tours.Add(run.NewTour(nearest, period, [customer], design));
        }
        var plan = run.Price(tours);
        run.Offer(plan);
        return plan;
    }

    private IEnumerable<int> DepotsFor(int customer) =>
        Enumerable.Range(0, depots).Where(depot => run.MayServe(depot, customer));

    private int? DrawDepotToClose(Timetable plan)
    {
        int[] closable = [.. plan.OpenDepots.Where(depot => !horizon.Depots[depot].IsRequired)];
        return closable.Length > 0 ? closable[run.Random.Below(closable.Length)] : null;
    }

    /// <summary>Designs and routes in turn, while that gains. It gives the last plan, if there is one.</summary>
    /// <param name="closed">A depot that the first design may not use.</param>
    private Timetable? RunStart(int? closed)
    {
        DrawVisitCosts();
        Timetable? best = null;
        for (int round = 0; round < MostRounds; round++)
        {
            if (Locate(round == 0 ? closed : null) is not { } design)
                break;
            var plan = descent.From(savings.RouteAndReassign(design));
            UpdateVisitCosts(plan);
            if (horizon.Periods > 1)
            {
                plan = Intensify(Design.Of(horizon, plan.Tours).Depots, plan);
                UpdateVisitCosts(plan);
            }
            if (best is not null && !plan.Beats(best))
                return plan;
            best = plan;
        }
        return best;
    }

    private void DrawVisitCosts()
    {
        visitCosts = new double[depots, customers, horizon.Periods];
        for (int depot = 0; depot < depots; depot++)
        {
            for (int customer = 0; customer < customers; customer++)
            {
                double length = run.Length(run.SiteOf(depot), customer);
                for (int t = 0; t < horizon.Periods; t++)
                    visitCosts[depot, customer, t] = Alpha * (1 + run.Random.NextDouble()) * horizon.PerLength * length;
            }
        }
    }

    /// <summary>Equation 36: a visit that was made costs its detour.</summary>
    private void UpdateVisitCosts(Timetable plan)
    {
        foreach (var tour in plan.Tours)
        {
            foreach (var (i, stop) in tour.Stops.Index())
            {
                double detour = run.Detour(run.SiteAt(tour, i - 1), stop, run.SiteAt(tour, i + 1));
                visitCosts[tour.Depot, stop, tour.Period] = horizon.PerLength * Math.Max(0, detour);
            }
        }
    }

    private Design? Locate(int? closed)
    {
        if (run.MustStop)
            return null;
        using var model = new DesignModel(horizon, visitCosts, homes: null);
        if (closed is { } depot)
            model.Close(depot);
        return model.Solve(mipSeconds, run.Budget);
    }

    /// <summary>Algorithm 1. Between two perturbations the MIP stays the same, so it is solved once.</summary>
    /// <param name="homes">Each customer's depot.</param>
    private Timetable Intensify(int[] homes, Timetable best)
    {
        var design = SizeLots(homes, perturbs: false);
        int failures = 0;
        for (int round = 1; round <= IntensificationRounds && !run.MustStop; round++)
        {
            var found = design is null ? null : descent.From(savings.Route(design));
            if (found is not null && found.Beats(best))
            {
                best = found;
                failures = 0;
                continue;
            }
            failures++;
            if (failures == FailuresBeforePerturbation && round < IntensificationRounds)
            {
                design = SizeLots(homes, perturbs: true);
                failures = 0;
            }
        }
        return best;
    }

    private Design? SizeLots(int[] homes, bool perturbs)
    {
        if (run.MustStop)
            return null;
        int period = run.Random.Below(horizon.Periods);
        var costs = perturbs ? SynchronisedCosts(homes, period) : visitCosts;
        int[] pinned = [.. homes.Select((home, i) => home == Design.None ? horizon.Network.PinnedDepot[i] : home)];
        using var model = new DesignModel(horizon, costs, pinned);
        if (perturbs)
            ForceRandomVisits(model, homes);
        return model.Solve(mipSeconds, run.Budget);
    }

    /// <summary>Visit costs that draw some neighbours to one period, by making their visits free then.</summary>
    private double[,,] SynchronisedCosts(int[] homes, int period)
    {
        var costs = (double[,,])visitCosts.Clone();
        int[] served = Design.Served(homes);
        HashSet<int> synchronised = [];
        while (served.Length > 0 && synchronised.Count <= SynchronisedShare * served.Length)
        {
            int drawn = served[run.Random.Below(served.Length)];
            var neighbours = served.Where(other => other != drawn).OrderBy(other => run.Length(drawn, other));
            synchronised.UnionWith(neighbours.Prepend(drawn).Take(SynchronisedGroup));
        }
        foreach (int customer in synchronised)
            costs[homes[customer], customer, period] = 0;
        return costs;
    }

    private void ForceRandomVisits(DesignModel model, int[] homes)
    {
        foreach (int customer in Design.Served(homes))
        {
            if (run.Random.Chance(ForcedShare))
                model.ForceVisit(customer, run.Random.Below(horizon.Periods));
        }
    }

    /// <summary>Algorithm 2.</summary>
    private void IterateLocalSearch()
    {
        int gains = 0;
        int failures = 0;
        while (gains < MostGains && failures < MostFailures && !run.MustStop)
        {
            var best = run.Best;
            var found = descent.From(Mutate(best));
            if (found.Beats(best))
                gains++;
            else
                failures++;
        }
    }

    private Timetable Mutate(Timetable plan)
    {
        var design = Design.Of(horizon, plan.Tours);
        int[] served = Design.Served(design.Depots);
        run.Random.Shuffle<int>(served);
        int count = (int)Math.Ceiling(MutatedShare * served.Length);
        foreach (int customer in served.Take(count))
            plan = MoveToRandomDepot(plan, design, customer);
        return plan;
    }

    /// <summary>Open depots are tried first. The plan stays as it is if every move would break more.</summary>
    private Timetable MoveToRandomDepot(Timetable plan, Design design, int customer)
    {
        int[] others = [.. DepotsFor(customer).Where(depot => depot != design.Depots[customer])];
        run.Random.Shuffle<int>(others);
        foreach (int depot in others.OrderByDescending(plan.OpenDepots.Contains))
        {
            var moved = run.Price(run.Reallocated(plan.Tours, design, customer, depot));
            if (moved.Excess <= plan.Excess)
                return moved;
        }
        return plan;
    }
}
