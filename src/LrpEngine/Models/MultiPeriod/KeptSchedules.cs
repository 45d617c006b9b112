using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.MultiPeriod.Search;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>
/// What an earlier plan still offers: the visits of each customer whose whole schedule keeps today's rules.
/// </summary>
internal static class KeptSchedules
{
    public static KeptTours Of(PeriodSearchProblem search, StatedPlan plan)
    {
        var horizon = search.Horizon;
        var routes = UsableRoutes(search, plan);
        var visits = routes.SelectMany(route => route).ToLookup(visit => visit.Customer);
        var customers = Enumerable.Range(0, search.Customers.Length);
        bool[] isKept = [.. customers.Select(customer => Holds(horizon, customer, [.. visits[customer]]))];

        List<Tour> tours = [];
        foreach (var route in routes)
        {
            var kept = route.FindAll(visit => isKept[visit.Customer]);
            if (kept.Count == 0)
                continue;
            int[] stops = [.. kept.Select(visit => visit.Customer)];
            double[] quantities = [.. kept.Select(visit => visit.Quantity)];
            tours.Add(Tour.Of(search.Engine, kept[0].Depot, kept[0].Period, stops, quantities));
        }

        int[] unplanned = [.. customers.Where(customer => !isKept[customer] && horizon.NeedsVisit(customer))];
        return new([.. tours], unplanned);
    }

    /// <summary>The visits to known customers, on routes of a known depot and period, up to its maxRoutes.</summary>
    private static List<List<Visit>> UsableRoutes(PeriodSearchProblem search, StatedPlan plan)
    {
        var depots = new StartingDepots(search.Sites);
        var customers = search.Customers.IndexById();
        Dictionary<(int Depot, int Period), int> routeCounts = [];
        List<List<Visit>> routes = [];
        foreach (var route in plan.Routes)
        {
            if (depots.RowFor(route.Depot) is not { } depot || PeriodOf(route, search.Horizon) is not { } period)
                continue;
            int earlier = routeCounts.GetValueOrDefault((depot, period));
            if (earlier >= search.Horizon.Depots[depot].MaxRoutes)
                continue;
            routeCounts[(depot, period)] = earlier + 1;

            List<Visit> visits = [];
            foreach (var (id, quantity) in route.Stops.Zip(route.Quantities ?? []))
            {
                if (customers.TryGetValue(id, out int customer))
                    visits.Add(new(customer, depot, period, quantity));
            }

            routes.Add(visits);
        }

        return routes;
    }

    /// <summary>Counted from 0; null if the route names no period of the horizon.</summary>
    private static int? PeriodOf(StatedRoute route, Horizon horizon)
    {
        if (route.Period is not { } stated || !double.IsInteger(stated))
            return null;
        return stated >= 1 && stated <= horizon.Periods ? (int)stated - 1 : null;
    }

    private static bool Holds(Horizon horizon, int customer, Visit[] visits)
    {
        bool hasOneDepot = visits.All(visit =>
            visit.Depot == visits[0].Depot && horizon.Network.MayServe(visit.Depot, customer)
        );
        bool hasOneVisitAPeriod = visits.DistinctBy(visit => visit.Period).Count() == visits.Length;
        return hasOneDepot && hasOneVisitAPeriod && KeepsLevels(horizon, customer, visits);
    }

    private static bool KeepsLevels(Horizon horizon, int customer, Visit[] visits)
    {
        var bounds = horizon.Bounds;
        double level = 0;
        for (int t = 0; t < horizon.Periods; t++)
        {
            double slack = bounds.Slack[customer][t];
            double full = bounds.Full[customer][t];
            foreach (var visit in visits.Where(visit => visit.Period == t))
            {
                level += visit.Quantity;
                if (!horizon.Rule.Allows(visit.Quantity) || (horizon.Rule.FillsUp && level < full - slack))
                    return false;
            }

            if (level < bounds.Needed[customer][t] - slack || level > full + slack)
                return false;
        }

        return true;
    }

    private sealed record Visit(int Customer, int Depot, int Period, double Quantity);
}
