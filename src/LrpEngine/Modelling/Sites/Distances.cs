using LrpEngine.Geometry;

namespace LrpEngine.Modelling;

/// <summary>How far apart a problem's sites are.</summary>
internal sealed record Distances
{
    public Coordinates Coordinates { get; init; }

    public double Scale { get; init; } = 1;

    public double Detour { get; init; } = 1;

    public Rounding Rounding { get; init; }

    /// <summary>The decimal place that <see cref="Rounding"/> rounds to.</summary>
    public int Decimals { get; init; }

    /// <summary>
    /// Whether a pair that the table leaves out is measured by positions. Otherwise it cannot be driven.
    /// </summary>
    public bool EstimatesMissing { get; init; }

    public DistanceTable? Table { get; init; }

    /// <summary>
    /// Whether no way through other sites is shorter or quicker than the direct one. A table, or rounding down, can
    /// make it so.
    /// </summary>
    public bool IsMetric => Table is null && Rounding is (Rounding.None or Rounding.Up);
}

/// <summary>A distance table, with a number for each <see cref="Node.Place"/> of the problem.</summary>
internal sealed record DistanceTable(IReadOnlyDictionary<string, int> Places, Roads Roads)
{
    /// <summary>A new depot has no place in the table, and so no road.</summary>
    public bool TryFind(Node from, Node to, out RoadSpan road)
    {
        road = default;
        return Places.TryGetValue(from.Place, out int start)
            && Places.TryGetValue(to.Place, out int end)
            && Roads.TryFind(start, end, out road);
    }
}
