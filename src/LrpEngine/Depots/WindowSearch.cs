using LrpEngine.Depots.Ranking;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>
/// Chooses among more depots than a race can cover. Each pass cuts the plan into windows; in each, a well-ranked set
/// gets new routes and a short chain, and replaces the window's routes if it is cheaper. No routes are polished
/// meanwhile, so the comparison stays fair.
/// </summary>
internal sealed class WindowSearch(RouteChains chains)
{
    // A pass gets this part of the budget, within these limits on its steps for each customer.
    private const double PassShare = 0.025;
    private const double FewestSteps = 4;
    private const double MostSteps = 60;

    // The first passes close most of the depots, and need no fine judgement: they get this part of the steps.
    private const int RoughPasses = 2;
    private const double RoughShare = 0.25;

    // The search ends after so many passes that change no depot, or this part of the budget.
    private const int IdlePasses = 25;
    private const double IdleShare = 0.04;

    // Ranking a window's sets takes this part of the time of its chain, up to a chain of so many steps.
    private const double RankShare = 0.3;
    private const double LongestRanking = 50_000;

    // The estimate errs, so the challenger is not always the favourite of its shortlist, and its trips are scaled by
    // chance.
    private const int Shortlist = 4;
    private const double FavouriteChance = 0.6;
    private const double LeastReach = 0.8;

    // Cool, since a short chain has no time to undo what heat does to savings routes.
    private static readonly Cooling Cooling = new(0.2, 0.02);

    /// <summary>Runs until the budget's progress is <paramref name="until"/>, or the depots stop changing.</summary>
    /// <param name="isRough">Whether most of the plan's depots have yet to close.</param>
    public Solution Improve(Solution plan, double until, bool isRough)
    {
        var budget = chains.Budget;
        double steps = Math.Clamp(chains.ExpectedSteps * PassShare / chains.Customers, FewestSteps, MostSteps);
        var share = VehicleShare.From(chains.Engine, plan.Routes);
        int idle = 0;
        double changedAt = budget.Progress;
        for (int pass = 0; !budget.IsOver && budget.Progress < until; pass++)
        {
            var next = Pass(
                plan,
                share,
                isRough && pass < RoughPasses ? Math.Max(FewestSteps, RoughShare * steps) : steps
            );
            bool isChanged = !next.OpenDepots.SequenceEqual(plan.OpenDepots) || !next.IsFeasible;
            idle = isChanged ? 0 : idle + 1;
            changedAt = isChanged ? budget.Progress : changedAt;
            plan = next;
            chains.Aggregator.Offer(plan);
            if (idle >= IdlePasses || budget.Progress > changedAt + IdleShare)
                break;
        }

        return plan;
    }

    private Solution Pass(Solution plan, VehicleShare share, double stepsPerCustomer)
    {
        var windows = DepotWindows.Cut(chains.Engine, plan, ref chains.Random);
        if (windows.Count == 0)
            return plan;

        // The largest go first, so that none runs alone at the end. Spare threads give each window several challengers.
        windows.Sort((a, b) => b.Customers.CompareTo(a.Customers));
        int challengers = Math.Max(1, chains.Budget.Lanes / windows.Count);
        var weights = new double[windows.Count * challengers];
        for (int i = 0; i < weights.Length; i++)
            weights[i] = windows[i / challengers].Customers;
        var efforts = chains.Budget.DivideSteps(stepsPerCustomer * challengers * chains.Customers, weights);
        var empty = new RouteUnit([], []) { ShadowPrices = plan.ShadowPrices };
        var units = Array.ConvertAll(efforts, effort => chains.Schedule(empty, Cooling, effort));
        var vehicles = FleetSharing.Divide(
            chains.Network,
            windows.ConvertAll(each => each.Incumbent.Routes),
            ref chains.Random
        );
        var results = chains.Run.Workers.Map(units.Length, (worker, i) =>
            Challenge(worker, windows[i / challengers], units[i] with { Vehicles = vehicles[i / challengers] }, share)
        );

        List<Route> routes = new(plan.Routes.Length);
        foreach (var rivals in results.Chunk(challengers))
            routes.AddRange(rivals.Best().Routes);
        return chains.Price([.. routes], new(plan.Supply));
    }

    private Solution Challenge(int worker, DepotWindow window, RouteUnit unit, VehicleShare share)
    {
        var incumbent = window.Incumbent;
        if (window.Customers == 0 || chains.Budget.MustStop())
            return incumbent;
        List<int> listed = new(window.Customers);
        foreach (var route in incumbent.Routes)
            listed.AddRange(route.Stops);
        listed.Sort();
        int[] customers = chains.Network.HasSplits ? [.. listed.Distinct()] : [.. listed];

        var set = DrawSet(window, customers, unit, share);
        var routes = set is null ? incumbent.Routes : Rebuild(worker, incumbent.Routes, set, customers, share);
        var depots = chains.SharesOf(set?.Depots ?? incumbent.OpenDepots);
        var challenger = window.Choice.Price(chains.Execute(worker, unit with { Routes = routes, Depots = depots }));
        challenger = window.Choice.Resize(challenger);
        return challenger.Beats(incumbent) ? challenger : incumbent;
    }

    /// <summary>
    /// A customer who is also served from other windows keeps its visits, each as a route for the chain to merge.
    /// </summary>
    private Route[] Rebuild(int worker, Route[] old, DepotSet set, int[] customers, VehicleShare share)
    {
        if (!chains.Network.HasSplits)
            return chains.Construction.For(worker, set, customers, share);
        double[] served = chains.Network.SharesOn(old);
        int[] whole = Array.FindAll(customers, customer => served[customer] > Visit.NearlyAll);
        List<Route> routes = [.. chains.Construction.For(worker, set, whole, share)];
        foreach (var route in old)
        {
            for (int stop = 0; stop < route.Stops.Length; stop++)
            {
                if (served[route.Stops[stop]] <= Visit.NearlyAll)
                    routes.Add(chains.Engine.Evaluate(route.Home, [route.Stops[stop]], [new(route.ShareAt(stop))]));
            }
        }

        return [.. routes];
    }

    /// <summary>Null if no set is allowed.</summary>
    private DepotSet? DrawSet(DepotWindow window, int[] customers, RouteUnit unit, VehicleShare share)
    {
        var random = new Rng(~unit.Seed);
        double reach = LeastReach + (1 - LeastReach) * random.NextDouble();
        var estimate = new DepotEstimate(
            chains.Engine,
            window.Choice.Candidates,
            customers,
            share,
            reach,
            unit.ShadowPrices
        );
        var ranking = new DepotRanking(chains.Network, window.Choice, estimate, Shortlist);
        double steps = RankShare * Math.Min(unit.Effort.Steps, LongestRanking);
        var sets = ranking.Rank(window.Incumbent.OpenDepots, steps, chains.Budget, ref random);
        if (sets.Count == 0)
            return null;
        return random.Chance(FavouriteChance) ? sets[0] : sets[random.Below(sets.Count)];
    }
}
