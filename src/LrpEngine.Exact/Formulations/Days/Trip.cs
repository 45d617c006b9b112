namespace LrpEngine.Exact.Formulations.Days;

/// <summary>One measure of what a trip carries.</summary>
/// <param name="Peak">The most that is ever on board.</param>
internal readonly record struct Cargo(double Delivered, double Collected, double Peak)
{
    /// <summary>With one more stop, whose delivery is on board all the way to it.</summary>
    public Cargo Then(double delivery, double pickup) =>
        new(Delivered + delivery, Collected + pickup, Math.Max(Peak + delivery, Collected + pickup));
}

/// <summary>
/// A trip from its loading to the end of its last stop so far. A split customer counts with the least share.
/// </summary>
/// <param name="Stops">Rows of the customers.</param>
/// <param name="Whole">Its customers that are not split.</param>
internal sealed record Trip(int[] Stops, CustomerSet Whole, double Length, TimeSegment Time, Cargo Weight, Cargo Volume)
{
    /// <summary>Of two trips with the same customers and the same last stop.</summary>
    public bool Dominates(Trip other) =>
        Length <= other.Length
        && Weight.Peak <= other.Weight.Peak
        && Volume.Peak <= other.Volume.Peak
        && Time.Dominates(other.Time);
}
