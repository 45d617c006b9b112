using System.Runtime.CompilerServices;
using LrpEngine.Operators;
using LrpEngine.Search;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// Finds the best of an added operator's proposals on a model's routes. Stock, refills and cargo do not add up along a
/// route, so each proposal that its length does not rule out is made, completed as the model's own moves are, and
/// undone.
/// </summary>
internal sealed class MoveTrials<TRoutes>(MoveWorkspace work, ModelView<TRoutes> view)
    where TRoutes : struct, IModelRoutes
{
    private const int NoRoute = -1;

    // The stops of the routes of one move.
    private int[] sites = [];

    private int activity;
    private int centre;

    // Every trial of a step starts from these numbers, so that the best one can be made again.
    private Rng completing;

    // What the kept move costs, or the threshold while there is none.
    private double least;
    private bool hasMove;
    private KeptRoute keptFirst;
    private KeptRoute keptSecond;

    /// <summary>How many proposals this step has received.</summary>
    public int Offers { get; private set; }

    private static NewRoute None => new(NoRoute, 0, []);

    private ref TRoutes Routes => ref view.Routes;

    /// <param name="mostStops">Of two routes.</param>
    public void Reset(int mostStops)
    {
        if (sites.Length < mostStops)
            sites = new int[mostStops];
    }

    /// <summary>Forgets the kept move. Only one that costs at most the threshold will be kept.</summary>
    public void Start(int stepActivity, int customer, double threshold, ref Rng random)
    {
        activity = stepActivity;
        centre = customer;
        completing = new(random.NextBits());
        least = threshold;
        hasMove = false;
        Offers = 0;
    }

    [MethodImpl(Compile.Hot)]
    public void Offer(NewRoute route)
    {
        Offers++;
        var shape = Routes.ShapeOf(route.Replaces);
        MoveAudit.Require(route, shape, None, shape);
        if (LeastChange(route, shape) <= least)
            Try(route, None);
    }

    [MethodImpl(Compile.Hot)]
    public void Offer(NewRoute first, NewRoute second)
    {
        Offers++;
        var firstShape = Routes.ShapeOf(first.Replaces);
        var secondShape = Routes.ShapeOf(second.Replaces);
        MoveAudit.Require(first, firstShape, second, secondShape);
        if (!Routes.MayMix(first.Replaces, second.Replaces))
            return;

        // Two routes that trade depots take each other's places.
        bool trades = first.Depot != firstShape.Depot;
        var one = new NewRoute(first.Replaces, firstShape.Depot, trades ? second.Stretches : first.Stretches);
        var other = new NewRoute(second.Replaces, secondShape.Depot, trades ? first.Stretches : second.Stretches);
        if (LeastChange(one, firstShape) + LeastChange(other, secondShape) <= least)
            Try(one, other);
    }

    [MethodImpl(Compile.Hot)]
    public void OfferSplit(NewRoute first, NewRoute second)
    {
        Offers++;
        var shape = Routes.ShapeOf(first.Replaces);
        var added = new NewRoute(NoRoute, second.Depot, second.Stretches);
        MoveAudit.RequireSplit(first, second, shape.Depot);
        MoveAudit.Require(first, shape, added, shape);
        Try(first, added);
    }

    /// <summary>Makes the kept move, as an open transaction. False if there is none.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryMakeBest(double threshold) => hasMove && TryMake(keptFirst.Route, keptSecond.Route, threshold);

    [MethodImpl(Compile.Hot)]
    private void Try(NewRoute first, NewRoute second)
    {
        if (TryMake(first, second, least))
        {
            least = work.Change;
            hasMove = true;
            keptFirst.Set(first, new(first.Depot));
            keptSecond.Set(second, new(second.Depot));
        }

        work.Undo();
    }

    [MethodImpl(Compile.Hot)]
    private bool TryMake(NewRoute first, NewRoute second, double threshold)
    {
        var random = completing;
        var one = new AuditedRoute(first, Collect(first, sites));
        var other = new AuditedRoute(second, Collect(second, sites.AsSpan(one.Sites.Length)));
        bool isEdited;
        if (second.Replaces != NoRoute)
            isEdited = Routes.TryReplace(one, other, ref random);
        else if (other.Sites.IsEmpty)
            isEdited = Routes.TryReplace(one, ref random);
        else
            isEdited = Routes.TrySplit(one, other, ref random);
        return work.TryCompleteAdded(isEdited, activity, centre, threshold, ref random);
    }

    [MethodImpl(Compile.Inline)]
    private Span<int> Collect(NewRoute route, Span<int> buffer)
    {
        int count = 0;
        foreach (var (source, position) in new ProposedStops(route))
            buffer[count++] = Routes.SiteAt(source, position);
        return buffer[..count];
    }

    [MethodImpl(Compile.Hot)]
    private double LeastChange(NewRoute route, RouteShape old)
    {
        var stops = Collect(route, sites);
        if (stops.IsEmpty || route.Depot != old.Depot)
            return double.NegativeInfinity;
        int last = Routes.SiteAt(route.Replaces, 0);
        int formerLast = last;
        double added = 0;
        foreach (int site in stops)
        {
            added += Routes.Length(last, site);
            last = site;
        }

        for (int position = 1; position <= old.Size + 1; position++)
        {
            int site = Routes.SiteAt(route.Replaces, position);
            added -= Routes.Length(formerLast, site);
            formerLast = site;
        }

        return Routes.LeastChange(route.Replaces, added + Routes.Length(last, formerLast));
    }
}
