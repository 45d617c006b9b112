using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>The periods in which one customer has a visit, read a block at a time from its row of slots.</summary>
[method: MethodImpl(Compile.Inline)]
internal struct VisitPeriods(int[] slots, int row, int periods)
{
    public const int None = -1;

    private const int Block = RowKernel.Block;

    // The block in hand, and its visits that are still to come.
    private int block = -Block;
    private uint rest;

    public int Current { get; private set; }

    [MethodImpl(Compile.Inline)]
    public readonly VisitPeriods GetEnumerator() => this;

    [MethodImpl(Compile.Inline)]
    public bool MoveNext()
    {
        while (rest == 0)
        {
            block += Block;
            if (block >= periods)
                return false;
            rest = RowKernel.NotNegative(slots, row + block, periods - block);
        }

        Current = block + BitOperations.TrailingZeroCount(rest);
        rest &= rest - 1;
        return true;
    }

    /// <summary>The first from a period on, or <see cref="None"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly int From(int period)
    {
        for (int start = period; start < periods; start += Block)
        {
            uint visits = RowKernel.NotNegative(slots, row + start, periods - start);
            if (visits != 0)
                return start + BitOperations.TrailingZeroCount(visits);
        }

        return None;
    }

    /// <summary>The last before a period, or <see cref="None"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly int Before(int period)
    {
        for (int end = period; end > 0; end -= Block)
        {
            int start = Math.Max(end - Block, 0);
            uint visits = RowKernel.NotNegative(slots, row + start, end - start);
            if (visits != 0)
                return start + BitOperations.Log2(visits);
        }

        return None;
    }
}
