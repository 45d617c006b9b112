using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain;

/// <summary>Finds which of some things that stand at sites, such as stocks or bases, are nearest to a site.</summary>
internal sealed class NearestHolders(Point[] points, int[] things, Func<int, int> siteOf)
{
    private readonly KdTree tree = new(
        Array.ConvertAll(things, thing => points[siteOf(thing)]),
        [.. Enumerable.Range(0, things.Length)]
    );

    /// <summary>Nearest first.</summary>
    /// <param name="except">A thing to leave out, or -1.</param>
    public int[] To(int site, int count, int except = -1)
    {
        Span<int> found = stackalloc int[except < 0 ? count : count + 1];
        int kept = 0;
        foreach (int index in found[..tree.Nearest(points[site], found)])
        {
            if (things[index] != except)
                found[kept++] = things[index];
        }
        return found[..Math.Min(kept, count)].ToArray();
    }
}
