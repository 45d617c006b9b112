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
    private readonly DepotInstance instance;
    private readonly Geography geography;

    public DepotSearchProblem(DepotInstance instance, WorkerPool workers)
    {
        var served = instance.Served();
        this.instance = instance;
        Workers = workers;
        Depots = [.. instance.Depots.Where(depot => depot.Status != SiteStatus.Excluded)];
        geography = new(served, Depots, instance.Distances, instance.Vehicle.Speed, workers);
        Customers = new CustomerNode[served.Length];
        for (int i = 0; i < Customers.Length; i++)
            Customers[i] = served[geography.CustomerRows[i]];
        Engine = instance.NewEngine(this, NewNetwork());
    }

    /// <summary>The depots that may open, by the search's numbers.</summary>
    public DepotNode[] Depots { get; }

    /// <summary>The customers by the search's numbers.</summary>
    public CustomerNode[] Customers { get; }

    public WorkerPool Workers { get; }

    public RouteEngine Engine { get; }

    /// <summary>The engine for a route cost, on the problem's metric.</summary>
    public RouteEngine Join<TCost>(Network network, TCost cost)
        where TCost : struct, IRouteCost =>
        geography.WithMetric(new EngineMaker<TCost>(network, cost), network.IsTimed);

    /// <summary>The routes come depot by depot.</summary>
    public StatedPlan ToPlan(Solution solution)
    {
        var routes = SortedByDepot(solution.Routes);
        var plan = new StatedPlan(Array.ConvertAll(routes, ToStatedRoute))
        {
            OpenDepots = Array.ConvertAll(solution.OpenDepots, depot => Depots[depot].Id),
        };
        return instance.Complete(plan, this, solution with { Routes = routes });
    }

    /// <summary>Routes that name only customers and depots of the search, as it prices them.</summary>
    public Route[] RoutesOf(IEnumerable<StatedRoute> routes)
    {
        var depots = Depots.IndexById();
        var customers = Customers.IndexById();
        return [.. routes.Select(route => Engine.Evaluate(depots[route.Depot], NumbersOf(route)))];

        int[] NumbersOf(StatedRoute route) => [.. route.Stops.Select(stop => customers[stop])];
    }

    /// <summary>Keeps of an earlier plan's routes what today's depots, customers, ties and vehicles allow.</summary>
    public WarmStart StartFrom(StatedPlan plan)
    {
        var depots = Depots.IndexById();
        var unrouted = Customers.IndexById();
        var routesAt = new int[Depots.Length];
        List<Route> routes = [];
        foreach (var route in plan.Routes)
        {
            if (!depots.TryGetValue(route.Depot, out int depot))
                continue;
            if (routesAt[depot] >= Engine.Network.Depots[depot].MaxRoutes)
                continue;
            int[] stops = TakeStops(route, depot, unrouted);
            if (stops.Length == 0)
                continue;
            routes.Add(Engine.Evaluate(depot, stops));
            routesAt[depot]++;
        }

        return new([.. routes], [.. unrouted.Values.Order()]);
    }

    /// <summary>The routes of one depot keep their order.</summary>
    private static Route[] SortedByDepot(Route[] routes)
    {
        // Plain numbers sort without code that would have to be compiled at run time.
        var keys = new long[routes.Length];
        for (int i = 0; i < keys.Length; i++)
            keys[i] = (long)routes[i].Depot * routes.Length + i;
        Array.Sort(keys);
        var sorted = new Route[routes.Length];
        for (int i = 0; i < sorted.Length; i++)
            sorted[i] = routes[keys[i] % routes.Length];
        return sorted;
    }

    private StatedRoute ToStatedRoute(Route route)
    {
        var stops = new string[route.Stops.Length];
        for (int i = 0; i < stops.Length; i++)
            stops[i] = Customers[route.Stops[i]].Id;
        return new(Depots[route.Depot].Id, stops);
    }

    /// <summary>Takes out of the unrouted those of a route's customers that fit it and may use its depot.</summary>
    private int[] TakeStops(StatedRoute route, int depot, Dictionary<string, int> unrouted)
    {
        var network = Engine.Network;
        List<int> stops = [];
        double load = 0;
        foreach (string id in route.Stops)
        {
            if (!unrouted.TryGetValue(id, out int customer))
                continue;
            if (!network.MayServe(depot, customer) || load + network.Demand[customer] > network.VehicleCapacity)
                continue;
            load += network.Demand[customer];
            stops.Add(customer);
            unrouted.Remove(id);
        }

        return [.. stops];
    }

    /// <summary>What all models with depots share. The model adds its own.</summary>
    private Network NewNetwork()
    {
        var shares = new DepotShare[Depots.Length];
        var opening = new double[Depots.Length];
        for (int i = 0; i < Depots.Length; i++)
        {
            shares[i] = new(i, Depots[i].Capacity * CheckedLegs.SearchLeeway, Depots[i].MaxRoutes ?? int.MaxValue);
            opening[i] = Depots[i].OpeningCost;
        }

        var demand = new double[Customers.Length];
        var service = new double[Customers.Length];
        for (int i = 0; i < Customers.Length; i++)
        {
            demand[i] = Customers[i].Demand;
            service[i] = Customers[i].ServiceTime;
        }

        int[] pins = PinnedDepots();
        double maxLoad = instance.RouteLimit.Load * CheckedLegs.SearchLeeway;
        double maxDuration = instance.Vehicle.MaxDuration * CheckedLegs.SearchLeeway;
        bool isTimed = double.IsFinite(instance.Vehicle.MaxDuration);
        return new()
        {
            Points = geography.Points,
            Neighbours = geography.Neighbours,
            CustomerRows = CustomerRows(),
            Demand = demand,
            ServiceTime = service,
            PinnedDepot = pins,
            Depots = shares,
            OpeningCost = opening,
            MustOpen = MustOpen(pins),
            FewestOpen = instance.FewestDepots,
            MostOpen = Math.Min(instance.MostDepots, Depots.Length),
            Vehicles = [new(maxLoad, maxDuration)],
            Segments = isTimed ? DurationSegment.TableOf(service, Depots.Length) : SegmentTable.None,
            MayBlock = geography.MayBlock,
            ProhibitiveLeg = geography.ProhibitiveLeg,
        };
    }

    private int[] PinnedDepots()
    {
        Dictionary<string, int> depots = new(Depots.Length);
        for (int i = 0; i < Depots.Length; i++)
            depots[Depots[i].Id] = i;
        var pins = new int[Customers.Length];
        for (int i = 0; i < pins.Length; i++)
            pins[i] = Customers[i].Depot is { } id ? depots[id] : Network.NotPinned;
        return pins;
    }

    /// <summary>By depot, whether it is required or has a tied customer that must be visited.</summary>
    private bool[] MustOpen(int[] pins)
    {
        var mustOpen = new bool[Depots.Length];
        for (int i = 0; i < Depots.Length; i++)
            mustOpen[i] = Depots[i].Status == SiteStatus.Required;
        for (int i = 0; i < pins.Length; i++)
        {
            if (pins[i] != Network.NotPinned && !Customers[i].MayGoUnvisited)
                mustOpen[pins[i]] = true;
        }

        return mustOpen;
    }

    /// <summary>For each customer of the search, its row in the user's table, which also has the idle ones.</summary>
    private int[] CustomerRows()
    {
        if (Customers.Length == instance.Customers.Count)
            return geography.CustomerRows;
        int[] served = [.. Enumerable.Range(0, instance.Customers.Count).Where(row => !instance.Customers[row].IsIdle)];
        return Array.ConvertAll(geography.CustomerRows, row => served[row]);
    }

    private sealed class EngineMaker<TCost>(Network network, TCost cost) : IMetricUser<RouteEngine>
        where TCost : struct, IRouteCost
    {
        public RouteEngine Use<TMetric>(TMetric metric)
            where TMetric : struct, IMetric => RouteEngine.For(network, metric, cost);
    }
}
