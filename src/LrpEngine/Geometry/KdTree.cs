using System.Numerics;
using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>A balanced k-d tree, kept implicitly in the order of its points.</summary>
internal sealed class KdTree
{
    private const int LeafSize = 16;
    private const int MostOnStack = 256;

    // Knuth's multiplicative hash. It scatters the pivots, so that sorted points do not take quadratic time.
    private const uint PivotHash = 2654435761;

    private readonly Point[] points;
    private readonly int[] ids;

    // A node's cut is kept at its middle index, which no other node shares.
    private readonly (int Axis, float At)[] cuts;

    // Made at the first removal: how many of each node's points are gone, and where each member lies.
    private int[]? removedUnder;
    private int[]? indexOf;
    private int removed;

    /// <summary>Indexes the <paramref name="members"/> of <paramref name="all"/>.</summary>
    public KdTree(Point[] all, ReadOnlySpan<int> members)
    {
        ids = members.ToArray();
        points = new Point[ids.Length];
        for (int i = 0; i < ids.Length; i++)
            points[i] = all[ids[i]];
        cuts = new (int, float)[ids.Length];
        Build(0, ids.Length);
    }

    /// <summary>
    /// Numbers the members from 0 in tree order, in which near points tend to be near each other, and returns their old
    /// numbers.
    /// </summary>
    public int[] Renumber()
    {
        int[] old = [.. ids];
        for (int i = 0; i < ids.Length; i++)
            ids[i] = i;
        return old;
    }

    /// <summary>Takes out a member, of a tree whose members are numbered from 0.</summary>
    public void Remove(int member)
    {
        if (indexOf is null)
        {
            indexOf = new int[ids.Length];
            removedUnder = new int[ids.Length];
            for (int i = 0; i < ids.Length; i++)
                indexOf[ids[i]] = i;
        }
        int index = indexOf[member];
        points[index] = new(float.PositiveInfinity, 0, 0);
        removed++;
        int low = 0;
        int high = ids.Length;
        while (high - low > LeafSize)
        {
            int middle = (low + high) >>> 1;
            removedUnder![middle]++;
            if (index < middle)
                high = middle;
            else
                low = middle;
        }
    }

    /// <summary>
    /// Fills <paramref name="nearest"/> with the closest members, nearest first, and returns how many there are.
    /// </summary>
    public int Nearest(Point point, Span<int> nearest)
    {
        if (nearest.IsEmpty)
            return 0;
        int wanted = nearest.Length;
        Span<float> squared = wanted <= MostOnStack ? stackalloc float[wanted] : new float[wanted];
        squared.Fill(float.PositiveInfinity);
        Visit(0, ids.Length, point, nearest, squared);
        return Math.Min(wanted, ids.Length - removed);
    }

    [MethodImpl(Compile.Hot)]
    private void Visit(int low, int high, Point point, Span<int> nearest, Span<float> squared)
    {
        while (high - low > LeafSize)
        {
            int middle = (low + high) >>> 1;
            if (removedUnder is not null && removedUnder[middle] == high - low)
                return;

            // First the side of the cut that the point is on; then the other, if it can hold anything nearer.
            float beyond = point[cuts[middle].Axis] - cuts[middle].At;
            if (beyond < 0)
                Visit(low, middle, point, nearest, squared);
            else
                Visit(middle, high, point, nearest, squared);
            if (beyond * beyond >= squared[^1])
                return;
            if (beyond < 0)
                low = middle;
            else
                high = middle;
        }
        for (int i = low; i < high; i++)
            NeighbourLists.Offer(ids[i], point.SquaredDistanceTo(points[i]), nearest, squared);
    }

    [MethodImpl(Compile.Hot)]
    private void Build(int low, int high)
    {
        if (high - low <= LeafSize)
            return;
        int middle = (low + high) >>> 1;
        int axis = WidestAxis(low, high);
        Select(low, high - 1, middle, axis);
        cuts[middle] = (axis, points[middle][axis]);
        Build(low, middle);
        Build(middle, high);
    }

    [MethodImpl(Compile.Inline)]
    private int WidestAxis(int low, int high)
    {
        Vector3 least = new(float.MaxValue);
        Vector3 most = new(float.MinValue);
        foreach (var (x, y, z) in points.AsSpan(low..high))
        {
            least = Vector3.MinNative(least, new(x, y, z));
            most = Vector3.MaxNative(most, new(x, y, z));
        }
        var width = most - least;
        if (width.X >= width.Y && width.X >= width.Z)
            return 0;
        return width.Y >= width.Z ? 1 : 2;
    }

    /// <summary>
    /// Hoare's selection: leaves the point of that rank in place, with none greater before it and none less after it.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private void Select(int low, int high, int rank, int axis)
    {
        while (low < high)
        {
            uint offset = (uint)(low + high) * PivotHash % (uint)(high - low + 1);
            float pivot = points[low + (int)offset][axis];
            int i = low;
            int j = high;
            while (i <= j)
            {
                while (points[i][axis] < pivot)
                    i++;
                while (points[j][axis] > pivot)
                    j--;
                if (i > j)
                    break;
                (points[i], points[j]) = (points[j], points[i]);
                (ids[i], ids[j]) = (ids[j], ids[i]);
                i++;
                j--;
            }
            if (rank <= j)
                high = j;
            else if (rank >= i)
                low = i;
            else
                return;
        }
    }
}
