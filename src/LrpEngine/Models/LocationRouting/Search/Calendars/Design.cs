using LrpEngine.Depots.Ranking;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>What all days share. Given a design, each day is a problem of its own.</summary>
/// <param name="Depots">The rows that a day may use, in ascending order, as are <paramref name="Plants"/>.</param>
internal sealed record Design(int[] Depots, int[] Plants)
{
    /// <summary>In <see cref="Territories"/>, for a customer whom no depot of the design may serve.</summary>
    public const int NoDepot = -1;

    /// <summary>For each customer, the row of its depot; null where that may differ from day to day.</summary>
    public int[]? Territories { get; init; }

    /// <summary>By home, the vehicles that its first routes may use for nothing; null if it suggests none.</summary>
    public Dictionary<int, int>? Fleet { get; init; }

    /// <summary>Designs with the same key have the same depots and plants.</summary>
    public ulong SitesKey => Mix(DepotSet.KeyOf(Depots), DepotSet.KeyOf(Plants));

    /// <summary>Designs with the same key are the same.</summary>
    public ulong Key
    {
        get
        {
            var fleet = (Fleet ?? []).OrderBy(home => home.Key).SelectMany(home => new[] { home.Key, home.Value });
            return (Territories ?? []).Concat(fleet).Aggregate(SitesKey, (key, number) => Mix(key, (ulong)number));
        }
    }

    public bool Has(int depot) => Array.BinarySearch(Depots, depot) >= 0;

    private static ulong Mix(ulong key, ulong number) => new Rng(key).NextBits() + number;
}
