using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>
/// What an earlier plan still offers: the visits of each customer whose whole schedule keeps today's rules.
/// </summary>
internal static class KeptSchedules
{
    public static (Tour[] Tours, int[] Unplanned) Of(PeriodSearchProblem search, StatedPlan plan)
    {
        var horizon = search.Horizon;
        var depots = search.Depots.IndexById();
        var customers = search.Customers.IndexById();
        Dictionary<(int Depot, int Period), int> fleets = [];
        List<(int Depot, int Period, (int Customer, double Quantity)[] Stops)> routes = [];
        foreach (var route in plan.Routes)
        {
            if (
                !depots.TryGetValue(route.Depot, out int depot)
                || route.Period is not { } stated
                || !double.IsInteger(stated)
                || stated < 1
                || stated > horizon.Periods
            )
                continue;
            var key = (depot, (int)stated - 1);
            if ((fleets[key] = fleets.GetValueOrDefault(key) + 1) > horizon.Depots[depot].MaxRoutes)
                continue;
            var stops = route.Stops.Zip(route.Quantities ?? []).Where(stop => customers.ContainsKey(stop.First));
            routes.Add((depot, (int)stated - 1, [.. stops.Select(stop => (customers[stop.First], stop.Second))]));
        }
        var visits = routes
            .SelectMany(
                route => route.Stops,
                (route, stop) => (stop.Customer, Visit: (route.Depot, route.Period, stop.Quantity))
            )
            .ToLookup(each => each.Customer, each => each.Visit);
        bool[] isKept =
        [
            .. Enumerable.Range(0, customers.Count).Select(customer => Holds(horizon, customer, [.. visits[customer]])),
        ];
        Tour[] tours =
        [
            .. routes
                .Select(route => route with { Stops = Array.FindAll(route.Stops, stop => isKept[stop.Customer]) })
                .Where(route => route.Stops.Length > 0)
                .Select(route =>
                    Tour.Of(
                        search.Engine,
                        route.Depot,
                        route.Period,
                        Array.ConvertAll(route.Stops, stop => stop.Customer),
                        Array.ConvertAll(route.Stops, stop => stop.Quantity)
                    )
                ),
        ];
        return (
            tours,
            [.. Enumerable.Range(0, isKept.Length).Where(customer => !isKept[customer] && horizon.NeedsVisit(customer))]
        );
    }

    private static bool Holds(Horizon horizon, int customer, (int Depot, int Period, double Quantity)[] visits)
    {
        var bounds = horizon.Bounds;
        var rule = horizon.Rule;
        int pin = horizon.Network.PinnedDepot[customer];
        double level = 0.0;
        if (
            visits.DistinctBy(visit => visit.Period).Count() < visits.Length
            || Array.Exists(visits, visit => visit.Depot != (pin == Network.NotPinned ? visits[0].Depot : pin))
        )
            return false;
        for (int t = 0; t < horizon.Periods; t++)
        {
            double slack = bounds.Slack[customer][t];
            double full = bounds.Full[customer][t];
            foreach (var (_, _, quantity) in visits.Where(visit => visit.Period == t))
            {
                level += quantity;
                if (
                    quantity < rule.LeastAllowed
                    || quantity > rule.MostAllowed
                    || (rule.FillsUp && level < full - slack)
                )
                    return false;
            }
            if (level < bounds.Needed[customer][t] - slack || level > full + slack)
                return false;
        }
        return true;
    }
}
