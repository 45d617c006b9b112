using System.Runtime.CompilerServices;
using LrpEngine.Operators;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>An added operator asked for something that cannot be done.</summary>
internal sealed class MalformedMoveException(string message) : InvalidOperationException(message)
{
    /// <summary>Whether a customer would be lost, or served twice.</summary>
    public bool MiscountsCustomers { get; init; }

    public static MalformedMoveException NoCustomer() =>
        new("it gave a depot, or a stop of an earlier call, where a customer is needed");
}

/// <summary>What the audit needs to know of one of today's routes.</summary>
internal readonly record struct RouteShape(int Size, int Depot)
{
    public RouteShape(in RouteHeader route)
        : this(route.Count, route.Depot) { }
}

/// <summary>
/// Holds a proposal to the terms that its pricing takes for granted. It takes a few comparisons for each stretch.
/// </summary>
internal static class MoveAudit
{
    [MethodImpl(Compile.Inline)]
    public static void Require(RouteHeader[] routes, NewRoute one, NewRoute other) =>
        Require(one, new(routes[one.Replaces]), other, new(routes[other.Replaces < 0 ? one.Replaces : other.Replaces]));

    /// <param name="first">The route that the one replaces.</param>
    /// <param name="other">It replaces no route if the move has one route, or is a split.</param>
    /// <param name="second">The route that the other replaces, or else the first again.</param>
    /// <exception cref="MalformedMoveException">The proposal is not a move.</exception>
    [MethodImpl(Compile.Hot)]
    public static void Require(NewRoute one, RouteShape first, NewRoute other, RouteShape second)
    {
        if (Math.Max(one.Stretches.Length, other.Stretches.Length) > NewRoute.MostStretches)
            throw new MalformedMoveException($"a route has more than {NewRoute.MostStretches} stretches");
        if (one.Replaces == other.Replaces)
            throw new MalformedMoveException("two routes replace the same one; OfferSplit makes two of one");
        if (first.Size == 0 || second.Size == 0)
            throw new MalformedMoveException("it gave a stop of an earlier call");
        bool keepsDepots = one.Depot == first.Depot && other.Depot == second.Depot;
        bool tradesDepots = one.Depot == second.Depot && other.Depot == first.Depot;
        if (other.Replaces >= 0 && !keepsDepots && !tradesDepots)
            throw new MalformedMoveException("two routes must keep their depots, or trade them");

        Span<Stretch> all = stackalloc Stretch[2 * NewRoute.MostStretches];
        one.Stretches.CopyTo(all);
        other.Stretches.CopyTo(all[one.Stretches.Length..]);
        var stretches = all[..(one.Stretches.Length + other.Stretches.Length)];
        int served = Served(stretches, one.Replaces, first.Size, other.Replaces, second.Size);
        if (served < first.Size + (other.Replaces < 0 ? 0 : second.Size))
            throw Miscount("leaves a customer out");
    }

    /// <summary>The same for a split, whose second route still names the one that it comes from.</summary>
    public static void RequireSplit(NewRoute one, NewRoute other, int depot)
    {
        bool keepsDepot = one.Depot == depot && other.Depot == one.Depot;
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
    private static int Served(ReadOnlySpan<Stretch> stretches, int one, int oneSize, int other, int otherSize)
    {
        int served = 0;
        for (int i = 0; i < stretches.Length; i++)
        {
            var stretch = stretches[i];
            if (stretch.Count == 0)
                continue;
            if (stretch.Route != one && stretch.Route != other)
                throw Miscount("takes a customer from a route that it does not replace");
            if (stretch.First < 1 || stretch.Last > (stretch.Route == one ? oneSize : otherSize))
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
