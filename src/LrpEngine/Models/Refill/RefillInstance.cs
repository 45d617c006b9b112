using LrpEngine.Models.Shared;
using LrpEngine.Refills;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill;

/// <summary>A place where a vehicle loads: the depot, or a facility on the way.</summary>
internal sealed record FacilityNode(string Id) : DepotNode(Id)
{
    /// <summary>For each refill.</summary>
    public double UseCost { get; init; }

    public double ServiceTime { get; init; }
}

/// <summary>Vehicles load at one depot, serve customers, and refill at facilities on the way (Setak, Jalili Bolhassani and Karimi 2014).</summary>
internal sealed record RefillInstance(FacilityNode Depot, FacilityNode[] Facilities, CustomerNode[] Customers, VehicleTerms Vehicle, int Vehicles)
    : Instance
{
    public const string ModelName = "refill";

    public override string Model => ModelName;

    public override int CustomerCount => Customers.Length;

    public override int DepotCount => 1;

    public override int PlanSize => 2 * Customers.Length;

    public override IEnumerable<MapSite> MapSites() =>
    [
        new(Depot, SiteRole.Depot, "depots"), .. Customers.Select(customer => new MapSite(customer, SiteRole.Customer, "customers")),
        .. Facilities.Select(facility => new MapSite(facility, SiteRole.Facility, "facilities")),
    ];

    /// <summary>What surrounds any search: proofs of infeasibility before it, and the check of its plan after.</summary>
    /// <param name="method">Returns its best plan, feasible or not.</param>
    public SearchResult Solve(SearchSettings options, Func<RefillSearchProblem, SearchRun, RefillPlan> method, CancellationToken cancellation)
    {
        using var run = Verdict.Start(this, options, cancellation);
        if (Verdict.Refusal(RefillInfeasibility.Reasons(this)) is { } refusal) return refusal;
        var search = run.Phase("neighbours", () => new RefillSearchProblem(this, run.Workers));
        run.Present = plan => Check(search.ToPlan((RefillPlan)plan));
        var found = method(search, run);
        double noise = 2e-9 * Vehicle.CostPerDistance * Distances.Scale * Distances.Detour * PlanSize;
        return Verdict.On(run.Phase("check", () => Check(search.ToPlan(found))), found.Cost, found.IsFeasible, noise, run);
    }

    public override CheckedPlan Check(StatedPlan plan) => new RefillChecker(this).Check(plan);

    protected override SearchResult Search(SearchSettings options, CancellationToken cancellation) => Solve(options, Chains, cancellation);

    private static RefillPlan Chains(RefillSearchProblem search, SearchRun run)
    {
        var chains = new RefillSearch(search.Network, search.NewWorkspace, run);
        var start = run.Options.Start is { } plan ? search.StartFrom(plan) : null;
        if (start is not null) chains.Aggregator.Offer(start);
        var (first, isNearlyDone) = run.Phase("first plan", () => RoundTrips.Start(search, run, chains.Aggregator));
        return start is not null && start.Beats(first)
            ? chains.ImproveOn(start, warmth: 0.3)
            : chains.ImproveOn(first, warmth: isNearlyDone ? 0.1 : 1);
    }
}
