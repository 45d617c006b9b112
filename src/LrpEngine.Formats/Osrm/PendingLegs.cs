using LrpEngine.Tables;

namespace LrpEngine.Formats.Osrm;

/// <summary>The legs that a problem lacks, and those of them that have come so far.</summary>
internal sealed class PendingLegs
{
    // An hour's sixth decimal is finer than the tenth of a second that OSRM gives.
    private const int TimeDecimals = 6;

    private readonly RoadSites sites;
    private readonly int[][] ends;
    private readonly FetchedLeg?[][] legs;

    public PendingLegs(RoadSites sites)
    {
        this.sites = sites;
        ends = WantedLegs.Lacking(sites);
        legs = Array.ConvertAll(ends, row => new FetchedLeg?[row.Length]);
        Count = ends.Sum(row => row.Length);
        Moves = new float?[sites.Count];
    }

    public int Count { get; }

    public int Done { get; private set; }

    /// <summary>For each place that an answer has named, the metres to its road.</summary>
    public float?[] Moves { get; }

    /// <summary>The ends of the legs from a place that have yet to come.</summary>
    public int[] EndsFrom(int place) => [.. ends[place].Where((_, at) => legs[place][at] is null)];

    /// <summary>Keeps what is wanted of an answer. A place of -1 is passed over.</summary>
    public void Take(FetchedBlock fetched)
    {
        var (sources, destinations) = fetched.Block;
        foreach (var (place, move) in fetched.Block.Places.Zip(fetched.Moves))
        {
            // On a small island of roads, where a site is moved to depends on the others in the request.
            if (place >= 0)
                Moves[place] = Math.Max(move, Moves[place] ?? 0);
        }
        foreach (var (row, from) in sources.Index())
        {
            if (from >= 0)
                TakeRow(from, destinations, fetched.Legs.AsSpan(row * destinations.Length));
        }
    }

    /// <param name="perHour">How many of the problem's units of time make an hour.</param>
    public void AddTo(Table table, double perHour)
    {
        int distance = table.Schema.IndexOf("distance");
        for (int from = 0; from < ends.Length; from++)
        {
            foreach (var (to, fetched) in ends[from].Zip(legs[from]))
            {
                var leg = fetched ?? throw new InvalidOperationException("A leg was never fetched.");
                var row = table.Add().With("from", sites.NameOf(from)).With("to", sites.NameOf(to));
                if (leg.IsRoad)
                    row.With("distance", leg.Km).With("duration", Math.Round(leg.Hours * perHour, TimeDecimals));
                else
                    table.SetInfinite(table.Rows - 1, distance);
            }
        }
    }

    private void TakeRow(int from, int[] destinations, ReadOnlySpan<FetchedLeg> row)
    {
        for (int column = 0; column < destinations.Length; column++)
        {
            int at = ends[from].AsSpan().BinarySearch(destinations[column]);
            if (at < 0 || legs[from][at] is not null)
                continue;
            legs[from][at] = row[column];
            Done++;
        }
    }
}
