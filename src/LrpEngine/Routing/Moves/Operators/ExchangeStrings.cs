using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves.Operators;

/// <summary>
/// Exchanges the pair that follows a customer for a string that starts at its neighbour. Known as CROSS-exchange.
/// </summary>
internal readonly struct ExchangeStrings : IOperator
{
    [MethodImpl(Compile.Hot)]
    public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        if (a.SharesRouteWith(b))
            return;
        Stop aEnd = a.At(a.Position + 2);
        Stop bEnd = b.At(b.Position + 1);
        var given = a.At(a.Position + 1).Through(aEnd);
        moves.Offer(new(a, a.Head, b.Through(bEnd), aEnd.After), new(b, b.Before, given, bEnd.After));
        moves.Offer(new(a, a.Head, b.Alone, aEnd.After), new(b, b.Before, given, b.After));
    }
}
