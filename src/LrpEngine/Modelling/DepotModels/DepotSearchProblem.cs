using LrpEngine.Depots;
using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>A problem numbered for the search, and the way back to the user's ids.</summary>
internal sealed class DepotSearchProblem
{
    private readonly DepotInstance problem;
    private readonly Geography geography;

    public DepotSearchProblem(DepotInstance problem, WorkerPool workers)
    {
        var served = problem.Served();
        this.problem = problem;
        Workers = workers;
        Depots = [.. problem.Depots.Where(depot => depot.Status != SiteStatus.Excluded)];
        geography = new(served, Depots, problem.Distances, problem.Vehicle.Speed, workers);
        Customers = new CustomerNode[served.Length];

        var shares = new DepotShare[Depots.Length];
        var opening = new double[Depots.Length];
        var mustOpen = new bool[Depots.Length];
        Dictionary<string, int> depotOf = new(Depots.Length);
        for (int i = 0; i < Depots.Length; i++)
        {
            var depot = Depots[i];
            shares[i] = new(i, depot.Capacity * CheckedLegs.SearchLeeway, depot.MaxRoutes ?? int.MaxValue);
            opening[i] = depot.OpeningCost;
            mustOpen[i] = depot.Status == SiteStatus.Required;
            depotOf[depot.Id] = i;
        }
        var demand = new double[Customers.Length];
        var service = new double[Customers.Length];
        var pins = new int[Customers.Length];
        for (int i = 0; i < Customers.Length; i++)
        {
            var customer = Customers[i] = served[geography.CustomerRows[i]];
            demand[i] = customer.Demand;
            service[i] = customer.ServiceTime;
            pins[i] = customer.Depot is { } pin ? depotOf[pin] : Network.NotPinned;
            if (pins[i] != Network.NotPinned && !customer.MayGoUnvisited)
                mustOpen[pins[i]] = true;
        }
        Engine = problem.NewEngine(
            this,
            new()
            {
                Points = geography.Points,
                Neighbours = geography.Neighbours,
                CustomerRows = served.Length == problem.Customers.Count ? geography.CustomerRows : RowsAmongIdle(),
                Demand = demand,
                ServiceTime = service,
                PinnedDepot = pins,
                Depots = shares,
                OpeningCost = opening,
                MustOpen = mustOpen,
                FewestOpen = problem.FewestDepots,
                MostOpen = Math.Min(problem.MostDepots, Depots.Length),
                Vehicles =
                [
                    new(
                        problem.RouteLimit.Load * CheckedLegs.SearchLeeway,
                        problem.Vehicle.MaxDuration * CheckedLegs.SearchLeeway
                    ),
                ],
                Segments = double.IsFinite(problem.Vehicle.MaxDuration)
                    ? DurationSegment.TableOf(service, Depots.Length)
                    : SegmentTable.None,
                MayBlock = geography.MayBlock,
                ProhibitiveLeg = geography.ProhibitiveLeg,
            }
        );
    }

    /// <summary>The depots that may open, by the search's numbers.</summary>
    public DepotNode[] Depots { get; }

    /// <summary>The customers by the search's numbers.</summary>
    public CustomerNode[] Customers { get; }

    public WorkerPool Workers { get; }

    public RouteEngine Engine { get; }

    /// <summary>The engine for a route cost, on the problem's metric.</summary>
    public RouteEngine Join<TCost>(Network network, TCost cost)
        where TCost : struct, IRouteCost => geography.WithMetric(new Joiner<TCost>(network, cost), network.IsTimed);

    /// <summary>The routes come depot by depot.</summary>
    public StatedPlan ToPlan(Solution solution)
    {
        var order = new long[solution.Routes.Length];
        for (int i = 0; i < order.Length; i++)
            order[i] = (long)solution.Routes[i].Depot << 32 | (uint)i;
        Array.Sort(order);
        var sorted = new Route[order.Length];
        var routes = new StatedRoute[order.Length];
        for (int i = 0; i < routes.Length; i++)
        {
            var route = sorted[i] = solution.Routes[(int)order[i]];
            var stops = new string[route.Stops.Length];
            for (int stop = 0; stop < stops.Length; stop++)
                stops[stop] = Customers[route.Stops[stop]].Id;
            routes[i] = new(Depots[route.Depot].Id, stops);
        }
        var plan = new StatedPlan(routes)
        {
            OpenDepots = Array.ConvertAll(solution.OpenDepots, depot => Depots[depot].Id),
        };
        return problem.Complete(plan, this, solution with { Routes = sorted });
    }

    /// <summary>Routes that name only customers and depots of the search, as it prices them.</summary>
    public Route[] RoutesOf(IEnumerable<StatedRoute> routes)
    {
        var depots = Depots.IndexById();
        var customers = Customers.IndexById();
        return
        [
            .. routes.Select(route =>
                Engine.Evaluate(depots[route.Depot], [.. route.Stops.Select(stop => customers[stop])])
            ),
        ];
    }

    /// <summary>Keeps of an earlier plan's routes what today's depots, customers, ties and vehicles allow.</summary>
    public WarmStart StartFrom(StatedPlan plan)
    {
        var network = Engine.Network;
        var depots = Depots.IndexById();
        var unrouted = Customers.IndexById();
        var counts = new int[Depots.Length];
        List<Route> routes = [];
        foreach (var route in plan.Routes)
        {
            if (!depots.TryGetValue(route.Depot, out int depot) || counts[depot] >= network.Depots[depot].MaxRoutes)
                continue;
            var stops = new List<int>();
            double load = 0.0;
            foreach (string id in route.Stops)
            {
                if (
                    !unrouted.TryGetValue(id, out int customer)
                    || load + network.Demand[customer] > network.VehicleCapacity
                    || (network.PinnedDepot[customer] is not Network.NotPinned and var pin && pin != depot)
                )
                    continue;
                load += network.Demand[customer];
                stops.Add(customer);
                unrouted.Remove(id);
            }
            if (stops.Count > 0)
                routes.Add(Engine.Evaluate(depot, [.. stops]));
            counts[depot] += Math.Sign(stops.Count);
        }
        return new([.. routes], [.. unrouted.Values.Order()]);
    }

    private int[] RowsAmongIdle()
    {
        int[] served = [.. Enumerable.Range(0, problem.Customers.Count).Where(row => !problem.Customers[row].IsIdle)];
        return Array.ConvertAll(geography.CustomerRows, row => served[row]);
    }

    private sealed class Joiner<TCost>(Network network, TCost cost) : IMetricUser<RouteEngine>
        where TCost : struct, IRouteCost
    {
        public RouteEngine Use<TMetric>(TMetric metric)
            where TMetric : struct, IMetric => RouteEngine.For(network, metric, cost);
    }
}
