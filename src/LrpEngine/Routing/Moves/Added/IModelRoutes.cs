using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Search;

namespace LrpEngine.Routing.Moves;

/// <summary>A proposed route that has passed the audit.</summary>
/// <param name="sites">Those of its stretches, in driving order.</param>
internal readonly ref struct AuditedRoute(NewRoute proposed, ReadOnlySpan<int> sites)
{
    public readonly NewRoute Proposed = proposed;
    public readonly ReadOnlySpan<int> Sites = sites;

    public int Replaces => Proposed.Replaces;

    public int Depot => Proposed.Depot;
}

/// <summary>
/// Shows the plan of a <see cref="MoveWorkspace"/> as routes, for added operators. The model says what counts as a
/// route, and numbers them. All but the edits read the committed plan. An edit opens a transaction, which the
/// workspace completes; it returns false if the model has no such move.
/// </summary>
internal interface IModelRoutes
{
    /// <summary>The most routes that one ruin may take customers from.</summary>
    int MostRuinedRoutes { get; }

    /// <summary>Makes room for a plan that has just been loaded. Returns the most stops of two of its routes.</summary>
    int Reset();

    /// <summary>Any of a customer's stops. False if it has none in this chain's region.</summary>
    bool TryLocate(int customer, ref Rng random, out Stop stop);

    /// <summary>The same, but one that <see cref="MayMix"/> with another stop is preferred.</summary>
    bool TryLocateNear(Stop other, int customer, ref Rng random, out Stop stop);

    /// <summary>A number that stands for no route has the size 0.</summary>
    RouteShape ShapeOf(int route);

    int SiteAt(int route, int position);

    /// <summary>A customer's row in the user's table.</summary>
    int RowOf(int customer);

    double Length(int from, int to);

    double Demand(Stop customer);

    double Load(int route);

    /// <summary>The position after which a customer adds the least length to a route.</summary>
    int CheapestGap(int customer, int route, Blinks blinks);

    int NearestDepot(Stop customer);

    /// <summary>Whether stops may pass between two routes.</summary>
    bool MayMix(int route, int other);

    /// <summary>
    /// The least that a route's price can change by if it gains some length, and keeps its depot and a customer.
    /// Negative infinity where its length does not tell.
    /// </summary>
    double LeastChange(int route, double addedLength);

    /// <summary>Its depot may be another one.</summary>
    bool TryReplace(AuditedRoute route, ref Rng random);

    /// <summary>Each keeps the depot of the route that it replaces, and one may be empty.</summary>
    bool TryReplace(AuditedRoute first, AuditedRoute second, ref Rng random);

    /// <summary>The second is a further route from the first one's depot.</summary>
    bool TrySplit(AuditedRoute first, AuditedRoute second, ref Rng random);

    /// <summary>Takes stops off their routes, for the model's own insertion to put back.</summary>
    /// <param name="chosen">By route and then by position.</param>
    bool TryRebuild(Stop seed, ReadOnlySpan<Stop> chosen, double threshold, ref Rng random);
}
