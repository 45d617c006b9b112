using LrpEngine.Modelling;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill;

/// <summary>A place where a vehicle loads: the depot, or a facility on the way.</summary>
internal sealed record FacilityNode(string Id) : DepotNode(Id)
{
    /// <summary>For each refill.</summary>
    public double UseCost { get; init; }

    public double ServiceTime { get; init; }
}

/// <summary>
/// Vehicles load at one depot, serve customers, and refill at facilities on the way (Setak, Jalili Bolhassani and
/// Karimi 2014).
/// </summary>
internal sealed record RefillInstance(
    FacilityNode Depot,
    FacilityNode[] Facilities,
    CustomerNode[] Customers,
    VehicleTerms Vehicle,
    int Vehicles
) : Instance
{
    public const string ModelName = "refill";

    public override ModelDefinition Definition => new RefillModel();

    public override int CustomerCount => Customers.Length;

    public override int DepotCount => 1;

    /// <summary>At worst there is a refill for each customer.</summary>
    public override int PlanSize => 2 * Customers.Length;

    public override IReadOnlyList<string> OwnActivities => RefillWorkspace.ActivityNames;

    public override bool RepricesRemoteRoutes => true;

    public override IEnumerable<MapSite> MapSites() =>
        [
            new(Depot, SiteRole.Depot, "depots"),
            .. Customers.Select(customer => new MapSite(customer, SiteRole.Customer, "customers")),
            .. Facilities.Select(facility => new MapSite(facility, SiteRole.Facility, "facilities")),
        ];

    public override CheckedPlan Check(StatedPlan plan) => new RefillChecker(this).Check(plan);

    public override IReadOnlyList<Lazy<IUnitServer>> UnitServers(int threads)
    {
        using var workers = new WorkerPool(threads);
        var search = new RefillSearchProblem(this, workers);
        return
        [
            new(RefillWorkspace.NewRunner(search.Network, () => search.NewWorkspace(null), threads)),
            new(() => RoundTrips.Classic(search).RouteServer(threads)),
        ];
    }

    protected override SearchResult Search(SolveSettings settings, CancellationToken cancellation) =>
        RefillSolver.Solve(this, settings, RefillSolver.Chains, cancellation);
}
