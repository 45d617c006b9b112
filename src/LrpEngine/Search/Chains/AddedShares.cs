using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Search;

/// <summary>The part of the steps that each added operator gets.</summary>
internal readonly struct AddedShares
{
    /// <summary>In place of the number of an added operator.</summary>
    public const int None = -1;

    private readonly double[] shares;

    public AddedShares(IReadOnlyList<AddedOperator> added)
    {
        shares = new double[added.Count];
        for (int i = 0; i < shares.Length; i++)
            shares[i] = added[i].Share;
    }

    /// <summary>The number of one, as often as its share says. Without any, it draws no random number.</summary>
    [MethodImpl(Compile.Inline)]
    public int Draw(ref Rng random)
    {
        if (shares.Length == 0)
            return None;
        double drawn = random.NextDouble();
        for (int i = 0; i < shares.Length; i++)
        {
            drawn -= shares[i];
            if (drawn < 0)
                return i;
        }

        return None;
    }
}
