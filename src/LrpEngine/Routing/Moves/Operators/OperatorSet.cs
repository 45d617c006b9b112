using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves.Operators;

/// <summary>The built-in operators, by number.</summary>
internal static class OperatorSet
{
    public const int Count = 7;

    /// <summary>The first ones change whole stretches, which removing and inserting strings seldom does.</summary>
    public const int LongRange = 3;

    public static readonly string[] Names =
    [
        "2-opt",
        "swap tails",
        "move depot",
        "relocate",
        "swap",
        "exchange strings",
        "split route",
    ];

    [MethodImpl(Compile.Inline)]
    public static void Propose<TMoves>(int number, Stop a, Stop b, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        switch (number)
        {
            case 0:
                default(TwoOpt).Propose(a, b, ref moves);
                break;
            case 1:
                default(SwapTails).Propose(a, b, ref moves);
                break;
            case 2:
                default(MoveDepot).Propose(a, b, ref moves);
                break;
            case 3:
                default(Relocate).Propose(a, b, ref moves);
                break;
            case 4:
                default(Swap).Propose(a, b, ref moves);
                break;
            case 5:
                default(ExchangeStrings).Propose(a, b, ref moves);
                break;
            case 6:
                default(SplitRoute).Propose(a, b, ref moves);
                break;
        }
    }
}
