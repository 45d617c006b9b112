namespace LrpEngine;

/// <summary>The one kind of vehicle of a model without a mixed fleet.</summary>
public sealed record Vehicle
{
    /// <summary>The most that it carries.</summary>
    public required double Capacity { get; init; }

    /// <summary>For each route; in multi-period, for each vehicle over all periods.</summary>
    public double? FixedCost { get; init; }

    /// <summary>1 by default.</summary>
    public double? CostPerDistance { get; init; }

    /// <summary>Location-routing and refill: the most travel and service time of a route.</summary>
    public double? MaxDuration { get; init; }

    /// <summary>Location-routing and refill. 1 by default.</summary>
    public double? Speed { get; init; }

    /// <summary>Reorder-point: the most demand in a period that one route serves.</summary>
    public double? ServiceCapacity { get; init; }

    /// <summary>Refill: how many there are. 1 by default.</summary>
    public int? Count { get; init; }
}

/// <summary>A vehicle of a supply chain.</summary>
public sealed record FleetVehicle : Row
{
    /// <summary>The caller's name for it.</summary>
    public required string Id { get; init; }

    /// <summary>Unlimited by default.</summary>
    public double? WeightCapacity { get; init; }

    /// <summary>Unlimited by default.</summary>
    public double? VolumeCapacity { get; init; }

    /// <summary>Paid if it runs.</summary>
    public double? FixedCost { get; init; }

    /// <summary>1 by default.</summary>
    public double? CostPerDistance { get; init; }

    /// <summary>For the whole of its route, waits too.</summary>
    public double? CostPerTime { get; init; }

    /// <summary>1 by default.</summary>
    public double? Speed { get; init; }

    /// <summary>Unlimited by default.</summary>
    public double? MaxDuration { get; init; }

    /// <summary>For each unit of time. With it, a route may run over.</summary>
    public double? OvertimeCost { get; init; }
}

/// <summary>A site where a vehicle may be based, or may stop.</summary>
public sealed record VehicleSite : Row
{
    /// <summary>The vehicle's id.</summary>
    public required string Vehicle { get; init; }

    /// <summary>The site's id.</summary>
    public required string Site { get; init; }
}
