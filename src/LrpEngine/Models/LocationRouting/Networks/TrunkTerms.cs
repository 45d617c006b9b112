namespace LrpEngine.Models.LocationRouting.Networks;

/// <summary>The limits and costs of a route from a plant to depots. A limit that is absent is infinite.</summary>
internal sealed record TrunkTerms
{
    public double Capacity { get; init; } = double.PositiveInfinity;

    public int MaxStops { get; init; } = int.MaxValue;

    /// <summary>Whether a depot may be on several trunk routes of a day.</summary>
    public bool Splits { get; init; } = true;

    public double FixedCost { get; init; }

    public double CostPerDistance { get; init; }

    /// <summary>For each unit that is on board.</summary>
    public double CostPerUnitDistance { get; init; }

    /// <summary>Multiplies a trunk leg before it is rounded.</summary>
    public double DistanceScale { get; init; } = 1;
}
