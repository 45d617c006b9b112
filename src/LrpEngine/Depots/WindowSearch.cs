using LrpEngine.Depots.FirstPlans;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>
/// Chooses among more depots than a race can cover. Each pass cuts the plan into windows; in each, a well-ranked set
/// gets new routes and a short chain, and replaces the window's routes if it is cheaper. No routes are polished
/// meanwhile, so the comparison stays fair.
/// </summary>
internal sealed class WindowSearch(Chains chains)
{
    // Cool, since a short chain has no time to undo what heat does to savings routes.
    private static readonly Cooling Cooling = new(0.2, 0.02);

    // The steps for each customer in a pass are set to allow about this many passes.
    private const double Passes = 16;
    private const double FewestSteps = 4;
    private const double MostSteps = 60;

    // Ranking a window's sets takes this part of the time of its chain, up to a chain of so many steps.
    private const double RankShare = 0.3;
    private const double LongestRanking = 50_000;

    // The estimate errs, so the challenger is not always its favourite, and its trips are scaled by chance.
    private const double FavouriteChance = 0.6;
    private const double LeastReach = 0.8;
    private const int Shortlist = 4;
    private const int IdlePasses = 25;

    /// <summary>Runs until the budget's progress is <paramref name="until"/>, or the passes stop gaining.</summary>
    /// <param name="rival">Another start, which takes over if it is still the cheaper after the first passes.</param>
    public Solution Improve(Solution plan, Solution? rival, double until)
    {
        var budget = chains.Budget;
        double allSteps = budget.ExpectedSteps * until;
        double steps = Math.Clamp(allSteps / (Passes * chains.Network.Customers), FewestSteps, MostSteps);
        var share = VehicleShare.From(chains.Engine, plan.Routes);
        for (int pass = 0, idle = 0; idle < IdlePasses && !budget.IsOver && budget.Progress < until; pass++)
        {
            // The first passes close most of the depots, and need no fine judgement.
            var next = Pass(plan, share, pass < 2 ? Math.Max(FewestSteps, steps / 4) : steps);
            idle = next.Beats(plan) ? 0 : idle + 1;
            plan = pass >= 2 && rival is not null && rival.Beats(next) ? rival : next;
            chains.Aggregator.Offer(plan);
        }
        return rival is not null && rival.Beats(plan) ? rival : plan;
    }

    private Solution Pass(Solution plan, VehicleShare share, double stepsPerCustomer)
    {
        var windows = DepotWindow.Cut(chains.Engine, plan, ref chains.Random);
        windows.Sort((a, b) => b.Customers.CompareTo(a.Customers));

        // With more threads than windows, each window gets several challengers.
        int copies = Math.Max(1, chains.Budget.Lanes / windows.Count);
        var weights = new double[windows.Count * copies];
        for (int i = 0; i < weights.Length; i++)
            weights[i] = windows[i / copies].Customers;
        var efforts = chains.Budget.DivideSteps(stepsPerCustomer * copies * chains.Network.Customers, weights);
        var units = Array.ConvertAll(efforts, effort => chains.NewUnit([], [], Cooling, effort, plan.PlantPrices));
        var results = chains.Run.Workers.Map(units.Length, (worker, i) =>
            Challenge(worker, windows[i / copies], units[i], share)
        );

        List<Route> routes = new(plan.Routes.Length);
        for (int i = 0; i < results.Length; i += copies)
            routes.AddRange(results[i..(i + copies)].Best().Routes);
        return chains.Choice.Price([.. routes]);
    }

    private Solution Challenge(int worker, DepotWindow window, RouteUnit unit, VehicleShare share)
    {
        if (window.Customers == 0 || chains.Budget.MustStop())
            return window.Incumbent;
        List<int> listed = new(window.Customers);
        foreach (var route in window.Incumbent.Routes)
            listed.AddRange(route.Stops);
        listed.Sort();
        int[] customers = [.. listed];

        var random = new Rng(~unit.Seed);
        var estimate = new DepotEstimate(
            chains.Engine,
            window.Choice.Candidates,
            customers,
            share,
            LeastReach + (1 - LeastReach) * random.NextDouble(),
            unit.PlantPrices
        );
        var sets = new DepotRanking(chains.Network, window.Choice, estimate, Shortlist).Rank(
            window.Incumbent.OpenDepots,
            RankShare * Math.Min(unit.Effort.Steps, LongestRanking),
            chains.Budget,
            ref random
        );
        var set = sets.Count == 0 ? null : sets[random.Chance(FavouriteChance) ? 0 : random.Below(sets.Count)];
        unit = set is null
            ? unit with
            {
                Routes = window.Incumbent.Routes,
                Depots = chains.SharesOf(window.Incumbent.OpenDepots),
            }
            : unit with
            {
                Routes = chains.Construction.For(worker, set, customers, share),
                Depots = chains.SharesOf(set.Depots),
            };
        var challenger = window.Choice.Price(chains.Execute(worker, unit));
        return challenger.Beats(window.Incumbent) ? challenger : window.Incumbent;
    }
}
