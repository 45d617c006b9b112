using LrpEngine.Operators;

namespace OwnOperators;

/// <summary>
/// Exchanges two customers of different routes, each going to its best place and not just the other's. Known as SWAP*
/// (Vidal 2022).
/// </summary>
internal readonly struct SwapStar : IOperator
{
    // A new route is the customer who comes, and three stretches of the old one.
    private const int Stretches = 4;

    public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        if (a.SharesRouteWith(b))
            return;
        Span<Stretch> first = stackalloc Stretch[Stretches];
        Span<Stretch> second = stackalloc Stretch[Stretches];
        Replace(a, b, BestPlace(b, a, ref moves), first);
        Replace(b, a, BestPlace(a, b, ref moves), second);
        moves.Offer(new(a, first), new(b, second));
    }

    /// <summary>The stop after which a customer adds least to a route, once another has left it.</summary>
    private static Stop BestPlace<TMoves>(Stop coming, Stop leaving, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        var best = leaving;
        double least = double.PositiveInfinity;
        for (int position = 0; position <= leaving.RouteSize; position++)
        {
            if (position == leaving.Position)
                continue;
            int next = position + 1 == leaving.Position ? position + 2 : position + 1;
            var before = leaving.At(position);
            var after = leaving.At(next);
            double detour =
                moves.Distance(before, coming) + moves.Distance(coming, after) - moves.Distance(before, after);
            if (detour < least)
            {
                best = before;
                least = detour;
            }
        }

        return best;
    }

    /// <summary>
    /// Writes the route of <paramref name="leaving"/> without it, and with another customer after
    /// <paramref name="place"/>.
    /// </summary>
    private static void Replace(Stop leaving, Stop coming, Stop place, Span<Stretch> route)
    {
        ReadOnlySpan<Stretch> stretches =
            place.Position < leaving.Position
                ? [place.Head, coming.Alone, place.Between(leaving), leaving.After]
                : [leaving.Before, leaving.At(leaving.Position + 1).Through(place), coming.Alone, place.After];
        stretches.CopyTo(route);
    }
}
