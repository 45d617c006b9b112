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
    private const int MostRounds = 4;
    private const int MostGains = 15;
    private const int MostFailures = 15;

    // Ours: the share of the customers that a mutation moves to another depot.
    private const double MutatedShare = 0.2;

    // Beyond so many depots × customers × periods, building the MIP would outlast any time limit.
    private const int MostCells = 200_000;

    private readonly Horizon horizon = run.Horizon;
    private readonly RandomSavings savings = new(run);
    private readonly Descent descent = new(run);
    private readonly int customers = run.Horizon.Network.Customers;
    private readonly int depots = run.Horizon.Depots.Length;

    public VisitCosts VisitCosts { get; } = new(run);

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
        VisitCosts.Draw();
        if (Locate(closed: null) is not { } design)
            return run.Best;

        // As printed, nothing is routed before the intensification, whose first MIP has only the drawn costs.
        var plan = run.IsPrinted ? null : descent.From(savings.Route(design));
        if (plan is not null)
            VisitCosts.Update(plan);
        Intensify(design.Depots, plan);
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
        var plan = run.Price(tours, orders: null);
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
        VisitCosts.Draw();
        Timetable? best = null;
        for (int round = 0; round < MostRounds; round++)
        {
            if (Locate(round == 0 ? closed : null) is not { } design)
                break;
            var plan = descent.From(savings.RouteAndReassign(design));
            VisitCosts.Update(plan);
            if (horizon.Periods > 1)
            {
                plan = Intensify(Design.Of(horizon, plan.Tours).Depots, plan) ?? plan;
                VisitCosts.Update(plan);
            }
            if (best is not null && !plan.Beats(best))
                return plan;
            best = plan;
        }
        return best;
    }

    private Design? Locate(int? closed)
    {
        if (run.MustStop)
            return null;
        using var model = new DesignModel(horizon, VisitCosts.Table, homes: null);
        if (closed is { } depot)
            model.Close(depot);
        return run.Solve(model);
    }

    private Timetable? Intensify(int[] homes, Timetable? plan) =>
        new Intensification(run, VisitCosts, homes).From(plan);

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
            var moved = run.Price(run.Reallocated(plan.Tours, design, customer, depot), plan.Receipts);
            if (moved.Excess <= plan.Excess)
                return moved;
        }
        return plan;
    }
}
