using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves.Operators;

/// <summary>
/// Reverses the stretch between two customers of a route, so that they follow each other. Known as 2-opt.
/// </summary>
internal readonly struct TwoOpt : IOperator
{
    [MethodImpl(Compile.Hot)]
    public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        if (!a.SharesRouteWith(b) || Math.Abs(a.Position - b.Position) < 2)
            return;
        if (a.Position > b.Position)
            (a, b) = (b, a);
        moves.Offer(new(a, a.Head, b.Alone, a.Between(b).Reversed, b.After));
        if (a.Position > 0)
            moves.Offer(new(a, a.Before, a.Between(b).Reversed, a.Alone, b.Tail));
    }
}
