using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>A site's stock.</summary>
/// <param name="HoldingCosts">For a unit of the initial stock, and then for one left at the end of each period.</param>
internal sealed record Store(double Capacity, double InitialStock, double[] HoldingCosts);

internal sealed record PeriodDepot : DepotNode
{
    public PeriodDepot(DepotNode site, Store store)
        : base(site) => Store = store;

    public Store Store { get; init; }

    public double OrderCost { get; init; }

    /// <summary>What it receives in every period; null if it orders.</summary>
    public double? Production { get; init; }
}

/// <summary>
/// A customer with a demand in each period. Its <see cref="CustomerNode.Demand"/> is the mean of what must be brought.
/// </summary>
internal sealed record PeriodCustomer : CustomerNode
{
    public PeriodCustomer(CustomerNode site, Store store, double[] demands)
        : base(site)
    {
        Store = store;
        Demands = demands;
        Demand = Math.Max(0, demands.Sum() - store.InitialStock) / demands.Length;
    }

    public Store Store { get; }

    public double[] Demands { get; }

    /// <summary>Whether its initial stock lasts to the end, but for rounding.</summary>
    public override bool MayGoUnvisited => Demand * Demands.Length <= 2 * Horizon.Tolerance * Store.InitialStock;
}

/// <summary>
/// Depots, their orders, and each period's deliveries and routes, for known demands (Guerrero, Prodhon, Velasco and
/// Amaya 2013).
/// </summary>
internal sealed record MultiPeriodInstance : DepotInstance
{
    public const string ModelName = "multi-period";

    public MultiPeriodInstance(
        IReadOnlyList<PeriodDepot> depots,
        IReadOnlyList<PeriodCustomer> customers,
        VehicleTerms vehicle,
        int periods
    )
        : base(depots, customers, vehicle) => Periods = periods;

    public int Periods { get; }

    /// <summary>Added to every holding cost.</summary>
    public double ObsolescenceCost { get; init; }

    /// <summary>Whether a visit must fill the customer.</summary>
    public bool OrdersUpTo { get; init; }

    public double MinDelivery { get; init; }

    public DeliveryRule Rule => new(MinDelivery, Vehicle.Capacity, OrdersUpTo);

    public override ModelDefinition Definition => new MultiPeriodModel();

    public override IReadOnlyList<string> OwnActivities => PeriodWorkspace.ActivityNames;

    public override int PlanSize => Customers.Count * (Periods + 1);

    public override IReadOnlyList<string> PlanFields => ["period", "quantities", "receipts"];

    public override double DefaultSeconds => SecondsFor(CustomerCount * Math.Sqrt(Periods));

    public override double StepWeight => 1 + Periods / 2.0;

    public override CheckedPlan Check(StatedPlan plan) => new MultiPeriodChecker(this).Check(plan);

    public override IReadOnlyList<Lazy<IUnitServer>> UnitServers(int threads)
    {
        using var workers = new WorkerPool(threads);
        var search = MultiPeriodSolver.Numbered(this, workers);
        return
        [
            new(PeriodWorkspace.NewRunner(search.Engine, search.Horizon, threads, null)),
            new(() => AveragePeriod.Classic(search).RouteServer(threads)),
        ];
    }

    protected override SearchResult Search(SolveSettings settings, CancellationToken cancellation) =>
        MultiPeriodSolver.Solve(
            this,
            settings,
            (search, run) =>
            {
                var averageRoutes = AveragePeriod.Routes(search, run);
                var start = settings.Start is { } plan ? KeptSchedules.Of(search, plan) : null;
                return PeriodSearch.Solve(search.Engine, search.Horizon, averageRoutes, run, start);
            },
            cancellation
        );

    /// <summary>That of an average period. It gives the search its metric and its scales.</summary>
    public override RouteEngine NewEngine(DepotSearchProblem search, Network network) =>
        search.Join(
            network,
            new RouteCost(Vehicle.FixedCost / Periods, Vehicle.CostPerDistance, new double[search.Depots.Length])
        );
}
