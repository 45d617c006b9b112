using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>
/// Finds a customer's best position under a rule for which the shortest detour may not be the best. Few positions keep
/// such a rule, so it overlooks none.
/// </summary>
internal sealed class OrderedGaps<TMetric, TSegment>(RouteRules<TMetric, TSegment> routeRules)
    where TMetric : struct, IMetric
    where TSegment : struct, IRouteSegment<TSegment>
{
    private RouteRules<TMetric, TSegment> rules = routeRules;

    // For each stop of the route at hand, the segment from it to the end.
    private TSegment[] tails = [];

    /// <summary>Makes room for routes of so many customers.</summary>
    public void Reserve(int customers)
    {
        if (TSegment.Kind == SegmentKind.Ordered && tails.Length < customers + 2)
            tails = new TSegment[customers + 2];
    }

    /// <param name="path">The route's sites, with both ends.</param>
    /// <param name="perLength">The price of a unit of length.</param>
    /// <param name="perExcess">The price of a unit of the segment's excess.</param>
    [MethodImpl(Compile.Hot)]
    public Insertion Cheapest(int customer, Home home, ReadOnlySpan<int> path, double perLength, double perExcess)
    {
        FillTails(path);
        var best = new Insertion(Blinks.Never, 0);
        double least = double.PositiveInfinity;
        var head = rules.SegmentAt(path[0]);
        for (int leg = 0; leg + 1 < path.Length; leg++)
        {
            var inward = rules.LegBetween(path[leg], customer);
            var onward = rules.LegBetween(customer, path[leg + 1]);
            var direct = rules.LegBetween(path[leg], path[leg + 1]);
            var route = TSegment.Join(TSegment.Join(head, inward, rules.SegmentAt(customer)), onward, tails[leg + 1]);
            double detour = inward.Length + onward.Length - direct.Length;
            double price = perLength * detour + perExcess * rules.SegmentExcess(home, route);
            if (price < least)
            {
                least = price;
                best = new((float)detour, leg);
            }

            head = TSegment.Join(head, direct, rules.SegmentAt(path[leg + 1]));
        }

        return best;
    }

    [MethodImpl(Compile.Inline)]
    private void FillTails(ReadOnlySpan<int> path)
    {
        tails[path.Length - 1] = rules.SegmentAt(path[^1]);
        for (int stop = path.Length - 2; stop > 0; stop--)
        {
            var leg = rules.LegBetween(path[stop], path[stop + 1]);
            tails[stop] = TSegment.Join(rules.SegmentAt(path[stop]), leg, tails[stop + 1]);
        }
    }
}
