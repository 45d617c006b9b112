using System.Numerics;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Search.Schedules;

public sealed class BisectionTests
{
    /// <summary>Many members share a place, and a few outweigh all the others.</summary>
    [SeededProperty(MaxTest = 300)]
    public void Every_member_is_in_one_region_and_no_region_is_empty(int seed)
    {
        var random = new Random(seed);
        int[] members = [.. Enumerable.Range(0, random.Next(1, 20))];
        var centres = Array.ConvertAll(members, _ => new Vector3(random.Next(3), random.Next(2), 0));
        int[] sizes = random.GetItems([0, 1, 2, 3, 1000], members.Length);
        int wanted = random.Next(1, 25);

        var regions = Split(centres, sizes, wanted, seed);
        Assert.Equal(Math.Min(wanted, members.Length), regions.Count);
        Assert.All(regions, Assert.NotEmpty);
        Assert.Equal(members, regions.SelectMany(region => region).Order());
    }

    [SeededProperty(MaxTest = 50)]
    public void Regions_along_a_road_are_unbroken_stretches_with_like_numbers_of_customers(int seed)
    {
        const int Heavy = 5;
        var random = new Random(seed);
        int[] places = [.. Enumerable.Range(0, 300)];
        random.Shuffle(places);
        int[] sizes = Array.ConvertAll(places, place => place < 100 ? Heavy : 1);
        int wanted = random.Next(2, 9);

        double even = (double)sizes.Sum() / wanted;
        foreach (int[] region in Split(Array.ConvertAll(places, place => new Vector3(place)), sizes, wanted, seed))
        {
            Assert.Equal(region.Length - 1, region.Max(i => places[i]) - region.Min(i => places[i]));
            Assert.InRange(region.Sum(i => sizes[i]), even - 2 * Heavy, even + 2 * Heavy);
        }
    }

    [Fact]
    public void No_boundary_lasts()
    {
        Vector3[] grid = [.. Enumerable.Range(0, 36).Select(i => new Vector3(i % 6, i / 6, 0))];
        int[] sizes = Array.ConvertAll(grid, _ => 1);
        var halves = Enumerable.Range(0, 40).SelectMany(seed => Split(grid, sizes, 2, seed)).ToList();
        for (int i = 0; i < grid.Length; i++)
        {
            foreach (int next in Enumerable.Range(0, i).Where(other => Vector3.Distance(grid[i], grid[other]) == 1))
                Assert.Contains(halves, half => half.Contains(i) && half.Contains(next));
        }
    }

    private static List<int[]> Split(Vector3[] centres, int[] sizes, int regions, int seed)
    {
        var random = Rng.FromSeed(seed);
        return Bisection.Split(centres, sizes, regions, ref random);
    }
}
