using System.Numerics;
using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>
/// The legs that a sparse table lists, between sites and ready to use. Each site has a small hash table of its own.
/// </summary>
internal sealed class ListedLegs
{
    public const int None = -1;

    // Knuth's multiplicative hash. A site's neighbours have numbers in runs, which would otherwise collide in runs.
    private const uint Scatter = 2654435761;

    private readonly int[] firstLegOf;
    private readonly int[] firstSlotOf;
    private readonly (int End, int Leg)[] slots;
    private readonly int[] ends;

    [MethodImpl(Compile.Hot)]
    public ListedLegs(RoadLegs roads)
    {
        firstLegOf = new int[roads.Sites + 1];
        firstSlotOf = new int[roads.Sites + 1];
        List<int> all = [];
        var sitesAt = roads.SitesAtEachPlace();
        for (int site = 0; site < roads.Sites; site++)
        {
            roads.AddListedEnds(site, sitesAt, all);
            firstLegOf[site + 1] = all.Count;
            uint count = (uint)(all.Count - firstLegOf[site]);
            firstSlotOf[site + 1] = firstSlotOf[site] + (int)BitOperations.RoundUpToPowerOf2(2 * count);
        }
        ends = [.. all];
        slots = new (int, int)[firstSlotOf[^1]];
        Array.Fill(slots, (None, None));
        Exact = new (double, double)[ends.Length];
        for (int site = 0; site < roads.Sites; site++)
        {
            for (int leg = firstLegOf[site]; leg < firstLegOf[site + 1]; leg++)
            {
                slots[SlotOf(site, ends[leg])] = (ends[leg], leg);
                Exact[leg] = (roads.Length(site, ends[leg]), roads.Time(site, ends[leg]));
            }
        }
        Screens = ScreenBothWays(roads.Sites);
    }

    public (double Length, double Time)[] Exact { get; }

    /// <summary>Each is a <see cref="FloatPair"/> of the leg and its way back.</summary>
    public (ulong Lengths, ulong Times)[] Screens { get; }

    /// <summary>The legs from a site, which always has one to itself.</summary>
    [MethodImpl(Compile.Inline)]
    public Range From(int site) => firstLegOf[site]..firstLegOf[site + 1];

    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<int> EndsFrom(int site) => ends.AsSpan(From(site));

    /// <summary>The number of a leg, or <see cref="None"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public int Find(int from, int to) => slots[SlotOf(from, to)].Leg;

    /// <summary>That of a leg, or the free one where it would be.</summary>
    [MethodImpl(Compile.Inline)]
    private int SlotOf(int from, int to)
    {
        int first = firstSlotOf[from];
        int size = firstSlotOf[from + 1] - first;
        int slot = (int)((ulong)((uint)to * Scatter) * (uint)size >> 32);
        while (slots[first + slot].End != to && slots[first + slot].End != None)
            slot = (slot + 1) & (size - 1);
        return first + slot;
    }

    [MethodImpl(Compile.Hot)]
    private (ulong, ulong)[] ScreenBothWays(int sites)
    {
        var screens = new (ulong, ulong)[ends.Length];
        for (int site = 0; site < sites; site++)
        {
            for (int leg = firstLegOf[site]; leg < firstLegOf[site + 1]; leg++)
            {
                var (there, back) = (Exact[leg], Exact[Find(ends[leg], site)]);
                ulong times = FloatPair.Of(Untabled.IfNaN(there.Time), Untabled.IfNaN(back.Time));
                screens[leg] = (FloatPair.Of(there.Length, back.Length), times);
            }
        }
        return screens;
    }
}
