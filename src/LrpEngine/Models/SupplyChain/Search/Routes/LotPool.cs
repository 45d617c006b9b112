using System.Runtime.CompilerServices;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Part of a demand, the stock that it comes from, and the next lot of its visit.</summary>
internal readonly record struct Lot(int Demand, int Stock, double Quantity, int Next);

/// <summary>A visit's lots, for a <c>foreach</c>.</summary>
internal struct LotList(Lot[] lots, int first)
{
    private int current;
    private int next = first;

    public readonly ref readonly Lot Current
    {
        [MethodImpl(Compile.Inline)]
        get => ref lots[current];
    }

    [MethodImpl(Compile.Inline)]
    public readonly LotList GetEnumerator() => this;

    [MethodImpl(Compile.Inline)]
    public bool MoveNext()
    {
        if (next == LotPool.None)
            return false;
        current = next;
        next = lots[current].Next;
        return true;
    }
}

/// <summary>
/// Hands out the places of linked lots. It needs no journal: a lot never changes, and its place is not used again
/// before the commit, so an undo that restores a visit restores its list too.
/// </summary>
internal sealed class LotPool(int capacity)
{
    /// <summary>Ends a list. It is 0, so that a new visit has no lots.</summary>
    public const int None = 0;

    private readonly Lot[] lots = new Lot[capacity + 1];
    private readonly int[] free = new int[capacity];
    private readonly int[] dropped = new int[capacity];
    private int freeCount;
    private int freeAtStart;
    private int droppedCount;

    public int Capacity => free.Length;

    public int Free => freeCount;

    public ref readonly Lot this[int index]
    {
        [MethodImpl(Compile.Inline)]
        get => ref lots[index];
    }

    /// <summary>A list by its first lot.</summary>
    [MethodImpl(Compile.Inline)]
    public LotList From(int first) => new(lots, first);

    public void Clear()
    {
        for (int i = 0; i < free.Length; i++)
            free[i] = free.Length - i;
        freeCount = free.Length;
        freeAtStart = free.Length;
        droppedCount = 0;
    }

    [MethodImpl(Compile.Inline)]
    public int Add(Lot lot)
    {
        int index = free[--freeCount];
        lots[index] = lot;
        return index;
    }

    /// <summary>It can be read until the commit.</summary>
    [MethodImpl(Compile.Inline)]
    public void Drop(int index) => dropped[droppedCount++] = index;

    [MethodImpl(Compile.Inline)]
    public void Undo()
    {
        freeCount = freeAtStart;
        droppedCount = 0;
    }

    [MethodImpl(Compile.Inline)]
    public void Commit()
    {
        while (droppedCount > 0)
            free[freeCount++] = dropped[--droppedCount];
        freeAtStart = freeCount;
    }
}
