namespace LrpEngine;

/// <summary>
/// A row of one of a problem's tables. A property that is null has its default, and one that the model lacks must be
/// null.
/// </summary>
public abstract record Row
{
    private protected Row() { }

    /// <summary>The caller's own data, as a JSON object. It is carried to saved files.</summary>
    public string? Extra { get; init; }
}

/// <summary>
/// A place. It has X and Y, or a latitude and a longitude, or neither if the problem lists its distances.
/// </summary>
public abstract record Site : Row
{
    private protected Site() { }

    /// <summary>The caller's name for it.</summary>
    public required string Id { get; init; }

    /// <summary>In the plane.</summary>
    public double? X { get; init; }

    /// <summary>In the plane.</summary>
    public double? Y { get; init; }

    /// <summary>In degrees. Distances are then in km.</summary>
    public double? Latitude { get; init; }

    /// <summary>In degrees.</summary>
    public double? Longitude { get; init; }
}

/// <summary>A site that routes may start from.</summary>
public sealed record Depot : Site
{
    /// <summary>Depots with the same site are alternatives at one place, such as sizes. At most one opens.</summary>
    public string? Site { get; init; }

    /// <summary>Paid if it is open.</summary>
    public double? OpeningCost { get; init; }

    /// <summary>The most that it serves; in multi-period, the most that it stores. Unlimited by default.</summary>
    public double? Capacity { get; init; }

    /// <summary>A candidate by default.</summary>
    public SiteStatus? Status { get; init; }

    /// <summary>Location-routing: for each unit that it serves.</summary>
    public double? HandlingCost { get; init; }

    /// <summary>Location-routing; and multi-period, in each period.</summary>
    public int? MaxRoutes { get; init; }

    /// <summary>Multi-period: for each period in which it receives an order.</summary>
    public double? OrderCost { get; init; }

    /// <summary>Multi-period.</summary>
    public double? InitialStock { get; init; }

    /// <summary>Multi-period: for a unit and a period.</summary>
    public double? HoldingCost { get; init; }

    /// <summary>Multi-period: what it receives in every period, in place of orders.</summary>
    public double? Production { get; init; }

    /// <summary>Refill: the time to load at the start.</summary>
    public double? ServiceTime { get; init; }

    /// <summary>Location-routing: no route starts before this.</summary>
    public double? Earliest { get; init; }

    /// <summary>Location-routing: loading begins, and a vehicle is back, by this time.</summary>
    public double? Latest { get; init; }

    /// <summary>Location-routing: for each trip.</summary>
    public double? LoadTime { get; init; }
}

/// <summary>A site that needs deliveries.</summary>
public sealed record Customer : Site
{
    /// <summary>Needed in location-routing without orders, and in refill; and in reorder-point, for a period.</summary>
    public double? Demand { get; init; }

    /// <summary>Location-routing and refill.</summary>
    public double? ServiceTime { get; init; }

    /// <summary>The id, or the site, of the only depot that may serve it.</summary>
    public string? Depot { get; init; }

    /// <summary>Needed in reorder-point.</summary>
    public double? LeadTimeDemandMean { get; init; }

    /// <summary>Needed in reorder-point: the standard deviation.</summary>
    public double? LeadTimeDemandSd { get; init; }

    /// <summary>Multi-period: the most that it stores.</summary>
    public double? Capacity { get; init; }

    /// <summary>Multi-period.</summary>
    public double? InitialStock { get; init; }

    /// <summary>Multi-period: for a unit and a period.</summary>
    public double? HoldingCost { get; init; }

    /// <summary>Location-routing: a vehicle that arrives before this waits.</summary>
    public double? Earliest { get; init; }

    /// <summary>Location-routing: the latest start of service.</summary>
    public double? Latest { get; init; }

    /// <summary>Location-routing: the room that its demand takes.</summary>
    public double? Volume { get; init; }

    /// <summary>Location-routing: what it hands back, which stays on board until the trip ends.</summary>
    public double? Pickup { get; init; }

    /// <summary>Location-routing: the room that its pickup takes.</summary>
    public double? PickupVolume { get; init; }

    /// <summary>Location-routing: when its goods can be loaded at the depot.</summary>
    public double? Ready { get; init; }

    /// <summary>Location-routing: for each unit of demand.</summary>
    public double? UnloadTime { get; init; }

    /// <summary>Location-routing: with it, the customer may be left out at this price.</summary>
    public double? SkipCost { get; init; }

    /// <summary>Location-routing: whether several visits may share its amounts.</summary>
    public bool? Split { get; init; }

    /// <summary>Location-routing: the ids of the kinds that may call. All may if there are none.</summary>
    public IReadOnlyList<string>? Vehicles
    {
        get;
        init => field = value is null ? null : Frozen.List(value);
    }

    /// <summary>Location-routing: the longest direct leg from its depot.</summary>
    public double? MaxDepotDistance { get; init; }

    /// <summary>Location-routing: the most time that the direct leg from its depot takes.</summary>
    public double? MaxDepotTime { get; init; }
}

/// <summary>A site that ships products to depots.</summary>
public sealed record Plant : Site
{
    /// <summary>For shipping one unit over one unit of distance.</summary>
    public required double CostPerUnitDistance { get; init; }
}

/// <summary>A site where a vehicle may refill.</summary>
public sealed record Facility : Site
{
    /// <summary>For each refill.</summary>
    public double? UseCost { get; init; }

    /// <summary>Paid once, if it is used at all.</summary>
    public double? OpeningCost { get; init; }

    /// <summary>The most that it hands out in all.</summary>
    public double? Capacity { get; init; }

    /// <summary>The time of a refill.</summary>
    public double? ServiceTime { get; init; }

    /// <summary>A candidate by default.</summary>
    public SiteStatus? Status { get; init; }
}

/// <summary>A factory, warehouse or customer of a supply chain.</summary>
public sealed record SupplySite : Site
{
    /// <summary>For each stop.</summary>
    public double? StopTime { get; init; }

    /// <summary>For each unit loaded.</summary>
    public double? LoadTime { get; init; }

    /// <summary>For each unit unloaded.</summary>
    public double? UnloadTime { get; init; }

    /// <summary>A vehicle that arrives before this waits.</summary>
    public double? Earliest { get; init; }

    /// <summary>The latest start of service.</summary>
    public double? Latest { get; init; }

    /// <summary>For each unit of time. With it, service may start late.</summary>
    public double? LateCost { get; init; }
}
