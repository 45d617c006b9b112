using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves.Operators;

/// <summary>Swaps the ends of two routes, either way round. Known as 2-opt*.</summary>
internal readonly struct SwapTails : IOperator
{
    [MethodImpl(Compile.Hot)]
    public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        if (a.SharesRouteWith(b))
            return;
        moves.Offer(new(a, a.Head, b.Tail), new(b, b.Before, a.After));
        moves.Offer(new(a, a.Head, b.Head.Reversed), new(b, a.After.Reversed, b.After));
        moves.Offer(new(a, b.Before, a.Before.Reversed), new(b, a.Tail.Reversed, b.Tail));
    }
}
