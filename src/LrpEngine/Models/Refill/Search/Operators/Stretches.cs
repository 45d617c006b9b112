using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// The stops of a rotation from position <paramref name="First"/> up to, but not including, <paramref name="End"/>.
/// </summary>
internal readonly record struct Section(int Slot, int First, int End)
{
    public int Count => End - First;
}

/// <summary>Reverses and exchanges stretches of rotations.</summary>
internal sealed class Stretches<TMetric>(WorkingRotations<TMetric> plan)
    where TMetric : struct, IMetric
{
    private int[] buffer = [];

    public void Reset()
    {
        if (buffer.Length < 2 * plan.Blocks.Stride)
            buffer = new int[2 * plan.Blocks.Stride];
    }

    public void Reverse(Section section) =>
        plan.Splice(section.Slot, section.First, section.Count, Copy(section, 0, reversed: true));

    /// <summary>False if the two overlap, or do not fit.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryExchange(Section one, Section other, bool reversed)
    {
        if (one.Slot == other.Slot && (one.First, one.End).CompareTo((other.First, other.End)) > 0)
            (one, other) = (other, one);
        if (
            (one.Slot == other.Slot && one.End > other.First)
            || !plan.MayGrow(one.Slot, other.Count)
            || !plan.MayGrow(other.Slot, one.Count)
        )
            return false;
        Span<int> first = Copy(one, 0, reversed);
        Span<int> second = Copy(other, one.Count, reversed);
        plan.Splice(other.Slot, other.First, other.Count, first);
        plan.Splice(one.Slot, one.First, one.Count, second);
        return true;
    }

    private Span<int> Copy(Section section, int offset, bool reversed)
    {
        var copy = buffer.AsSpan(offset, section.Count);
        plan.SitesOf(section.Slot)[section.First..section.End].CopyTo(copy);
        if (reversed)
            copy.Reverse();
        return copy;
    }
}
