using LrpEngine.Operators;

namespace OwnOperators;

/// <summary>
/// Exchanges two customers of different routes, each going to its best place and not just the other's. Known as SWAP*
/// (Vidal 2022).
/// </summary>
internal readonly struct SwapStar : IOperator
{
    public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        if (a.SharesRouteWith(b))
            return;
        Span<Stretch> first = stackalloc Stretch[4],
            second = stackalloc Stretch[4];
        Replace(a, b, BestPlace(b, a, ref moves), first);
        Replace(b, a, BestPlace(a, b, ref moves), second);
        moves.Offer(new(a, first), new(b, second));
    }

    /// <summary>The stop after which a customer adds least to a route, once another has left it.</summary>
    private static Stop BestPlace<TMoves>(Stop coming, Stop leaving, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        var (best, least) = (leaving, double.PositiveInfinity);
        for (int position = 0; position <= leaving.RouteSize; position++)
        {
            if (position == leaving.Position)
                continue;
            Stop before = leaving.At(position),
                after = leaving.At(position + (position + 1 == leaving.Position ? 2 : 1));
            double detour =
                moves.Distance(before, coming) + moves.Distance(coming, after) - moves.Distance(before, after);
            if (detour < least)
                (best, least) = (before, detour);
        }

        return best;
    }

    private static void Replace(Stop leaving, Stop coming, Stop place, Span<Stretch> route)
    {
        ReadOnlySpan<Stretch> stretches =
            place.Position < leaving.Position
                ? [place.Head, coming.Alone, place.Between(leaving), leaving.After]
                : [leaving.Before, leaving.At(leaving.Position + 1).Through(place), coming.Alone, place.After];
        stretches.CopyTo(route);
    }
}
