using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves.Operators;

/// <summary>Makes two routes of one, between two customers or by giving one a route of its own.</summary>
internal readonly struct SplitRoute : IOperator
{
    [MethodImpl(Compile.Hot)]
    public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        if (!a.SharesRouteWith(b) || b.Position != a.Position + 1 || b.Position > b.RouteSize)
            return;
        moves.OfferSplit(new(a, a.Head), new(a, b.Tail));
        moves.OfferSplit(new(a, a.Before, a.After), new(a, a.Alone));
    }
}
