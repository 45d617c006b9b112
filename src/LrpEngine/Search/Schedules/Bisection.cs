using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Search;

/// <summary>
/// Splits routes or depots into compact regions of like size, by cuts in random directions, so that no boundary lasts.
/// </summary>
internal sealed class Bisection
{
    private readonly Vector3[] centres;
    private readonly int[] sizes;
    private readonly List<int[]> found = [];

    private Bisection(Vector3[] centres, int[] sizes)
    {
        this.centres = centres;
        this.sizes = sizes;
    }

    /// <summary>The indices of each region's members. No region is empty, unless there are no members at all.</summary>
    /// <param name="sizes">How many customers each member has.</param>
    public static List<int[]> Split(Vector3[] centres, int[] sizes, int regions, ref Rng random)
    {
        var bisection = new Bisection(centres, sizes);
        bisection.Split([.. Enumerable.Range(0, centres.Length)], Math.Min(regions, centres.Length), ref random);
        return bisection.found;
    }

    [MethodImpl(Compile.Hot)]
    public static Vector3 Centre(Point[] points, ReadOnlySpan<int> stops)
    {
        var sum = Vector3.Zero;
        foreach (int stop in stops)
            sum += points[stop].ToVector();
        return sum / stops.Length;
    }

    private void Split(int[] members, int regions, ref Rng random)
    {
        if (regions <= 1)
        {
            found.Add(members);
            return;
        }

        int[] sorted = SortedAlong(DrawDirection(members, ref random), members);
        int lower = regions / 2;
        int cut = CutFor(sorted, lower, regions);
        Split(sorted[..cut], lower, ref random);
        Split(sorted[cut..], regions - lower, ref random);
    }

    /// <summary>The longer of two lines between random members tends to run along the longer side.</summary>
    private Vector3 DrawDirection(int[] members, ref Rng random)
    {
        var one = DrawLine(members, ref random);
        var other = DrawLine(members, ref random);
        var longer = other.LengthSquared() > one.LengthSquared() ? other : one;
        return longer.LengthSquared() > 0 ? Vector3.Normalize(longer) : longer;
    }

    private Vector3 DrawLine(int[] members, ref Rng random) =>
        centres[members[random.Below(members.Length)]] - centres[members[random.Below(members.Length)]];

    private int[] SortedAlong(Vector3 direction, int[] members)
    {
        var order = new long[members.Length];
        for (int i = 0; i < order.Length; i++)
            order[i] = SortKey.Ascending(Vector3.Dot(direction, centres[members[i]]), i);
        Array.Sort(order);
        var sorted = new int[members.Length];
        for (int i = 0; i < order.Length; i++)
            sorted[i] = members[SortKey.IndexOf(order[i])];
        return sorted;
    }

    /// <summary>
    /// How many members give the lower regions their share of the customers, and leave every region a member.
    /// </summary>
    private int CutFor(int[] sorted, int lower, int regions)
    {
        long customers = 0;
        foreach (int member in sorted)
            customers += sizes[member];
        long wanted = customers * lower / regions;
        int most = sorted.Length - (regions - lower);
        int cut = 0;
        long taken = 0;
        while (cut < lower || (taken < wanted && cut < most))
        {
            taken += sizes[sorted[cut]];
            cut++;
        }

        return cut;
    }
}
