using LrpEngine.Depots;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>
/// Open some of the depots, and serve each customer from one of them. Models differ in what the routes cost.
/// </summary>
internal abstract record DepotInstance(
    IReadOnlyList<DepotNode> Depots,
    IReadOnlyList<CustomerNode> Customers,
    VehicleTerms Vehicle
) : Instance
{
    public int FewestDepots { get; init; }

    public int MostDepots { get; init; } = int.MaxValue;

    /// <summary>Where it has only some of the user's customers, their rows, which operators see; else null.</summary>
    public int[]? CustomerRows { get; init; }

    public override int CustomerCount => Customers.Count;

    public override int DepotCount => Depots.Count;

    public override bool RepricesRemoteRoutes => true;

    /// <summary>The most load that a route may have, and the vehicle's setting that says so.</summary>
    public virtual (double Load, string Setting) RouteLimit => (Vehicle.Capacity, "capacity");

    /// <summary>The kinds of vehicle, if the problem has the rules of a fleet; else null.</summary>
    public virtual IReadOnlyList<VehicleTerms>? Fleet => null;

    /// <summary>The terms of each depot that a plan may open where it likes. They have no id and no position.</summary>
    public virtual IEnumerable<DepotNode> DepotsAnywhere => [];

    /// <summary>Whether demand differs by day, so that <see cref="Customers"/> are only an average.</summary>
    public virtual bool HasDays => false;

    /// <summary>The customers who need a route.</summary>
    public CustomerNode[] Served()
    {
        List<CustomerNode> served = new(Customers.Count);
        foreach (var customer in Customers)
        {
            if (!customer.IsIdle)
                served.Add(customer);
        }
        return [.. served];
    }

    public override IEnumerable<MapSite> MapSites() =>
        Depots
            .Select(depot => new MapSite(depot, SiteRole.Depot, "depots"))
            .Concat(Customers.Select(customer => new MapSite(customer, SiteRole.Customer, "customers")));

    public override IReadOnlyList<Lazy<IUnitServer>> UnitServers(int threads) => [new(() => RouteServer(threads))];

    /// <summary>Runs the units of a search for depots and routes.</summary>
    public IUnitServer RouteServer(int threads)
    {
        using var workers = new WorkerPool(threads);
        return new DepotSearchProblem(this, workers).Engine.NewRunner(threads, new());
    }

    protected override SearchResult Search(SolveSettings settings, CancellationToken cancellation)
    {
        return DepotSolver.Solve(this, settings, Chains, cancellation);

        Solution Chains(DepotSearchProblem search, SearchRun run)
        {
            var start = settings.Start is { } plan ? search.StartFrom(plan) : null;
            return DepotSearch.Solve(search.Engine, run, start);
        }
    }

    /// <summary>Quick proofs of infeasibility that only this model has.</summary>
    public virtual IEnumerable<Reason> OwnFaults() => [];

    /// <summary>Joins the model's route cost to its network.</summary>
    public abstract RouteEngine NewEngine(DepotSearchProblem search, Network network);

    /// <summary>
    /// The trunk routes of an earlier plan, by the search's numbers; null in a problem without plants.
    /// </summary>
    public virtual SupplyRoute[]? SupplyOf(StatedPlan plan, DepotSearchProblem search) => null;

    /// <summary>
    /// Adds what the model decides once the routes are known. The plan has the solution's routes, in its order.
    /// </summary>
    public virtual StatedPlan Complete(StatedPlan plan, DepotSearchProblem search, Solution solution) => plan;
}
