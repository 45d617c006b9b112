using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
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

    /// <param name="activity">The operator's number in the profile.</param>
    public static Func<RouteSubject>? Of(Instance problem, int seed, int activity, params AddedOperator[] added)
    {
        if (problem is not DepotInstance depotModel || !Arbitraries.HasRoutes(depotModel))
            return null;
        using var workers = new WorkerPool(1);
        var search = new DepotSearchProblem(depotModel, workers);
        var network = search.Engine.Network;
        var shares = Array.ConvertAll(network.Depots, depot =>
            depot with
            {
                OpeningCost = network.OpeningCost[depot.Depot],
            }
        );
        var unit = new RouteUnit(RandomRoutes.Of(search, seed), shares, new(1, 1), Effort.OfSteps(0), 0);
        return () =>
        {
            var work = search.Engine.NewWorkspace(null, added);
            work.Load(unit);
            return work.Accept(new Maker(depotModel, search, activity));
        };
    }

    private sealed class Maker(DepotInstance problem, DepotSearchProblem search, int activity)
        : IWorkspaceUser<RouteSubject>
    {
        public RouteSubject Use<TMetric, TCost, TSegment>(Workspace<TMetric, TCost, TSegment> work)
            where TMetric : struct, IMetric
            where TCost : struct, IRouteCost
            where TSegment : struct, IRouteSegment<TSegment>
        {
            work.Moves.AuditsAll = true;
            return new RouteSubject<TMetric, TCost, TSegment>(problem, search, work, activity);
        }
    }
}

/// <inheritdoc/>
internal sealed class RouteSubject<TMetric, TCost, TSegment>(
    DepotInstance problem,
    DepotSearchProblem search,
    Workspace<TMetric, TCost, TSegment> work,
    int activity
) : RouteSubject
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    private const int StepsBetweenReviews = 4;

    private readonly bool isRuin =
        activity == Workspace.Removing
        || (activity >= Workspace.FirstAdded && work.Added[activity - Workspace.FirstAdded].IsRuin);

    public override Workspace Workspace => work;

    private RouteHeader[] Routes => work.Plan.Store.Routes;

    public override double? TryMove(ref Rng random)
    {
        int customers = work.Plan.Network.Customers;
        int a = random.Below(customers);
        if (isRuin)
        {
            Span<int> removed = stackalloc int[RouteStore<TMetric>.MostChanges];
            int count = work.Ruin(activity, a, removed, ref random);

            // Some steps give up half way.
            return
                work.Insertion.TryInsertAll(removed[..count], a, random.Chance(0.3) ? 0 : 1e20, ref random) && count > 0
                ? work.Plan.Change
                : null;
        }

        if (customers < 2)
            return null;
        work.Moves.Start(double.PositiveInfinity, 0);
        work.Propose(
            activity,
            work.Totals.Locate(a),
            work.Totals.Locate((a + 1 + random.Below(customers - 1)) % customers),
            ref random
        );
        if (!work.Moves.HasMove)
            return null;
        work.ApplyMove();

        double scale = RouteAudit<TMetric, TCost, TSegment>.ScaleOf(
            Math.Abs(work.Plan.Change) + work.Plan.Cost + work.Plan.Scales.PerBlockedLeg
        );
        RequireClose(work.Plan.Change, work.Moves.Change, scale, Law.Delta, "the change that the edits make");
        return work.Moves.Change;
    }

    public override void Commit() => work.Commit();

    public override void Undo() => work.Plan.Undo();

    public override bool Stir(int step, ref Rng random)
    {
        if (step % StepsBetweenReviews == 0)
            work.Review(0);
        return step % StepsBetweenReviews == 0;
    }

    public override Reading Read() => new RouteAudit<TMetric, TCost, TSegment>(work.Plan).Read();

    public override Plan ToPlan() =>
        RandomRoutes.ToPlan(
            problem,
            search,
            [
                .. Enumerable
                    .Range(0, work.Plan.Store.Slots)
                    .Where(slot => Routes[slot].Count > 0)
                    .Select(slot => search.Engine.Evaluate(Routes[slot].Home, [.. work.Plan.Store.CustomersOf(slot)])),
            ]
        );
}
