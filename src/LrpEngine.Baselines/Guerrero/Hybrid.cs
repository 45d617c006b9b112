using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Search;

namespace LrpEngine.Baselines.Guerrero;

/// <summary>
/// The hybrid heuristic of Guerrero, Prodhon, Velasco and Amaya, and their sequential one, H1. docs/baselines.md lists
/// what the paper left open.
/// </summary>
internal sealed class Hybrid(PeriodRun run)
{
    // The paper's values.
    private const double Alpha = 0.4;
    private const double SynchronisedShare = 0.1;
    private const int MostRounds = 4;
    private const int MostGains = 15;
    private const int MostFailures = 15;

    // Ours: the rounds of an intensification, and those without gain before a perturbation; the parts of the customers
    // that get a forced visit and that a mutation moves; and the part of a time limit that one MIP may take.
    private const int Intensifications = 10;
    private const int Patience = 2;
    private const double ForcedShare = 0.1;
    private const double MutatedShare = 0.2;
    private const double MipShare = 0.1;

    // Beyond so many depots × customers × periods, building the MIP would outlast any time limit.
    private const int MostCells = 200_000;

    private readonly Horizon horizon = run.Horizon;
    private readonly RandomSavings savings = new(run);
    private readonly Descent descent = new(run);
    private readonly int customers = run.Horizon.Network.Customers;
    private readonly int depots = run.Horizon.Depots.Length;
    private readonly double mipSeconds = MipShare * run.Budget.SecondsLeft;
    private double[,,] costs = new double[0, 0, 0];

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
            int[] closable = [.. latest.OpenDepots.Where(depot => !horizon.Depots[depot].IsRequired)];
            int? closed = start > 0 && closable.Length > 0 ? closable[run.Random.Below(closable.Length)] : null;
            DrawCosts();
            Timetable? best = null;
            for (int round = 0; round < MostRounds && Locate(round == 0 ? closed : null) is { } design; round++)
            {
                latest = Learn(descent.From(savings.RouteAndReassign(design)));
                if (horizon.Periods > 1)
                    latest = Learn(Intensify(Design.Of(horizon, latest.Tours).Depots, latest));
                if (best is not null && !latest.Beats(best))
                    break;
                best = latest;
            }
        }
        if (depots > 1)
            IterateLocalSearch();
        return run.Best;
    }

    /// <summary>H1 of section 4.4: one design fixes the depots and their customers.</summary>
    public Timetable RunSequential()
    {
        OfferDirectTrips();
        DrawCosts();
        if (Locate(null) is { } design)
            Intensify(design.Depots, Learn(descent.From(savings.Route(design))));
        return run.Best;
    }

    /// <summary>The plan to give if the time ends before any MIP has a solution.</summary>
    private Timetable OfferDirectTrips()
    {
        List<Tour> tours = [];
        var design = Design.Of(horizon, []);
        foreach (int customer in Enumerable.Range(0, customers).Where(horizon.NeedsVisit))
        {
            int depot = Enumerable
                .Range(0, depots)
                .Where(one => run.MayServe(one, customer))
                .MinBy(one => run.Length(run.SiteOf(one), customer));
            design.Quantities[customer] = Design.Latest(horizon, customer);
            tours.AddRange(
                Enumerable
                    .Range(0, horizon.Periods)
                    .Where(t => design.Quantities[customer][t] is not null)
                    .Select(t => run.NewTour(depot, t, [customer], design))
            );
        }
        return run.Offer(run.Price(tours));
    }

    private void DrawCosts()
    {
        costs = new double[depots, customers, horizon.Periods];
        for (int cell = 0; cell < costs.Length; cell++)
        {
            int depot = cell / horizon.Periods / customers;
            int customer = cell / horizon.Periods % customers;
            costs[depot, customer, cell % horizon.Periods] =
                Alpha * (1 + run.Random.NextDouble()) * horizon.PerLength * run.Length(run.SiteOf(depot), customer);
        }
    }

    /// <summary>Equation 36: a visit that was made costs its detour.</summary>
    private Timetable Learn(Timetable plan)
    {
        foreach (var tour in plan.Tours)
        {
            foreach (var (i, stop) in tour.Stops.Index())
                costs[tour.Depot, stop, tour.Period] =
                    horizon.PerLength * Math.Max(0, run.Detour(run.SiteAt(tour, i - 1), stop, run.SiteAt(tour, i + 1)));
        }
        return plan;
    }

    private Design? Locate(int? closed)
    {
        if (run.MustStop)
            return null;
        using var model = new DesignModel(horizon, costs, null);
        if (closed is { } depot)
            model.Close(depot);
        return model.Solve(mipSeconds, run.Budget);
    }

    /// <summary>Algorithm 1. Between two perturbations the MIP stays the same, so it is solved once.</summary>
    private Timetable Intensify(int[] homes, Timetable best)
    {
        var design = SizeLots(homes, perturbs: false);
        for (int round = 0, failures = 0; round < Intensifications && !run.MustStop; round++)
        {
            if (design is not null && descent.From(savings.Route(design)) is var found && found.Beats(best))
            {
                best = found;
                failures = 0;
            }
            else if (++failures == Patience && round + 1 < Intensifications)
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
        int[] served = [.. Enumerable.Range(0, customers).Where(customer => homes[customer] != Design.None)];
        var bent = (double[,,])costs.Clone();
        int period = run.Random.Below(horizon.Periods);
        for (
            HashSet<int> listed = [];
            perturbs && served.Length > 0 && listed.Count <= SynchronisedShare * served.Length;

        )
        {
            int drawn = served[run.Random.Below(served.Length)];
            foreach (
                int customer in served
                    .OrderBy(other => other == drawn ? -1 : run.Length(drawn, other))
                    .Take(2)
                    .Where(listed.Add)
            )
                bent[homes[customer], customer, period] = 0;
        }
        using var model = new DesignModel(
            horizon,
            bent,
            [.. homes.Select((home, i) => home == Design.None ? horizon.Network.PinnedDepot[i] : home)]
        );
        foreach (int customer in served.Where(_ => perturbs && run.Random.Chance(ForcedShare)))
            model.ForceVisit(customer, run.Random.Below(horizon.Periods));
        return model.Solve(mipSeconds, run.Budget);
    }

    /// <summary>Algorithm 2.</summary>
    private void IterateLocalSearch()
    {
        for (int gains = 0, failures = 0; gains < MostGains && failures < MostFailures && !run.MustStop; )
        {
            var best = run.Best;
            (gains, failures) = descent.From(Mutate(best)).Beats(best) ? (gains + 1, failures) : (gains, failures + 1);
        }
    }

    private Timetable Mutate(Timetable plan)
    {
        var design = Design.Of(horizon, plan.Tours);
        int[] served = [.. Enumerable.Range(0, customers).Where(customer => design.Depots[customer] != Design.None)];
        run.Random.Shuffle<int>(served);
        foreach (int customer in served.Take((int)Math.Ceiling(MutatedShare * served.Length)))
        {
            int[] others =
            [
                .. Enumerable
                    .Range(0, depots)
                    .Where(depot => depot != design.Depots[customer] && run.MayServe(depot, customer)),
            ];
            run.Random.Shuffle<int>(others);
            plan = others
                .OrderByDescending(plan.OpenDepots.Contains)
                .Select(depot =>
                    run.Price(
                        run.Insert(
                            run.Without(plan.Tours, design, customer),
                            customer,
                            depot,
                            design.Quantities[customer]
                        )
                    )
                )
                .FirstOrDefault(moved => moved.Excess <= plan.Excess)
                ?? plan;
        }
        return plan;
    }
}
