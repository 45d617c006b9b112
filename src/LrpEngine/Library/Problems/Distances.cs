namespace LrpEngine;

/// <summary>How legs are measured.</summary>
public sealed record DistanceRule
{
    /// <summary>Multiplies every distance before it is rounded.</summary>
    public double? Scale { get; init; }

    /// <summary>Multiplies the distances that come from positions.</summary>
    public double? Detour { get; init; }

    /// <summary>None by default.</summary>
    public Rounding? Rounding { get; init; }

    /// <summary>Impassable by default.</summary>
    public MissingRoad? Missing { get; init; }

    /// <summary>Location-routing: the decimal place that <see cref="Rounding"/> rounds to. 0 by default.</summary>
    public int? Decimals { get; init; }

    /// <summary>In the models that have times: the speed of the vehicles that state none.</summary>
    public double? Speed { get; init; }
}

/// <summary>What holds for a pair of sites that the listed distances leave out.</summary>
public enum MissingRoad
{
    /// <summary>It cannot be driven.</summary>
    Impassable,

    /// <summary>It is measured from the positions.</summary>
    Estimate,
}

/// <summary>The way from one site to another. If the way back is not listed, it holds for both.</summary>
public sealed record Road : Row
{
    /// <summary>A site's id.</summary>
    public required string From { get; init; }

    /// <summary>A site's id.</summary>
    public required string To { get; init; }

    /// <summary>Positive infinity if it cannot be driven.</summary>
    public required double Distance { get; init; }

    /// <summary>By default, the length over the vehicle's speed.</summary>
    public double? Duration { get; init; }
}
