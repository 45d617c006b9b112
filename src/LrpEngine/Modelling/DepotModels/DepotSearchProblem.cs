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
    // Beyond these digits, a share holds only the search's rounding.
    private const int ShareDigits = 13;

    private readonly DepotInstance instance;
    private readonly Geography geography;

    public DepotSearchProblem(DepotInstance instance, WorkerPool workers)
    {
        var served = instance.Served();
        this.instance = instance;
        Workers = workers;
        Depots = [.. instance.Depots.Where(depot => depot.Status != SiteStatus.Excluded)];
        Groups = new(Depots);
        HasDays = FleetNetwork.NeedsDays(instance);

        // A day's walk uses its own vehicle's speed wherever a leg's time is NaN.
        geography = new(served, Depots, instance.Distances, HasDays ? double.NaN : instance.Vehicle.Speed, workers);
        Customers = new CustomerNode[served.Length];
        for (int i = 0; i < Customers.Length; i++)
            Customers[i] = served[geography.CustomerRows[i]];
        Kinds = instance.Fleet is { } fleet
            ? UsualVehicle.First(fleet, Customers, geography.Points)
            : [instance.Vehicle];
        Engine = instance.NewEngine(this, NewNetwork());
        TimedNeighbours.Rank(Engine, workers);
    }

    /// <summary>The depots that may open, by the search's numbers.</summary>
    public DepotNode[] Depots { get; }

    public DepotGroups Groups { get; }

    /// <summary>By the id of each excluded depot, its site if it has one.</summary>
    public Dictionary<string, string?> ExcludedSites =>
        field ??= instance
            .Depots.Where(depot => depot.Status == SiteStatus.Excluded)
            .ToDictionary(depot => depot.Id, depot => depot.Site);

    /// <summary>The customers by the search's numbers.</summary>
    public CustomerNode[] Customers { get; }

    /// <summary>The kinds of vehicle by the search's numbers.</summary>
    public VehicleTerms[] Kinds { get; }

    /// <inheritdoc cref="FleetNetwork.NeedsDays"/>
    public bool HasDays { get; }

    public WorkerPool Workers { get; }

    public RouteEngine Engine { get; }

    /// <summary>The engine for a route cost, on the problem's metric.</summary>
    public RouteEngine Join<TCost>(Network network, TCost cost)
        where TCost : struct, IRouteCost =>
        geography.WithMetric(new EngineMaker<TCost>(network, cost), network.Segments.Kind != SegmentKind.None);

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

    /// <inheritdoc cref="StartingRoutes"/>
    public WarmStart StartFrom(StatedPlan plan) =>
        new StartingRoutes(this).Of(plan) with
        {
            Supply = instance.SupplyOf(plan, this),
        };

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

    private static double[] TripsOf(Visit[] visits)
    {
        var trips = new double[visits.Length];
        trips[0] = 1;
        for (int stop = 1; stop < trips.Length; stop++)
            trips[stop] = trips[stop - 1] + (visits[stop].Reloads ? 1 : 0);
        return trips;
    }

    private static double[] SharesOf(Visit[] visits) =>
        Array.ConvertAll(visits, visit => Math.Max(Math.Round(visit.Share, ShareDigits), Visit.LeastShare));

    private StatedRoute ToStatedRoute(Route route)
    {
        var stops = new string[route.Stops.Length];
        for (int i = 0; i < stops.Length; i++)
            stops[i] = Customers[route.Stops[i]].Id;
        return new(Depots[route.Depot].Id, stops)
        {
            Vehicle = Kinds[route.Home.Vehicle].Id,
            Trips = route.Trips > 1 ? TripsOf(route.Visits) : null,
            Shares = Array.TrueForAll(route.Visits, visit => visit.Share == 1) ? null : SharesOf(route.Visits),
        };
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

        var (pins, isTiedToSite) = Ties();
        bool[] mustOpen = MustOpen(pins, isTiedToSite);
        double maxLoad = instance.RouteLimit.Load * CheckedLegs.SearchLeeway;
        double maxDuration = instance.Vehicle.MaxDuration * CheckedLegs.SearchLeeway;
        bool isTimed = Array.Exists(Kinds, kind => double.IsFinite(kind.MaxDuration));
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
            MustOpen = mustOpen,
            IsTiedToSite = isTiedToSite,
            Sizes = Groups.ToSizes(mustOpen, NeededSites(pins, isTiedToSite)),
            FewestOpen = instance.FewestDepots,
            MostOpen = Math.Min(instance.MostDepots, Depots.Length),
            Vehicles = [new(maxLoad, maxDuration)],
            Segments = isTimed ? DurationSegment.TableOf(service, Depots.Length) : SegmentTable.None,
            MayBlock = geography.MayBlock,
            ProhibitiveLeg = geography.ProhibitiveLeg,
        };
    }

    /// <summary>As <see cref="Network.PinnedDepot"/> and <see cref="Network.IsTiedToSite"/> give them.</summary>
    private (int[] Pins, bool[]? IsTiedToSite) Ties()
    {
        var pins = new int[Customers.Length];
        bool[]? isTiedToSite = null;
        for (int i = 0; i < pins.Length; i++)
        {
            pins[i] = Network.NotPinned;
            if (Customers[i].Depot is not { } name)
                continue;

            // An optional customer may be tied to an excluded depot, and gets a number that none has.
            int[] rows = Groups.Named(name);
            pins[i] = rows.Length > 0 ? rows[0] : Depots.Length;
            if (rows.Length <= 1)
                continue;
            isTiedToSite ??= new bool[pins.Length];
            isTiedToSite[i] = true;
        }

        return (pins, isTiedToSite);
    }

    private IEnumerable<int> NeededSites(int[] pins, bool[]? isTiedToSite) =>
        isTiedToSite is null ? [] : pins.Where((_, i) => isTiedToSite[i] && !Customers[i].MayGoUnvisited);

    /// <summary>By depot, whether it is required or has a tied customer that must be visited.</summary>
    private bool[] MustOpen(int[] pins, bool[]? isTiedToSite)
    {
        var mustOpen = new bool[Depots.Length];
        for (int i = 0; i < Depots.Length; i++)
            mustOpen[i] = Depots[i].Status == SiteStatus.Required;
        for (int i = 0; i < pins.Length; i++)
        {
            if (pins[i] != Network.NotPinned && isTiedToSite?[i] != true && !Customers[i].MayGoUnvisited)
                mustOpen[pins[i]] = true;
        }

        return mustOpen;
    }

    /// <summary>For each customer of the search, its row in the user's table, which also has the idle ones.</summary>
    private int[] CustomerRows()
    {
        if (instance.CustomerRows is { } rows)
            return Array.ConvertAll(geography.CustomerRows, row => rows[row]);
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
