using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>For each of the first sites, the nearest others among them, nearest first.</summary>
internal sealed class NeighbourLists(int sites, int wanted)
{
    // How many sites to look at, for each place in a list, for others at the same point.
    private const int CrowdLooksPerNeighbour = 8;

    private readonly int sites = sites;
    private readonly int[] lists = new int[(long)sites * Math.Clamp(sites - 1, 0, wanted)];

    public int Count { get; } = Math.Clamp(sites - 1, 0, wanted);

    public ReadOnlySpan<int> this[int site]
    {
        [MethodImpl(Compile.Inline)]
        get => lists.AsSpan(site * Count, Count);
    }

    /// <summary>
    /// Keeps the nearest of the sites offered, in order. <paramref name="distances"/> starts as infinities.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static void Offer(int site, float distance, Span<int> nearest, Span<float> distances)
    {
        int at = distances.Length - 1;
        if (distance >= distances[at])
            return;
        while (at > 0 && distances[at - 1] > distance)
        {
            distances[at] = distances[at - 1];
            nearest[at] = nearest[at - 1];
            at--;
        }
        distances[at] = distance;
        nearest[at] = site;
    }

    public void Set(int site, ReadOnlySpan<int> nearest) => nearest.CopyTo(lists.AsSpan(site * Count, Count));

    /// <summary>Fills a site's list by straight lines.</summary>
    public void Fill(int site, Point[] points, KdTree tree)
    {
        Span<int> nearest = stackalloc int[Count + 1];
        tree.Nearest(points[site], nearest);
        if (points[nearest[^1]] == points[site] && TryFillFromCrowd(site, points))
            return;

        // Among many sites at one point, the site itself may not be among the nearest.
        int self = nearest.IndexOf(site);
        if (self >= 0)
            nearest[(self + 1)..].CopyTo(nearest[self..]);
        nearest[..Count].CopyTo(lists.AsSpan(site * Count));
    }

    /// <summary>
    /// The tree would give every site of a crowd at one point the same list. Those next to it in number link the whole
    /// crowd.
    /// </summary>
    private bool TryFillFromCrowd(int site, Point[] points)
    {
        int found = 0;
        for (int step = 1; step <= CrowdLooksPerNeighbour * Count && found < Count; step++)
        {
            // The offsets are -1, 1, -2, 2 and so on.
            int other = site + (step % 2 == 0 ? step / 2 : -(step + 1) / 2);
            if (other < 0 || other >= sites || points[other] != points[site])
                continue;
            lists[site * Count + found] = other;
            found++;
        }
        return found == Count;
    }

    /// <summary>
    /// Lets <paramref name="others"/> compete with a site's list, by the shorter of the two directions.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Refine(int site, ReadOnlySpan<int> others, RoadLegs roads)
    {
        if (Count == 0)
            return;
        Span<int> nearest = stackalloc int[Count];
        Span<float> distances = stackalloc float[Count];
        distances.Fill(float.PositiveInfinity);
        var listed = this[site];
        foreach (int other in listed)
            Offer(other, ShorterWay(roads, site, other), nearest, distances);
        foreach (int other in others)
        {
            if (other != site && !listed.Contains(other))
                Offer(other, ShorterWay(roads, site, other), nearest, distances);
        }
        nearest.CopyTo(lists.AsSpan(site * Count));
    }

    [MethodImpl(Compile.Inline)]
    private static float ShorterWay(RoadLegs roads, int site, int other) =>
        (float)Math.Min(roads.Length(site, other), roads.Length(other, site));
}
