namespace LrpEngine.Formats.Osrm;

/// <summary>Covers the pending legs with few requests, by grouping the sources that lack much the same ends.</summary>
internal static class BlockPlanner
{
    private const int MostSources = 100;

    // How many cells a group may have for each leg that is wanted. A server's work goes more by a block's places than
    // by its cells, so a sparse table is quicker in blocks that are mostly waste.
    private const double CellsPerLegIfFull = 1.25;
    private const double CellsPerLegIfSparse = 5;

    // In a sparse table, a source with more legs is a depot, and shares few of them with the customers around it.
    private const int MostLegsOfCustomer = 128;

    public static List<LegBlock> Cover(RoadSites sites, PendingLegs pending)
    {
        bool isFull = WantedLegs.AreAll(sites);
        double cellsPerLeg = isFull ? CellsPerLegIfFull : CellsPerLegIfSparse;
        var rows = sites
            .NearOnesTogether.Select(place => (Source: place, Ends: pending.EndsFrom(place)))
            .Where(row => row.Ends.Length > 0)
            .OrderBy(row => isFull ? row.Ends.Length : Convert.ToInt32(row.Ends.Length > MostLegsOfCustomer));
        List<LegBlock> blocks = [];
        List<int> sources = [];
        HashSet<int> ends = [];
        long legs = 0;
        foreach (var row in rows)
        {
            long cells = (sources.Count + 1L) * (ends.Count + row.Ends.Count(end => !ends.Contains(end)));

            // A source's leg to itself is no waste.
            long wanted = row.Ends.Length + 1;
            if (sources.Count == MostSources || cells > cellsPerLeg * (legs + wanted))
                CloseGroup();
            sources.Add(row.Source);
            ends.UnionWith(row.Ends);
            legs += wanted;
        }
        CloseGroup();
        return blocks;

        void CloseGroup()
        {
            blocks.AddRange(Cut([.. sources], ends.Order()));
            sources.Clear();
            ends.Clear();
            legs = 0;
        }
    }

    /// <summary>Blocks that name each place whose way to its road is not known yet.</summary>
    public static IEnumerable<LegBlock> Survey(RoadSites sites, PendingLegs pending)
    {
        var unknown = sites.Placed.Where(place => pending.Moves[place] is null && pending.EndsFrom(place).Length > 0);
        return Cut([sites.Placed[0]], [.. unknown]);
    }

    private static IEnumerable<LegBlock> Cut(int[] sources, IEnumerable<int> ends)
    {
        if (sources.Length == 0)
            return [];
        int width = Math.Min(TableService.UsualCells / sources.Length, TableService.UsualPlaces - sources.Length);
        return ends.Chunk(width).Select(destinations => new LegBlock(sources, destinations));
    }
}
