using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>Keeps the route rule while a first plan joins customers into ever longer paths, end to end.</summary>
internal abstract class GrowingPaths
{
    /// <summary>
    /// Whether the path that <see cref="Join"/> would make keeps the rule as a route, in some direction.
    /// </summary>
    public abstract bool MayJoin(int first, int a, int b, int last);

    /// <summary>
    /// Joins the path from <paramref name="first"/> to <paramref name="a"/> and that from <paramref name="b"/> to
    /// <paramref name="last"/>.
    /// </summary>
    public abstract void Join(int first, int a, int b, int last);
}

/// <param name="site">That of the home's depot.</param>
/// <param name="customers">Each starts as a path of its own. The methods take places in this list.</param>
internal sealed class GrowingPaths<TMetric, TSegment>(
    RouteRules<TMetric, TSegment> routeRules,
    Home home,
    int site,
    int[] customers
) : GrowingPaths
    where TMetric : struct, IMetric
    where TSegment : struct, IRouteSegment<TSegment>
{
    // For each end of a path, the segment from it to the other end.
    private readonly TSegment[] fromEnd = Array.ConvertAll(customers, routeRules.SegmentAt);
    private RouteRules<TMetric, TSegment> rules = routeRules;

    public override bool MayJoin(int first, int a, int b, int last) =>
        Keeps(first, Joined(first, a, b), last) || Keeps(last, Joined(last, b, a), first);

    public override void Join(int first, int a, int b, int last)
    {
        var forward = Joined(first, a, b);
        var backward = Joined(last, b, a);
        fromEnd[first] = forward;
        fromEnd[last] = backward;
    }

    private TSegment Joined(int start, int from, int to) =>
        TSegment.Join(fromEnd[start], rules.LegBetween(customers[from], customers[to]), fromEnd[to]);

    private bool Keeps(int start, TSegment path, int end)
    {
        var outward = TSegment.Join(rules.SegmentAt(site), rules.LegBetween(site, customers[start]), path);
        var route = TSegment.Join(outward, rules.LegBetween(customers[end], site), rules.SegmentAt(site));
        return rules.SegmentExcess(home, route) == 0;
    }
}
