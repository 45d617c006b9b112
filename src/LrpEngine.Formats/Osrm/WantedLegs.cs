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
        var nearest = new int[NearSites + 1];
        foreach (var kind in sites.Placed.GroupBy(place => sites[place].Role))
        {
            var tree = new KdTree(sites.Points, [.. kind]);
            foreach (int from in sites.Placed)
            {
                var role = sites[from].Role;
                bool isToDepots = role == SiteRole.Customer && kind.Key != role;

                // A site is among the nearest of its own kind.
                int wanted = isToDepots ? NearDepots : NearSites + (kind.Key == role ? 1 : 0);
                int found = tree.Nearest(sites.Points[from], nearest.AsSpan(0, wanted));
                foreach (int to in nearest.AsSpan(0, found))
                    Join(from, to);
            }
        }
        foreach (int from in sites.Placed)
        {
            int tied = sites[from].Site is CustomerNode { Depot: { } depot } ? sites.Find(depot) : -1;
            if (tied >= 0 && sites[tied].Site.HasPosition)
                Join(from, tied);
        }
        return ends;

        void Join(int one, int other)
        {
            ends[one].Add(other);
            ends[other].Add(one);
        }
    }
}
