using LrpEngine.Geometry;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Geometry;

public sealed class KdTreeTests
{
    [SeededProperty]
    public void The_nearest_members_are_those_that_sorting_finds(int seed, bool removesSome)
    {
        // A coarse grid, so that many points tie or coincide.
        var random = new Random(seed);
        int side = 1 + random.Next(30);
        var points = Enumerable
            .Range(0, random.Next(400))
            .Select(_ => new Point(random.Next(side), random.Next(side), random.Next(2)))
            .ToArray();
        var members = Enumerable.Range(0, points.Length).ToList();
        var tree = new KdTree(points, [.. members]);
        foreach (
            int member in members.FindAll(member => removesSome && (points[member].X < side / 2 || random.Next(3) == 0))
        )
        {
            tree.Remove(member);
            members.Remove(member);
        }
        var centre = new Point(random.Next(side), random.Next(side), 0);
        var nearest = new int[1 + random.Next(40)];
        int[] found = nearest[..tree.Nearest(centre, nearest)];
        Assert.Equal(
            members.Select(member => centre.SquaredDistanceTo(points[member])).Order().Take(nearest.Length),
            found.Select(member => centre.SquaredDistanceTo(points[member]))
        );
        Assert.Equal(found.Length, found.Intersect(members).Count());
    }
}
