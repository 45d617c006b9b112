namespace LrpEngine;

/// <summary>The one kind of vehicle of a model without a mixed fleet.</summary>
public sealed record Vehicle
{
    /// <summary>The most that it carries. In location-routing it may be infinite.</summary>
    public required double Capacity { get; init; }

    /// <summary>For each route; in multi-period, for each vehicle over all periods.</summary>
    public double? FixedCost { get; init; }

    /// <summary>1 by default.</summary>
    public double? CostPerDistance { get; init; }

    /// <summary>Location-routing and refill: the most travel and service time of a route.</summary>
    public double? MaxDuration { get; init; }

    /// <summary>Location-routing and refill. By default <see cref="DistanceRule.Speed"/>, or else 1.</summary>
    public double? Speed { get; init; }

    /// <summary>Reorder-point: the most demand in a period that one route serves.</summary>
    public double? ServiceCapacity { get; init; }

    /// <summary>How many there are. By default 1 in refill, and as many as are needed in location-routing.</summary>
    public int? Count { get; init; }

    /// <summary>Location-routing: the most volume that it carries. Unlimited by default.</summary>
    public double? VolumeCapacity { get; init; }

    /// <summary>Location-routing: for the whole of a route, waits too.</summary>
    public double? CostPerTime { get; init; }

    /// <summary>Location-routing: for each vehicle that is kept, however often its route is driven.</summary>
    public double? OwnershipCost { get; init; }

    /// <summary>Location-routing: the longest route. Unlimited by default.</summary>
    public double? MaxDistance { get; init; }

    /// <summary>Location-routing: the start of its shift.</summary>
    public double? Earliest { get; init; }

    /// <summary>Location-routing: the end of its shift.</summary>
    public double? Latest { get; init; }

    /// <summary>Location-routing: the id, or the site, of its only base.</summary>
    public string? Depot { get; init; }

    /// <summary>Location-routing: how many trips a route may have. 1 by default.</summary>
    public int? MaxTrips { get; init; }

    /// <summary>Location-routing: false if a route ends at its last stop.</summary>
    public bool? Returns { get; init; }

    /// <summary>Location-routing: multiplies its travel times. 1 by default.</summary>
    public double? TimeFactor { get; init; }
}

/// <summary>A kind of vehicle in location-routing.</summary>
public sealed record VehicleType : Row
{
    /// <summary>The caller's name for it.</summary>
    public required string Id { get; init; }

    /// <summary>The most that it carries. Unlimited by default.</summary>
    public double? Capacity { get; init; }

    /// <summary>For each route.</summary>
    public double? FixedCost { get; init; }

    /// <summary>1 by default.</summary>
    public double? CostPerDistance { get; init; }

    /// <summary>The longest route, waits too. Unlimited by default.</summary>
    public double? MaxDuration { get; init; }

    /// <summary>By default <see cref="DistanceRule.Speed"/>, or else 1.</summary>
    public double? Speed { get; init; }

    /// <summary>The most routes of this kind, at all depots together. Unlimited by default.</summary>
    public int? Count { get; init; }

    /// <summary>The most volume that it carries. Unlimited by default.</summary>
    public double? VolumeCapacity { get; init; }

    /// <summary>For the whole of a route, waits too.</summary>
    public double? CostPerTime { get; init; }

    /// <summary>For each vehicle that is kept, however often its route is driven.</summary>
    public double? OwnershipCost { get; init; }

    /// <summary>The longest route. Unlimited by default.</summary>
    public double? MaxDistance { get; init; }

    /// <summary>The start of its shift.</summary>
    public double? Earliest { get; init; }

    /// <summary>The end of its shift.</summary>
    public double? Latest { get; init; }

    /// <summary>The id, or the site, of its only base.</summary>
    public string? Depot { get; init; }

    /// <summary>How many trips a route may have. 1 by default.</summary>
    public int? MaxTrips { get; init; }

    /// <summary>False if a route ends at its last stop.</summary>
    public bool? Returns { get; init; }

    /// <summary>Multiplies its travel times. 1 by default.</summary>
    public double? TimeFactor { get; init; }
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
