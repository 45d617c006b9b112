using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Search;

/// <summary>
/// Splits routes into compact regions of like size, by cuts in random directions, so that no boundary lasts.
/// </summary>
internal static class Bisection
{
    /// <summary>The indices of each region's routes.</summary>
    public static List<int[]> Split(Vector3[] centres, int[] sizes, int regions, ref Rng random)
    {
        List<int[]> found = [];
        Split(
            centres,
            sizes,
            [.. Enumerable.Range(0, centres.Length)],
            Math.Min(regions, centres.Length),
            found,
            ref random
        );
        return found;
    }

    [MethodImpl(Compile.Hot)]
    public static Vector3 Centre(Point[] points, ReadOnlySpan<int> stops)
    {
        var sum = Vector3.Zero;
        foreach (int stop in stops)
            sum += points[stop].ToVector();
        return sum / stops.Length;
    }

    private static void Split(
        Vector3[] centres,
        int[] sizes,
        int[] members,
        int regions,
        List<int[]> found,
        ref Rng random
    )
    {
        if (regions <= 1)
        {
            found.Add(members);
            return;
        }

        // The line through two random routes tends to run along the longer side.
        var along = centres[members[random.Below(members.Length)]] - centres[members[random.Below(members.Length)]];
        var other = centres[members[random.Below(members.Length)]] - centres[members[random.Below(members.Length)]];
        if (other.LengthSquared() > along.LengthSquared())
            along = other;
        if (along.LengthSquared() > 0)
            along = Vector3.Normalize(along);

        var order = new long[members.Length];
        var sorted = new int[members.Length];
        long customers = 0;
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = SortKey.Ascending(Vector3.Dot(along, centres[members[i]]), i);
            customers += sizes[members[i]];
        }
        Array.Sort(order);
        for (int i = 0; i < order.Length; i++)
            sorted[i] = members[SortKey.IndexOf(order[i])];

        int left = regions / 2;
        int cut = 0;
        for (
            long taken = 0;
            cut < left || (taken < customers * left / regions && sorted.Length - cut > regions - left);
            cut++
        )
            taken += sizes[sorted[cut]];
        Split(centres, sizes, sorted[..cut], left, found, ref random);
        Split(centres, sizes, sorted[cut..], regions - left, found, ref random);
    }
}
