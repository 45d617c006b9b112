using LrpEngine.Geometry;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Osrm;

/// <summary>
/// Chooses the legs that a table should have: all, or else those that a good plan is likely to drive.
/// </summary>
internal static class WantedLegs
{
    /// <summary>With more, the table would near the limits on its rows and on a file's size.</summary>
    public const int MostSites = 200_000;

    private const int NearSites = 32;

    // For each customer, of each other kind of site: depots, plants and facilities.
    // With 24, fewer legs are estimated, but the search does only about half of the sphere's steps.
    private const int NearDepots = 8;

    public static bool AreAll(RoadSites sites) => sites.Count <= DenseTableMetric.MostSites;

    /// <summary>For each place, the ends of its wanted legs that the problem lacks, in ascending order.</summary>
    public static int[][] Lacking(RoadSites sites)
    {
        var near = AreAll(sites) ? null : NearPairs(sites);
        var lacking = new int[sites.Count][];
        Array.Fill(lacking, []);
        foreach (int from in sites.Placed)
        {
            var ends = near?[from].Order().Distinct() ?? sites.Placed;
            lacking[from] = [.. ends.Where(to => to != from && !sites.HasLeg(from, to))];
        }
        return lacking;
    }

    /// <summary>Each pair both ways, since a leg without its way back would stand for that too.</summary>
    private static List<int>[] NearPairs(RoadSites sites)
    {
        List<int>[] ends = [.. Enumerable.Range(0, sites.Count).Select(_ => new List<int>())];
        int[] customers = [.. sites.Placed.Where(place => sites[place].Role == SiteRole.Customer)];
        int[] others = [.. sites.Placed.Except(customers)];
        foreach (var kind in sites.Placed.GroupBy(place => sites[place].Role))
        {
            JoinNearest(customers, [.. kind], kind.Key == SiteRole.Customer ? NearSites : NearDepots);
            JoinNearest(others, [.. kind], NearSites);
        }
        JoinNearest(customers, sites.Required, NearDepots);
        foreach (int from in sites.Placed)
        {
            int tied = sites[from].Site is CustomerNode { Depot: { } depot } ? sites.Find(depot) : -1;
            if (tied >= 0 && sites[tied].Site.HasPosition)
                Join(from, tied);
        }
        return ends;

        void JoinNearest(int[] starts, int[] candidates, int count)
        {
            if (candidates.Length == 0)
                return;
            var tree = new KdTree(sites.Points, candidates);
            var nearest = new int[count + 1];
            foreach (int from in starts)
            {
                // A site is among the nearest of its own kind.
                int wanted = count + (sites[from].Role == sites[candidates[0]].Role ? 1 : 0);
                int found = tree.Nearest(sites.Points[from], nearest.AsSpan(0, wanted));
                foreach (int to in nearest.AsSpan(0, found))
                    Join(from, to);
            }
        }

        void Join(int one, int other)
        {
            ends[one].Add(other);
            ends[other].Add(one);
        }
    }
}
