using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Search;

namespace LrpEngine.Tests.Support;

/// <summary>Tries every set of routes of a tiny problem, with the checker as its only judge.</summary>
internal static class BruteForce
{
    /// <summary>
    /// Null if no plan is feasible. Routes that hold stock get the engine's policies and shipments, which have tests of
    /// their own.
    /// </summary>
    public static double? Optimum(DepotInstance problem)
    {
        using var workers = new WorkerPool(1);
        var served = problem.Served();
        var usable = problem.Depots.Where(depot => depot.Status != SiteStatus.Excluded).ToList();
        if (served.Any(customer => !usable.Exists(depot => depot.Id == (customer.Depot ?? depot.Id))))
            return null;
        var search = problem.PlanFields.Count > 0 && usable.Count > 0 ? new DepotSearchProblem(problem, workers) : null;
        double? best = null;
        List<(string Depot, List<string> Stops)> routes = [];
        Place(0);
        return best;

        void Judge()
        {
            var plan = new StatedPlan(routes.ConvertAll(route => new StatedRoute(route.Depot, route.Stops)));
            if (search is not null)
                plan = search.ToPlan(
                    new DepotChoice(search.Engine, [.. Enumerable.Range(0, usable.Count)], 0, usable.Count).Price(
                        search.RoutesOf(plan.Routes)
                    )
                );
            var judged = problem.Check(WithEnoughDepots(problem, plan));
            if (judged.BrokenRules.Count == 0 && !(best <= judged.Cost.Total))
                best = judged.Cost.Total;
        }

        void Place(int customer)
        {
            if (customer == served.Length)
            {
                Judge();
                return;
            }
            string id = served[customer].Id;
            foreach (var (_, stops) in routes.ToList())
            {
                for (int at = 0; at <= stops.Count; at++)
                {
                    stops.Insert(at, id);
                    Place(customer + 1);
                    stops.RemoveAt(at);
                }
            }
            foreach (var depot in usable)
            {
                routes.Add((depot.Id, [id]));
                Place(customer + 1);
                routes.RemoveAt(routes.Count - 1);
            }
        }
    }

    /// <summary>Opens the cheapest depots without a route, if too few are open.</summary>
    public static StatedPlan WithEnoughDepots(DepotInstance problem, StatedPlan plan)
    {
        bool IsOpen(DepotNode depot) =>
            depot.Status == SiteStatus.Required || plan.Routes.Any(route => route.Depot == depot.Id);
        var idle = problem.Depots.Where(depot => depot.Status == SiteStatus.Candidate && !IsOpen(depot));
        var added = idle.OrderBy(depot => depot.OpeningCost).Take(problem.FewestDepots - problem.Depots.Count(IsOpen));
        return plan with { OpenDepots = [.. added.Select(depot => depot.Id)] };
    }
}
