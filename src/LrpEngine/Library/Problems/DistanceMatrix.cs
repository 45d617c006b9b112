namespace LrpEngine;

/// <summary>The distances between all pairs of sites, from the site of a row to that of a column. It takes up to 4,000 sites.</summary>
public sealed class DistanceMatrix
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

    private double[,] Copy(double[,] values, string name) => values.GetLength(0) == Ids.Count && values.GetLength(1) == Ids.Count
        ? (double[,])values.Clone()
        : throw new ArgumentException($"It is {values.GetLength(0)} by {values.GetLength(1)}, but there are {Ids.Count} ids.", name);
}
