using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// The stops of a rotation from position <paramref name="First"/> up to, but not including, <paramref name="End"/>.
/// </summary>
internal readonly record struct Section(int Slot, int First, int End)
{
    public int Count => End - First;

    /// <summary>For two of one rotation. An empty section comes before one that starts at its place.</summary>
    public bool ComesAfter(Section other) => First > other.First || (First == other.First && End > other.End);
}

/// <summary>Reverses and exchanges sections of rotations.</summary>
internal sealed class SectionEditor<TMetric>(WorkingRotations<TMetric> plan)
    where TMetric : struct, IMetric
{
    private int[] buffer = [];

    /// <summary>For a plan that has just been loaded.</summary>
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
        if (one.Slot == other.Slot)
        {
            // The later one is replaced first, so that the earlier one keeps its positions.
            if (one.ComesAfter(other))
                (one, other) = (other, one);
            if (one.End > other.First)
                return false;
        }

        if (!plan.MayGrow(one.Slot, other.Count) || !plan.MayGrow(other.Slot, one.Count))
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
