using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves.Operators;

/// <summary>Moves a customer and the next to just after another stop, either way round. Known as Or-opt.</summary>
internal readonly struct OrOpt : IOperator
{
    [MethodImpl(Compile.Hot)]
    public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        if (a.Position == a.RouteSize)
            return;
        Stop next = a.At(a.Position + 1);
        foreach (var pair in (ReadOnlySpan<Stretch>)[a.Through(next), a.Through(next).Reversed])
        {
            if (!a.SharesRouteWith(b))
                moves.Offer(new(a, a.Before, next.After), new(b, b.Head, pair, b.After));
            else if (next.Position < b.Position)
                moves.Offer(new(a, a.Before, next.Between(b), b.Alone, pair, b.After));
            else if (a.Position > b.Position + 1)
                moves.Offer(new(a, b.Head, pair, b.Between(a), next.After));
        }
    }
}
