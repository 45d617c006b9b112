using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves.Operators;

/// <summary>Moves a customer to just after another stop.</summary>
internal readonly struct Relocate : IOperator
{
    [MethodImpl(Compile.Hot)]
    public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        if (!a.SharesRouteWith(b))
            moves.Offer(new(a, a.Before, a.After), new(b, b.Head, a.Alone, b.After));
        else if (a.Position < b.Position)
            moves.Offer(new(a, a.Before, a.Between(b), b.Alone, a.Alone, b.After));
        else if (a.Position > b.Position + 1)
            moves.Offer(new(a, b.Head, a.Alone, b.Between(a), a.After));
    }
}
