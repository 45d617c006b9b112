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
    private const int LeastNearDepots = 8;

    // A plan may open few of its candidates, and the legs from those are most of its length. So a customer gets as many
    // depots as keep the table at about the size of a full one.
    private const int MostNearDepots = 64;
    private const int DepotPairs = 1_600_000;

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

    /// <summary>A power of two, so that a few customers more or less seldom change it.</summary>
    private static int NearDepots(int customers)
    {
        int affordable = Math.Clamp(DepotPairs / Math.Max(1, customers), LeastNearDepots, MostNearDepots);
        return 1 << int.Log2(affordable);
    }

    /// <summary>Each pair both ways, since a leg without its way back would stand for that too.</summary>
    private static List<int>[] NearPairs(RoadSites sites)
    {
        List<int>[] ends = [.. Enumerable.Range(0, sites.Count).Select(_ => new List<int>())];
        int[] customers = [.. sites.Placed.Where(place => sites[place].Role == SiteRole.Customer)];
        int[] others = [.. sites.Placed.Except(customers)];
        foreach (var kind in sites.Placed.GroupBy(place => sites[place].Role))
        {
            int fromCustomer = kind.Key switch
            {
                SiteRole.Customer => NearSites,
                SiteRole.Depot => NearDepots(customers.Length),
                _ => LeastNearDepots,
            };
            JoinNearest(customers, [.. kind], fromCustomer);
            JoinNearest(others, [.. kind], NearSites);
        }
        JoinNearest(customers, sites.Required, LeastNearDepots);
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
