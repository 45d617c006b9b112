namespace LrpEngine.Models.Refill.Search;

/// <summary>Which trip of which tour of the whole plan, both from 0.</summary>
internal readonly record struct TripPlace(int Tour, int Trip);

/// <summary>
/// A vehicle's tour, or some consecutive trips of one (Crevier, Cordeau and Laporte 2007). It loads at its start, and
/// at each facility among its stops.
/// </summary>
/// <param name="Place">For a part of a tour, that of its first trip. Null for a whole tour.</param>
internal sealed record Rotation(int From, int[] Stops, int To, double MaxDuration, TripPlace? Place = null)
{
    public bool IsTour => Place is null;

    public static Rotation Tour(RefillNetwork network, int[] stops) =>
        new(network.Depot, stops, network.Depot, network.MaxDuration);

    /// <summary>The stops of parts that follow each other, with the refill at which each two of them meet.</summary>
    public static int[] StopsThrough(IEnumerable<Rotation> parts) =>
        [.. parts.SelectMany(part => part.Stops.Prepend(part.From)).Skip(1)];
}
