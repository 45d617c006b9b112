using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves.Operators;

/// <summary>Exchanges two customers.</summary>
internal readonly struct Swap : IOperator
{
    [MethodImpl(Compile.Hot)]
    public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        if (!a.SharesRouteWith(b))
        {
            moves.Offer(new(a, a.Before, b.Alone, a.After), new(b, b.Before, a.Alone, b.After));
            return;
        }
        if (a.Position == b.Position)
            return;
        if (a.Position > b.Position)
            (a, b) = (b, a);
        moves.Offer(new(a, a.Before, b.Alone, a.Between(b), a.Alone, b.After));
    }
}
