namespace LrpEngine.Exact.Formulations.Days;

/// <summary>A vehicle's trips, one after another. A split customer counts with the least share.</summary>
/// <param name="Trips">The stops of each, as rows of the customers.</param>
/// <param name="Whole">Its customers that are not split.</param>
internal sealed record Day(int[][] Trips, CustomerSet Whole, double Length, TimeSegment Time, double Demand)
{
    public static readonly Day Empty = new([], CustomerSet.Empty, 0, TimeSegment.Taking(0), 0);

    public IEnumerable<int> Stops => Trips.SelectMany(trip => trip);

    /// <summary>Of two days with the same customers.</summary>
    public bool Dominates(Day other) =>
        Trips.Length <= other.Trips.Length && Length <= other.Length && Time.Dominates(other.Time);
}
