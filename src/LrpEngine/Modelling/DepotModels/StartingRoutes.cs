using LrpEngine.Depots;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>Keeps of an earlier plan's routes what today's depots, customers, ties and vehicles allow.</summary>
internal sealed class StartingRoutes(DepotSearchProblem search)
{
    // Shares that add up to 1 within this are taken as they are.
    private const double ShareTolerance = 1e-10;

    private readonly Network network = search.Engine.Network;
    private readonly StartingDepots depots = new(search);
    private readonly Dictionary<string, int> customers = search.Customers.IndexById();
    private readonly int[] routesAt = new int[search.Depots.Length];
    private readonly double[] served = new double[search.Customers.Length];

    public WarmStart Of(StatedPlan plan)
    {
        List<Route> routes = [];
        foreach (var route in plan.Routes)
        {
            if (depots.RowFor(route.Depot) is not { } depot || routesAt[depot] >= network.Depots[depot].MaxRoutes)
                continue;
            int kind = Math.Max(0, Array.FindIndex(search.Kinds, kind => kind.Id == route.Vehicle));
            var stops = TakeStops(route, new(depot, kind));
            if (stops.Count == 0)
                continue;
            routes.Add(search.Engine.Evaluate(new(depot, kind), stops.Customers, stops.Visits));
            routesAt[depot]++;
        }

        // A split customer who has lost a visit loses them all, as what is missing may be too small for one.
        bool[] isUnrouted = Array.ConvertAll(served, share => Math.Abs(share - 1) > ShareTolerance);
        var kept = routes
            .Where(route => !route.Stops.All(stop => isUnrouted[stop]))
            .Select(route => network.HasSplits ? search.Engine.Without(route, isUnrouted) : route);
        return new([.. kept], [.. Enumerable.Range(0, served.Length).Where(customer => isUnrouted[customer])]);
    }

    /// <summary>Those of a route's customers that fit it, may use its depot and are not served yet.</summary>
    private StopList TakeStops(StatedRoute route, Home home)
    {
        var vehicle = network.Vehicles[home.Vehicle];
        var stops = new StopList(network.HasVisits);
        int trips = 1;
        double load = 0;
        for (int stop = 0; stop < route.Stops.Count; stop++)
        {
            if (route.ReloadsBefore(stop) && trips < vehicle.MaxTrips)
            {
                stops.PassOver(new(1, Reloads: true));
                trips++;
                load = 0;
            }

            if (!customers.TryGetValue(route.Stops[stop], out int customer) || !network.MayServe(home.Depot, customer))
                continue;
            double share = network.IsSplit(customer) ? route.Shares?.ElementAtOrDefault(stop) ?? 1 : 1;
            bool isOwed = share >= Visit.LeastShare && served[customer] + share <= 1 + ShareTolerance;
            if (!isOwed || load + share * network.Demand[customer] > vehicle.Capacity)
                continue;
            load += share * network.Demand[customer];
            served[customer] += share;
            stops.Add(customer, new(share));
        }

        return stops;
    }
}
