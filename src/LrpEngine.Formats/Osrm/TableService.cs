namespace LrpEngine.Formats.Osrm;

/// <summary>Fetches blocks of legs. A server does not tell its limits, so they are learnt from its refusals.</summary>
/// <param name="take">Gets each answer, one at a time.</param>
internal sealed class TableService(OsrmClient client, RoadSites sites, Action<FetchedBlock> take)
{
    /// <summary>OSRM's own default is 100 by 100.</summary>
    public const int UsualCells = 10_000;

    /// <summary>Keeps an address within the 8 kB that proxies commonly take.</summary>
    public const int UsualPlaces = 280;

    // Between two points of one street, OSRM's length may be below 0: by 1.4 m in Andorra. Longer roads get more room.
    private const double LeastValue = -100;

    // In metres or seconds. It is more than twice round the earth, and its tenths fit an int.
    private const double MostValue = 1e8;

    private readonly Lock gate = new();
    private int mostCells = UsualCells;
    private int mostPlaces = UsualPlaces;

    public void Fetch(IEnumerable<LegBlock> blocks, CancellationToken cancellation) =>
        client.ForEach(blocks, Fetch, cancellation);

    private static int Tenths(double value) => (int)Math.Round(10 * Math.Max(0, value));

    private async Task Fetch(LegBlock block, CancellationToken cancellation)
    {
        if (Fits(block) && await TryFetch(block, cancellation))
            return;
        foreach (var half in block.Halves())
            await Fetch(half, cancellation);
    }

    private bool Fits(LegBlock block)
    {
        lock (gate)
            return block.Cells == 1 || (block.Cells <= mostCells && block.Places.Length <= mostPlaces);
    }

    /// <summary>False if the server wants a smaller block.</summary>
    private async Task<bool> TryFetch(LegBlock block, CancellationToken cancellation)
    {
        string sources = string.Join(';', Enumerable.Range(0, block.Sources.Length));
        string destinations = string.Join(';', Enumerable.Range(block.Sources.Length, block.Destinations.Length));
        string options = $"sources={sources}&destinations={destinations}&annotations=duration,distance";
        var reply = await client.Ask("table", block.Places.Select(sites.PositionOf), options, cancellation);
        if (reply.Code is OsrmReply.TooBig or OsrmReply.TooLong && block.Cells > 1)
        {
            LowerLimit(block, reply.Code);
            return false;
        }
        if (reply.Code != OsrmReply.Ok)
            throw client.Refusal(reply);
        var fetched = new FetchedBlock(block, MovesIn(reply, block), LegsIn(reply, block));
        lock (gate)
            take(fetched);
        return true;
    }

    /// <summary>To well below the block, so that those of about its size are not all tried in vain.</summary>
    private void LowerLimit(LegBlock refused, string code)
    {
        lock (gate)
        {
            if (code == OsrmReply.TooBig)
                mostCells = Math.Min(mostCells, refused.Cells * 3 / 4);
            else
                mostPlaces = Math.Min(mostPlaces, refused.Places.Length * 3 / 4);
        }
    }

    private float[] MovesIn(OsrmReply reply, LegBlock block)
    {
        if (reply.Sources?.Length != block.Sources.Length || reply.Destinations?.Length != block.Destinations.Length)
            throw client.Nonsense("it does not list the sites that were asked for");
        return [.. reply.Sources.Concat(reply.Destinations).Select(MoveOf)];
    }

    private float MoveOf(OsrmReply.Waypoint? waypoint) =>
        waypoint?.Distance is >= 0 and <= MostValue and var metres
            ? (float)metres
            : throw client.Nonsense("it does not say how far a site is from its road");

    private static bool IsSane(double value) => value is >= LeastValue and <= MostValue;

    private FetchedLeg[] LegsIn(OsrmReply reply, LegBlock block)
    {
        var metres = CellsOf(reply.Distances, block, "distances");
        var seconds = CellsOf(reply.Durations, block, "durations");
        var legs = new FetchedLeg[block.Cells];
        for (int cell = 0; cell < legs.Length; cell++)
        {
            legs[cell] = (metres[cell], seconds[cell]) switch
            {
                (null, _) or (_, null) => FetchedLeg.NoRoad,
                (double length, double time) when IsSane(length) && IsSane(time) => new(Tenths(length), Tenths(time)),
                _ => throw client.Nonsense("a leg is negative, or longer than any road"),
            };
        }
        return legs;
    }

    private double?[] CellsOf(double?[]?[]? rows, LegBlock block, string name)
    {
        if (rows?.Length != block.Sources.Length || rows.Any(row => row?.Length != block.Destinations.Length))
            throw client.Nonsense($"its {name} are missing, or not as many as were asked for");
        return [.. rows.SelectMany(row => row ?? [])];
    }
}
