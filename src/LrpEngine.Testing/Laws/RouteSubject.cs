using LrpEngine.Depots;
using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Operators;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;
using LrpEngine.Testing.Drawing;

namespace LrpEngine.Testing.Laws;

/// <summary>An operator or a ruin rule of the three models that price a route by its length, load and usage.</summary>
internal abstract class RouteSubject : Subject
{
    public static readonly Type[] Models =
    [
        typeof(LocationRoutingProblem),
        typeof(ReorderPointProblem),
        typeof(MultiProductProblem),
    ];

    public abstract Workspace Workspace { get; }

    /// <summary>A maker of equal subjects, or null if the problem has no routes to start from.</summary>
    /// <param name="activity">The operator's number in the profile.</param>
    public static Func<RouteSubject>? Of(Instance instance, int seed, int activity, params AddedOperator[] added)
    {
        if (AsChainsSeeIt(instance, seed) is not DepotInstance depotInstance || !RandomRoutes.ExistFor(depotInstance))
            return null;
        using var workers = new WorkerPool(1);
        var search = new DepotSearchProblem(depotInstance, workers);
        var network = search.Engine.Network;
        DepotShare WithOpeningCost(DepotShare share) => share with { OpeningCost = network.OpeningCost[share.Depot] };
        var shares = Array.ConvertAll(network.Depots, WithOpeningCost);
        var routes = RandomRoutes.Of(search, seed);
        var unit = new RouteUnit(routes, shares, new(1, 1), Effort.OfSteps(0), (ulong)seed)
        {
            Unrouted = OptionalCustomers.Missing(network, routes),
        };
        return () =>
        {
            var workspace = search.Engine.NewWorkspace(null, added);
            workspace.Load(unit);
            return workspace.Accept(new Maker(depotInstance, search, activity));
        };
    }

    /// <summary>A chain works on one day, and on depots whose positions are known.</summary>
    private static Instance AsChainsSeeIt(Instance instance, int seed)
    {
        if (instance is not LocationRoutingInstance network)
            return instance;
        var day = network.Calendar is { } calendar ? network.OnDay(seed % calendar.Days.Count) : network;
        return day with { Depots = [.. day.Depots, .. RandomNetworks.NewDepots(day, seed)], NewDepots = null };
    }

    private sealed class Maker(DepotInstance instance, DepotSearchProblem search, int activity)
        : IWorkspaceUser<RouteSubject>
    {
        public RouteSubject Use<TMetric, TCost, TSegment>(Workspace<TMetric, TCost, TSegment> workspace)
            where TMetric : struct, IMetric
            where TCost : struct, IRouteCost
            where TSegment : struct, IRouteSegment<TSegment>
        {
            workspace.Moves.AuditsAll = true;
            return new RouteSubject<TMetric, TCost, TSegment>(instance, search, workspace, activity);
        }
    }
}

/// <inheritdoc/>
internal sealed class RouteSubject<TMetric, TCost, TSegment>(
    DepotInstance instance,
    DepotSearchProblem search,
    Workspace<TMetric, TCost, TSegment> workspace,
    int activity
) : RouteSubject
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    private const int StepsBetweenReviews = 4;

    private readonly bool isRuin =
        activity is Workspace.Removing or Workspace.Ejecting
        || (activity >= Workspace.FirstAdded && workspace.Added[activity - Workspace.FirstAdded].IsRuin);

    public override Workspace Workspace => workspace;

    public override double? TryMove(ref Rng random)
    {
        int customer = random.Below(workspace.Plan.Network.Customers);
        if (activity is Workspace.Trading or Workspace.MovingTrips)
            return workspace.Plan.RouteOf[customer] >= 0 && TryFleetMove(customer, ref random)
                ? workspace.Plan.Change
                : null;
        if (activity == Workspace.SwappingFullTails)
            return TrySwapTails(customer, ref random) ? workspace.Plan.Change : null;
        return isRuin ? TryRuin(customer, ref random) : TryOperator(customer, ref random);
    }

    public override void Commit() => workspace.Commit();

    public override void Undo() => workspace.Plan.Undo();

    public override bool Perturb(int step, ref Rng random)
    {
        if (step % StepsBetweenReviews != 0)
            return false;
        workspace.Review(0);
        return true;
    }

    public override Reading Read() => new RouteAudit<TMetric, TCost, TSegment>(workspace.Plan).Read();

    public override Plan ToPlan()
    {
        var store = workspace.Plan.Store;
        var used = Enumerable.Range(0, store.Slots).Where(slot => store.Routes[slot].Count > 0);
        var routes = used.Select(slot =>
            search.Engine.Evaluate(store.Routes[slot].Home, [.. store.CustomersOf(slot)], [.. store.VisitsOf(slot)])
        );
        return RandomRoutes.ToPlan(instance, search, [.. routes]);
    }

    private double? TryRuin(int customer, ref Rng random)
    {
        Span<int> removed = stackalloc int[RouteStore<TMetric>.MostChanges];

        // As in a chain, only the built-in ruin can begin at a customer who is on no route.
        int rule = workspace.Plan.RouteOf[customer] < 0 ? Workspace.Removing : activity;
        int count = workspace.Ruin(rule, customer, removed, ref random);
        double threshold = DrawThreshold(ref random);
        var ejection = activity == Workspace.Ejecting ? workspace.Ejection : null;
        bool isRebuilt = workspace.Insertion.TryInsertAll(removed[..count], customer, threshold, ref random, ejection);
        return isRebuilt && count > 0 ? workspace.Plan.Change : null;
    }

    private bool TrySwapTails(int customer, ref Rng random)
    {
        if (workspace.TailSwap is not { } tails || workspace.Plan.RouteOf[customer] < 0)
            return false;
        double threshold = DrawThreshold(ref random);
        workspace.Moves.Start(threshold, 0);
        return tails.TryMove(customer, threshold, ref workspace.Moves, ref random);
    }

    private bool TryFleetMove(int customer, ref Rng random)
    {
        var plan = workspace.Plan;
        var vehicles = workspace.Vehicles;
        if (activity == Workspace.MovingTrips)
            return workspace.Trips?.TryMove(customer, DrawThreshold(ref random), ref random) == true;
        if (!vehicles.HasChoice || !vehicles.TryTrade(plan.RouteOf[customer], random.Below(plan.Store.Slots)))
            return false;
        vehicles.Improve();
        return true;
    }

    private double? TryOperator(int customer, ref Rng random)
    {
        var plan = workspace.Plan;
        int customers = plan.Network.Customers;
        if (customers < 2)
            return null;
        int other = (customer + 1 + random.Below(customers - 1)) % customers;
        if (plan.RouteOf[customer] < 0 || plan.RouteOf[other] < 0)
            return null;
        workspace.Moves.Start(double.PositiveInfinity, 0);
        workspace.Propose(activity, workspace.Totals.Locate(customer), workspace.Totals.Locate(other), ref random);
        if (!workspace.Moves.HasMove)
            return null;
        workspace.Moves.Apply();

        double largestSum = Math.Abs(plan.Change) + plan.Cost + plan.Scales.PerBlockedLeg;
        double scale = RouteAudit<TMetric, TCost, TSegment>.ScaleOf(largestSum);
        RequireClose(plan.Change, workspace.Moves.Change, scale, Law.Delta, "the change that the edits make");
        return workspace.Moves.Change;
    }
}
