using LrpEngine.Tables;

namespace LrpEngine.Formats.Osrm;

/// <summary>
/// Takes over the legs in a journal. An address does not tell a server's map or profile, so the longest of them is
/// asked for again, lest one table be made of two servers' legs.
/// </summary>
internal sealed class EarlierRun(LegJournal journal, RoadSites sites, double maxMoveKm)
{
    // A server's answers vary a little with the request, and with updates of its speeds.
    private const double RelativeTolerance = 0.05;
    private const int TenthsTolerance = 50;

    private (int From, int To, FetchedLeg Leg)? longest;

    public void GiveTo(PendingLegs pending)
    {
        foreach (var fetched in journal.Replay(sites).Select(WithoutRefusedSites))
        {
            pending.Take(fetched);
            NoteLongest(fetched);
        }
    }

    /// <exception cref="InvalidInputException">The server answers otherwise now.</exception>
    public void RequireSameRoads(OsrmClient client, CancellationToken cancellation)
    {
        if (longest is not var (from, to, before))
            return;
        var now = FetchedLeg.NoRoad;
        new TableService(client, sites, fetched => now = fetched.Legs[0]).Fetch([new([from], [to])], cancellation);
        if (AreClose(before.Decimetres, now.Decimetres) && AreClose(before.Deciseconds, now.Deciseconds))
            return;
        string leg = $"from {Quote.Text(sites.NameOf(from))} to {Quote.Text(sites.NameOf(to))}";
        throw journal.OfOtherServer($"the leg {leg} was {before}, and is now {now}");
    }

    private static bool AreClose(int before, int now) =>
        Math.Abs(now - before) <= Math.Max(TenthsTolerance, RelativeTolerance * before);

    /// <summary>They are asked for again, since the user may have given the server a larger map for them.</summary>
    private FetchedBlock WithoutRefusedSites(FetchedBlock fetched)
    {
        int[] places = [.. fetched.Block.Places.Zip(fetched.Moves, (place, metres) => IsRefused(metres) ? -1 : place)];
        int sources = fetched.Block.Sources.Length;
        return fetched with { Block = new(places[..sources], places[sources..]) };
    }

    private bool IsRefused(float metres) => metres / 1e3 > maxMoveKm;

    private void NoteLongest(FetchedBlock fetched)
    {
        var (sources, destinations) = fetched.Block;
        for (int cell = 0; cell < fetched.Legs.Length; cell++)
        {
            if (fetched.Legs[cell].Decimetres <= (longest?.Leg.Decimetres ?? 0))
                continue;
            int from = sources[cell / destinations.Length];
            int to = destinations[cell % destinations.Length];
            if (from >= 0 && to >= 0)
                longest = (from, to, fetched.Legs[cell]);
        }
    }
}
