using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves.Operators;

/// <summary>
/// Closes a route into a ring and cuts it open at a customer, for the depot nearest to it or its neighbour's; or lets
/// two routes trade depots. It opens a depot that had no route, and closes one that had only this.
/// </summary>
internal readonly struct MoveDepot : IOperator
{
    [MethodImpl(Compile.Hot)]
    public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        moves.Offer(new(a, moves.NearestDepot(a), a.Tail, a.Before));
        if (a.Depot == b.Depot)
            return;
        moves.Offer(new(a, b.Depot, a.Tail, a.Before));
        moves.Offer(new(a, b.Depot, a.Before, a.Tail), new(b, a.Depot, b.Before, b.Tail));
    }
}
