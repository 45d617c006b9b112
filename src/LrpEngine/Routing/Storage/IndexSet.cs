using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Storage;

/// <summary>A set of whole numbers below a bound, with constant-time changes and its members side by side.</summary>
internal sealed class IndexSet(int bound)
{
    private readonly int[] members = new int[bound];

    // Only a member's place is up to date.
    private readonly int[] placeOf = new int[bound];
    private int count;

    /// <summary>In the order of their adding, except that the last fills the gap of one that is removed.</summary>
    public ReadOnlySpan<int> Members => members.AsSpan(0, count);

    [MethodImpl(Compile.Inline)]
    public bool Contains(int index) => placeOf[index] < count && members[placeOf[index]] == index;

    /// <summary>Does nothing for a member.</summary>
    [MethodImpl(Compile.Inline)]
    public void Add(int index)
    {
        if (Contains(index))
            return;
        placeOf[index] = count;
        members[count++] = index;
    }

    /// <summary>Does nothing for a number that is no member.</summary>
    [MethodImpl(Compile.Inline)]
    public void Remove(int index)
    {
        if (!Contains(index))
            return;
        int last = members[--count];
        members[placeOf[index]] = last;
        placeOf[last] = placeOf[index];
    }

    public void Clear() => count = 0;
}
