using LrpEngine.Depots;
using LrpEngine.Depots.Trunks;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting.Checking;
using LrpEngine.Models.LocationRouting.Networks;
using LrpEngine.Models.LocationRouting.Search;
using LrpEngine.Models.LocationRouting.Search.Variants;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting;

/// <summary>The classic problem: a route costs its vehicle, its length and its depot's handling.</summary>
internal sealed record LocationRoutingInstance(
    IReadOnlyList<DepotNode> Depots,
    IReadOnlyList<CustomerNode> Customers,
    VehicleTerms Vehicle
) : DepotInstance(Depots, Customers, Vehicle)
{
    public const string ModelName = "location-routing";

    // A stop of a fleet's plan has its times and its loads too, and takes about so many times as long to check.
    private const int FiguresPerFleetStop = 3;

    // A search over days also sets up each day, and races designs on some of them.
    private const double CalendarTimeFactor = 2;

    // Between those of a fleet with hours alone and of one with cargo too.
    public const double FleetStepWeight = 4;

    public override ModelDefinition Definition => new LocationRoutingModel();

    /// <summary>How often the routes are driven in the time that an opening cost pays for.</summary>
    public double RouteRepeats { get; init; } = 1;

    /// <summary>The kinds of vehicle, of which <see cref="DepotInstance.Vehicle"/> is the first.</summary>
    public IReadOnlyList<VehicleTerms> Vehicles
    {
        get => field ?? [Vehicle];
        init;
    }

    /// <summary>Empty if the depots need no supply.</summary>
    public IReadOnlyList<PlantNode> Plants { get; init; } = [];

    public TrunkTerms Trunk { get; init; } = new();

    /// <summary>Null if a plan may open none.</summary>
    public NewDepotTerms? NewDepots { get; init; }

    /// <summary>
    /// Null if all days are alike. With one, the customers' amounts are those of the average day, and
    /// <see cref="RouteRepeats"/> is the sum of the days' repeats.
    /// </summary>
    public Calendar? Calendar { get; init; }

    /// <summary>
    /// For one of several days, in place of the ownership costs: by depot and then by kind, what each route pays for
    /// its vehicle, as <see cref="OwnershipPrices"/> lists them.
    /// </summary>
    public double[][]? VehiclePrices { get; init; }

    /// <summary>In a problem that a search has derived, the user's, which a cluster's workers have.</summary>
    public LocationRoutingInstance? Original { get; init; }

    /// <summary>Whether it has kinds of vehicle, hours or any other rule that format version 1 lacks.</summary>
    public bool HasFleetRules =>
        Vehicles.Any(kind => !kind.IsPlain)
        || Depots.Any(depot => depot.HasHours)
        || Customers.Any(customer => !ReferenceEquals(customer.Terms, ServiceTerms.Plain))
        || NewDepots is { Terms.HasHours: true }
        || (Calendar?.Days.Any(day => day.Repeats == 0 && day.Orders.Any(order => order.HasFleetAmounts)) ?? false);

    public override IReadOnlyList<VehicleTerms>? Fleet => HasFleetRules ? Vehicles : null;

    public override int PlanSize => (HasFleetRules ? FiguresPerFleetStop : 1) * OrderCount;

    public override int OrderCount => Calendar?.Days.Sum(day => day.Orders.Length) ?? CustomerCount;

    public override double DefaultSeconds => (Calendar is null ? 1 : CalendarTimeFactor) * SecondsFor(OrderCount);

    public override double StepWeight => Calendar is not null && HasFleetRules ? FleetStepWeight : 1;

    public override IReadOnlyList<string> PlanFields =>
        [
            .. HasFleetRules ? ["vehicle", "start", "trips", "shares", "skipped"] : (string[])[],
            .. NewDepots is not null ? ["newDepots"] : (string[])[],
            .. Plants.Count > 0 ? ["trunkRoutes"] : (string[])[],
            .. Calendar is not null ? ["day"] : (string[])[],
        ];

    /// <summary>Whether it has new depots, plants or days.</summary>
    public bool HasNetworkRules => HasLayers || Plants.Count > 0;

    /// <summary>Whether the core cannot search it as it is.</summary>
    private bool HasLayers => NewDepots is not null || Calendar is not null;

    /// <summary>A day of the <see cref="Calendar"/> as a problem of its own, with a customer for each order.</summary>
    public LocationRoutingInstance OnDay(int day)
    {
        var (_, repeats, orders) = Calendar?.Days[day] ?? throw new InvalidOperationException("There are no days.");
        return this with
        {
            Customers = Array.ConvertAll(orders, order => order.AppliedTo(Customers[order.Customer])),
            CustomerRows = Array.ConvertAll(orders, order => order.Customer),
            RouteRepeats = repeats,
            Calendar = null,
        };
    }

    public override IEnumerable<DepotNode> DepotsAnywhere =>
        NewDepots is { } added ? Enumerable.Repeat(added.Terms, added.Max) : [];

    public override bool HasDays => Calendar is not null;

    public override IEnumerable<Reason> OwnFaults() => NetworkProofs.Reasons(this);

    /// <summary>For each kind of vehicle of a search, its row.</summary>
    public int[] KindRowsOf(DepotSearchProblem search)
    {
        VehicleTerms[] rows = [.. Vehicles];
        return Array.ConvertAll(search.Kinds, kind => Array.FindIndex(rows, row => row.Id == kind.Id));
    }

    public override IEnumerable<MapSite> MapSites() =>
        base.MapSites().Concat(Plants.Select(plant => new MapSite(plant, SiteRole.Source, "plants")));

    public override CheckedPlan Check(StatedPlan plan)
    {
        // A plan that was made for a fleet must not pass for one without trips and shares.
        bool needsFleetRules =
            HasFleetRules
            || plan.Skipped.Count > 0
            || plan.Routes.Any(route => (route.Trips ?? route.Shares) is not null);
        if (HasNetworkRules || plan.NewDepots.Count > 0 || plan.TrunkRoutes.Count > 0)
            return new NetworkChecker(this, plan, needsFleetRules).Check();
        return needsFleetRules
            ? new FleetChecker(this, plan, listsSkips: plan.Skipped.Count > 0).Check()
            : new LocationRoutingChecker(this).Check(plan);
    }

    public override IReadOnlyList<Lazy<IUnitServer>> UnitServers(int threads) =>
        HasLayers ? [new(new VariantServer(this, threads))] : base.UnitServers(threads);

    public override RouteEngine NewEngine(DepotSearchProblem search, Network network)
    {
        var handling = new double[search.Depots.Length];
        for (int i = 0; i < handling.Length; i++)
            handling[i] = RouteRepeats * search.Depots[i].HandlingCost;
        if (HasFleetRules)
            return NewFleetEngine(search, network, handling);
        return search.Join(
            Supplied(network, search),
            new RouteCost(RouteRepeats * Vehicle.FixedCost, RouteRepeats * Vehicle.CostPerDistance, handling)
        );
    }

    public override SupplyRoute[]? SupplyOf(StatedPlan plan, DepotSearchProblem search) =>
        Plants.Count == 0 ? null : TrunksOf(search).RoutesOf(plan.TrunkRoutes);

    public override StatedPlan Complete(StatedPlan plan, DepotSearchProblem search, Solution solution) =>
        solution.Supply is { } supply ? plan with { TrunkRoutes = TrunksOf(search).State(supply) } : plan;

    protected override SearchResult Search(SolveSettings settings, CancellationToken cancellation) =>
        HasLayers ? NetworkSearch.SolveAndCheck(this, settings, cancellation) : base.Search(settings, cancellation);

    private RouteEngine NewFleetEngine(DepotSearchProblem search, Network network, double[] handling)
    {
        // Where every day is the same, each route has a vehicle of its own to keep.
        var costs = Array.ConvertAll(search.Kinds, kind => new VehicleCosts(
            RouteRepeats * kind.FixedCost + (VehiclePrices is null ? kind.OwnershipCost : 0),
            RouteRepeats * kind.CostPerDistance,
            RouteRepeats * kind.CostPerTime
        ));
        network = FleetNetwork.Extend(network with { Ownership = OwnershipIn(search) }, search, costs, RouteRepeats);
        return search.Join(Supplied(network, search), new FleetCost(costs, network.Vehicles, handling));
    }

    private TrunkProblem TrunksOf(DepotSearchProblem search) => new(this, search.Depots, search.Workers);

    private Network Supplied(Network network, DepotSearchProblem search) =>
        Plants.Count == 0 ? network : TrunkCost.AddTo(network, TrunksOf(search).Network);

    /// <summary>The search has the kinds in an order of its own.</summary>
    private OwnershipPrices? OwnershipIn(DepotSearchProblem search)
    {
        if (VehiclePrices is not { } prices)
            return null;
        var depotRows = Depots.IndexById();
        int[] kindRows = KindRowsOf(search);
        var byHome = search.Depots.SelectMany(depot =>
            kindRows.Select(kind => prices[depotRows[depot.Id] * kindRows.Length + kind])
        );
        return new([.. byHome], kindRows.Length);
    }
}
