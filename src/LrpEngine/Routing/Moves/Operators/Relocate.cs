using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves.Operators;

/// <summary>
/// Moves a customer to the best position on its neighbour's route, or next to the neighbour on its own.
/// </summary>
internal readonly struct Relocate : IOperator
{
    [MethodImpl(Compile.Hot)]
    public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        if (!a.SharesRouteWith(b))
        {
            var gap = moves.BestGap(a, b);
            moves.Offer(new(a, a.Before, a.After), new(b, gap.Head, a.Alone, gap.After));
        }
        else if (a.Position < b.Position)
            moves.Offer(new(a, a.Before, a.Between(b), b.Alone, a.Alone, b.After));
        else
            moves.Offer(new(a, b.Before, a.Alone, b.Alone, b.Between(a), a.After));
    }
}
