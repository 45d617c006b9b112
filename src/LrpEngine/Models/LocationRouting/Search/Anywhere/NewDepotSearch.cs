using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>
/// The search for depots anywhere. An estimate proposes layouts; each is routed as a problem with ordinary depots; and
/// the depots then move to where those routes want them. The best plan gets the rest of the budget.
/// </summary>
internal sealed class NewDepotSearch
{
    // The estimate is exact where trips have one stop, and gets this part of the budget there. It gets less as trips
    // grow longer, down to the second part.
    private const double MostEstimateShare = 0.7;
    private const double LeastEstimateShare = 0.04;

    // Parts of what the estimate leaves. Trials have the first, and so many of their best plans share the second.
    private const double TrialsShare = 0.5;
    private const double FinalistsShare = 0.15;
    private const int Finalists = 3;

    // A trial takes so many steps for each visit and so many more, within these parts of the budget.
    private const double TrialSteps = 150;
    private const double LeastTrialSteps = 3000;
    private const double LeastTrialShare = 0.002;
    private const double MostTrialShare = 0.06;

    // A trial that chooses among a pool of spots takes as long as so many others. The pool has so many spots for each
    // depot and so many more, up to what one ranking can take.
    private const double PoolEffort = 3;
    private const int SpotsPerDepot = 3;
    private const int FurtherSpots = 8;
    private const int MostSpots = 48;

    // The part of a pool's spots that are the best plan's own.
    private const double KeptSpotChance = 0.7;

    // Up to so many visits, deriving a problem and checking a plan take no time to speak of.
    private const int FewVisits = 5000;

    // Set aside for moving the depots at the end, for each figure of a plan.
    private const double CentringSeconds = 6e-6;

    private readonly LocationRoutingInstance instance;
    private readonly SearchRun run;
    private readonly Atlas atlas;
    private readonly NewDepotIds ids;
    private readonly Derivations derivations;
    private readonly Recentring recentring;
    private readonly Aggregator<PlacedPlan> aggregator;
    private readonly double visits;
    private readonly double stepWeight;
    private Rng random;

    // What a first plan took. No variant is begun with less time left.
    private double setUpSeconds;

    private NewDepotSearch(LocationRoutingInstance instance, SearchRun run, StatedPlan? start)
    {
        this.instance = instance;
        this.run = run;
        atlas = new(instance);
        ids = new(instance, start);
        derivations = new(instance, atlas, ids);
        recentring = new(instance, atlas, derivations);
        aggregator = new(run);
        visits = instance.OrderCount;
        stepWeight = instance.HasFleetRules ? LocationRoutingInstance.FleetStepWeight : 1;
        random = run.NewRandom();
    }

    private Budget Budget => run.Budget;

    private PlacedPlan Best => aggregator.Best!;

    private bool HasTime => !Budget.IsOver && Budget.SecondsLeft > setUpSeconds;

    /// <summary>The part of the budget that a trial needs.</summary>
    private double FullTrial => (TrialSteps * visits + LeastTrialSteps) / Budget.ExpectedStepsOf(stepWeight);

    private double TrialShare => Math.Clamp(FullTrial, LeastTrialShare, MostTrialShare);

    private bool AffordsTrials => FullTrial <= MostTrialShare;

    /// <inheritdoc cref="NetworkSearch.Solve"/>
    public static INetworkPlan Solve(LocationRoutingInstance instance, SearchRun run, StatedPlan? start) =>
        new NewDepotSearch(instance, run, start).Solve(start);

    private PlacedPlan Solve(StatedPlan? start)
    {
        var traffic = new Traffic(instance);
        var clients = new Clients(instance, atlas, traffic);
        var facilities = new Facilities(instance, atlas, clients.Peaking);
        var layout = run.Phase("first layout", () => NewSearch().First());
        var first = run.Phase("first plan", () => FirstPlan(layout));
        if (!HasTime)
            return first;

        List<PlacedPlan> field = [];
        if (start is not null)
            field.Add(run.Phase("mend the start", () => Resume(start)));
        var trips = Trip.AllOf(first.Plan, instance, atlas);
        traffic.Learn(trips);
        var layouts = run.Phase("lay out depots", () => NewSearch().Improve(layout, EstimateShare(trips)));

        double left = 1 - Budget.Progress;
        run.Phase("try layouts", () => Try(layouts, field, until: Budget.Progress + TrialsShare * left));
        if (AffordsTrials)
            run.Phase("route the leaders", () => Narrow(field, FinalistsShare * left));
        run.Phase("route the best", Finish);
        return Best;

        LayoutSearch NewSearch() => new(new(instance, atlas, clients.ToArray(), facilities), run);
    }

    private static double EstimateShare(List<Trip> trips)
    {
        double stops = trips.Count == 0 ? 1 : trips.Average(trip => trip.Stops.Count);
        return Math.Max(LeastEstimateShare, MostEstimateShare / stops);
    }

    private PlacedPlan FirstPlan(Proposal layout)
    {
        double before = Budget.SecondsLeft;
        var first = Route(derivations.Free(layout.NewSpots), share: 0, start: null);
        if (visits > FewVisits && !Budget.Repeats)
            setUpSeconds = before - Budget.SecondsLeft;
        return first;
    }

    /// <summary>A user's start, without the new depots that this problem cannot have.</summary>
    private PlacedPlan Resume(StatedPlan start)
    {
        var usable = start
            .NewDepots.DistinctBy(depot => depot.Id)
            .Where(depot =>
                ids.IsKept(depot.Id)
                && double.IsFinite(depot.X + depot.Y)
                && !(atlas.Surface.IsGlobe && Math.Abs(depot.Y) > 90)
            );
        start = start with { NewDepots = [.. usable] };
        return Trial(derivations.Free(start), TrialShare, start);
    }

    /// <summary>
    /// Routes the layouts, and while the budget lasts, choices among the best plan's spots and others.
    /// </summary>
    private void Try(List<Proposal> layouts, List<PlacedPlan> field, double until)
    {
        foreach (var layout in layouts)
        {
            // The last layout of several has every depot that is of any use, in case no other is feasible.
            bool isWanted =
                Budget.Progress + TrialShare < until && (AffordsTrials || layouts.IndexOf(layout) < Finalists);
            if (HasTime && (layout == layouts[0] || isWanted || !Best.IsFeasible))
                field.Add(Trial(derivations.Free(layout.NewSpots), TrialShare, start: null));
        }

        double share = PoolEffort * TrialShare;
        bool hasPools =
            (AffordsTrials || !Best.IsFeasible) && atlas.Spots.Length > 0 && Best.Plan.NewDepots.Count < MostSpots;
        for (int i = 0; hasPools && i < 1 / share && HasTime && Budget.Progress + share < until; i++)
        {
            var trial = Trial(derivations.Pool(Best.Plan, DrawPool()), share, start: null);
            field.Add(trial);

            // A pool leaves the listed depots as they are, so they are chosen again beside its new ones.
            if (derivations.ChoosesListed && HasTime)
                field.Add(Trial(derivations.Free(trial.Plan), TrialShare, trial.Plan));
        }
    }

    /// <summary>Most of the best plan's spots, and those of random customers.</summary>
    private List<Spot> DrawPool()
    {
        var depots = Best.Plan.NewDepots;
        List<Spot> spots = [];
        foreach (var depot in depots)
        {
            if (random.Chance(KeptSpotChance))
                spots.Add(atlas.Surface.SpotAt(depot.X, depot.Y));
        }

        int size = Math.Min(MostSpots, SpotsPerDepot * depots.Count + FurtherSpots);
        while (spots.Count < size)
            spots.Add(atlas.Spots[random.Below(atlas.Spots.Length)]);
        return spots;
    }

    /// <summary>Plans of one cost are taken to be the same plan.</summary>
    private void Narrow(List<PlacedPlan> field, double share)
    {
        var leaders = field
            .OrderBy(plan => (plan.Excess, plan.Cost))
            .DistinctBy(plan => (float)plan.Cost)
            .Take(Finalists);
        foreach (var plan in leaders.TakeWhile(_ => HasTime))
            Centre(Route(Onward(plan), share / Finalists, plan.Plan));
    }

    private void Finish()
    {
        if (!HasTime)
            return;
        double reserve = Budget.Repeats ? 0 : Math.Min(1, CentringSeconds * instance.PlanSize / Budget.SecondsLeft);
        var variant = derivations.ChoosesListed ? derivations.Free(Best.Plan) : Onward(Best);
        var plan = Route(variant, (1 - Budget.Progress) * (1 - reserve), Best.Plan);
        bool isTooLate = Budget.Rules.Met is not null || (visits > FewVisits && Budget.MustStop());
        if (!isTooLate)
            Centre(plan);
    }

    /// <summary>An infeasible plan may need other depots.</summary>
    private Variant Onward(PlacedPlan plan) =>
        plan.IsFeasible ? derivations.Fixed(plan.Plan) : derivations.Free(plan.Plan);

    /// <summary>
    /// Routes a variant, and moves its depots. Where that breaks some routes, or the budget has room, it routes them
    /// again from there.
    /// </summary>
    private PlacedPlan Trial(Variant variant, double share, StatedPlan? start)
    {
        var routed = Route(variant, share, start);
        if (Budget.MustStop())
            return routed;
        var centred = recentring.Centred(routed.Plan);
        var moved = Offer(recentring.Towards(routed, centred, Budget));
        bool hasGoneAllTheWay = PositionsOf(moved.Plan).SequenceEqual(PositionsOf(centred));
        if (!HasTime || (hasGoneAllTheWay && !AffordsTrials))
            return moved;
        var again = routed.IsFeasible ? derivations.Fixed(centred) : derivations.Free(centred);
        var settled = Centre(Route(again, TrialShare / 2, centred));
        return settled.Beats(moved) ? settled : moved;

        static IEnumerable<(double, double)> PositionsOf(StatedPlan plan) =>
            plan.NewDepots.Select(depot => (depot.X, depot.Y)).Order();
    }

    private PlacedPlan Centre(PlacedPlan plan) =>
        Budget.Rules.Met is null ? Offer(recentring.Towards(plan, recentring.Centred(plan.Plan), Budget)) : plan;

    private PlacedPlan Route(Variant variant, double share, StatedPlan? start)
    {
        var found = run.Part(
            share,
            part => NetworkSearch.Solve(variant.Problem, part, start),
            found: plan => Offer(derivations.Place(variant, (INetworkPlan)plan)),
            seed: (long)random.NextBits()
        );
        return Offer(derivations.Place(variant, found));
    }

    private PlacedPlan Offer(PlacedPlan plan)
    {
        aggregator.Offer(plan);
        return plan;
    }
}
