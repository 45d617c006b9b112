using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves.Operators;

/// <summary>The built-in operators, by number.</summary>
internal static class OperatorSet
{
    public const int TwoOpt = 0;
    public const int SwapTails = 1;
    public const int MoveDepot = 2;
    public const int Relocate = 3;
    public const int Swap = 4;
    public const int ExchangeStrings = 5;
    public const int SplitRoute = 6;
    public const int OrOpt = 7;
    public const int Count = 8;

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
        "or-opt",
    ];

    [MethodImpl(Compile.Inline)]
    public static void Propose<TMoves>(int number, Stop a, Stop b, ref TMoves moves)
        where TMoves : struct, IMoves
    {
        switch (number)
        {
            case TwoOpt:
                default(TwoOpt).Propose(a, b, ref moves);
                break;
            case SwapTails:
                default(SwapTails).Propose(a, b, ref moves);
                break;
            case MoveDepot:
                default(MoveDepot).Propose(a, b, ref moves);
                break;
            case Relocate:
                default(Relocate).Propose(a, b, ref moves);
                break;
            case Swap:
                default(Swap).Propose(a, b, ref moves);
                break;
            case ExchangeStrings:
                default(ExchangeStrings).Propose(a, b, ref moves);
                break;
            case OrOpt:
                default(OrOpt).Propose(a, b, ref moves);
                break;
            case SplitRoute:
                default(SplitRoute).Propose(a, b, ref moves);
                break;
        }
    }
}
