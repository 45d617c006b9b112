using System.Runtime.CompilerServices;
using LrpEngine.Operators;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>An added operator asked for something that cannot be done.</summary>
internal sealed class MalformedMoveException(string message) : InvalidOperationException(message)
{
    /// <summary>Whether a customer would be lost, or served twice.</summary>
    public bool MiscountsCustomers { get; init; }
}

/// <summary>
/// Holds a proposal to the terms that its pricing takes for granted. It takes a few comparisons for each stretch.
/// </summary>
internal static class MoveAudit
{
    /// <param name="other">It replaces no route if the move has one route, or is a split.</param>
    /// <exception cref="MalformedMoveException">The proposal is not a move.</exception>
    [MethodImpl(Compile.Hot)]
    public static void Require(RouteHeader[] routes, NewRoute one, NewRoute other)
    {
        if (Math.Max(one.Stretches.Length, other.Stretches.Length) > NewRoute.MostStretches)
            throw new MalformedMoveException($"a route has more than {NewRoute.MostStretches} stretches");
        if (one.Replaces == other.Replaces)
            throw new MalformedMoveException("two routes replace the same one; OfferSplit makes two of one");
        ref readonly RouteHeader first = ref routes[one.Replaces];
        ref readonly RouteHeader second = ref routes[other.Replaces < 0 ? one.Replaces : other.Replaces];
        if (first.Count == 0 || second.Count == 0)
            throw new MalformedMoveException("it gave a stop of an earlier call");
        bool keepsDepots = one.Depot == first.Depot && other.Depot == second.Depot;
        bool tradesDepots = one.Depot == second.Depot && other.Depot == first.Depot;
        if (other.Replaces >= 0 && !keepsDepots && !tradesDepots)
            throw new MalformedMoveException("two routes must keep their depots, or trade them");

        Span<Stretch> all = stackalloc Stretch[2 * NewRoute.MostStretches];
        one.Stretches.CopyTo(all);
        other.Stretches.CopyTo(all[one.Stretches.Length..]);
        int served = Served(
            routes,
            all[..(one.Stretches.Length + other.Stretches.Length)],
            one.Replaces,
            other.Replaces
        );
        if (served < first.Count + (other.Replaces < 0 ? 0 : second.Count))
            throw Miscount("leaves a customer out");
    }

    /// <summary>The same for a split, whose second route still names the one that it comes from.</summary>
    public static void RequireSplit(RouteHeader[] routes, NewRoute one, NewRoute other)
    {
        bool keepsDepot = one.Depot == routes[one.Replaces].Depot && other.Depot == one.Depot;
        if (one.Replaces != other.Replaces || !keepsDepot || IsEmpty(one) || IsEmpty(other))
            throw new MalformedMoveException(
                "both parts of a split must replace the same route, keep its depot and have a customer"
            );
    }

    private static bool IsEmpty(NewRoute route)
    {
        foreach (var stretch in route.Stretches)
        {
            if (stretch.Count > 0)
                return false;
        }

        return true;
    }

    [MethodImpl(Compile.Inline)]
    private static int Served(RouteHeader[] routes, ReadOnlySpan<Stretch> stretches, int one, int other)
    {
        int served = 0;
        for (int i = 0; i < stretches.Length; i++)
        {
            var stretch = stretches[i];
            if (stretch.Count == 0)
                continue;
            if (stretch.Route != one && stretch.Route != other)
                throw Miscount("takes a customer from a route that it does not replace");
            if (stretch.First < 1 || stretch.Last > routes[stretch.Route].Count)
                throw new MalformedMoveException("it gave a stop of an earlier call");
            foreach (var earlier in stretches[..i])
            {
                bool overlaps = Math.Max(earlier.First, stretch.First) <= Math.Min(earlier.Last, stretch.Last);
                if (earlier.Route == stretch.Route && overlaps)
                    throw Miscount("serves a customer twice");
            }

            served += stretch.Count;
        }

        return served;
    }

    private static MalformedMoveException Miscount(string fault) =>
        new($"a proposal {fault}") { MiscountsCustomers = true };
}
