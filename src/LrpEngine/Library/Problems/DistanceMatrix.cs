using CommunityToolkit.HighPerformance;

namespace LrpEngine;

/// <summary>
/// The distances between all pairs of sites, from the site of a row to that of a column. It takes up to 4,000 sites.
/// </summary>
public sealed class DistanceMatrix : IEquatable<DistanceMatrix>
{
    /// <summary>Copies its arguments.</summary>
    /// <param name="ids">The site of each row, and of each column.</param>
    /// <param name="distances">Positive infinity where there is no road. The diagonal is not read.</param>
    /// <param name="durations">Travel times. Without them, a leg takes its length over the vehicle's speed.</param>
    /// <exception cref="ArgumentException">An array does not have a row and a column for each id.</exception>
    public DistanceMatrix(IEnumerable<string> ids, double[,] distances, double[,]? durations = null)
    {
        ArgumentNullException.ThrowIfNull(distances);
        Ids = Frozen.List(ids);
        Distances = Copy(distances, nameof(distances));
        Durations = durations is null ? null : Copy(durations, nameof(durations));
    }

    /// <summary>The site of each row, and of each column.</summary>
    public IReadOnlyList<string> Ids { get; }

    internal double[,] Distances { get; }

    internal double[,]? Durations { get; }

    /// <summary>The distance between two sites, by their places in <see cref="Ids"/>.</summary>
    public double this[int from, int to] => Distances[from, to];

    /// <summary>
    /// The travel time between two sites, by their places in <see cref="Ids"/>; null if the matrix has none.
    /// </summary>
    public double? DurationOf(int from, int to) => Durations?[from, to];

    /// <summary>Whether it has the same ids in the same order, and the same numbers.</summary>
    public bool Equals(DistanceMatrix? other) =>
        other is not null
        && Ids.Equals(other.Ids)
        && AreSame(Distances, other.Distances)
        && AreSame(Durations, other.Durations);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as DistanceMatrix);

    /// <inheritdoc/>
    public override int GetHashCode() => Ids.GetHashCode();

    private static bool AreSame(double[,]? a, double[,]? b) => a.AsSpan().SequenceEqual(b.AsSpan());

    private double[,] Copy(double[,] values, string name)
    {
        int rows = values.GetLength(0);
        int columns = values.GetLength(1);
        if (rows != Ids.Count || columns != Ids.Count)
            throw new ArgumentException($"It is {rows} by {columns}, but there are {Ids.Count} ids.", name);
        return (double[,])values.Clone();
    }
}
