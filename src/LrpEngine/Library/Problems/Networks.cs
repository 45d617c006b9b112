namespace LrpEngine;

/// <summary>Depots that a plan may open at positions of its own choice, and the terms of each.</summary>
public sealed record NewDepotSettings
{
    /// <summary>How many at most.</summary>
    public required int Max { get; init; }

    /// <summary>Paid for each.</summary>
    public double? OpeningCost { get; init; }

    /// <summary>The most that each serves. Unlimited by default.</summary>
    public double? Capacity { get; init; }

    /// <summary>For each unit that it serves.</summary>
    public double? HandlingCost { get; init; }

    /// <summary>The most routes from each.</summary>
    public int? MaxRoutes { get; init; }

    /// <summary>No route starts before this.</summary>
    public double? Earliest { get; init; }

    /// <summary>Loading begins, and a vehicle is back, by this time.</summary>
    public double? Latest { get; init; }

    /// <summary>For each trip.</summary>
    public double? LoadTime { get; init; }
}

/// <summary>A plant in location-routing: trunk routes bring the depots' loads from it.</summary>
public sealed record TrunkPlant : Site
{
    /// <summary>Paid if it has a trunk route, or is required.</summary>
    public double? OpeningCost { get; init; }

    /// <summary>The most that it supplies in a day. Unlimited by default.</summary>
    public double? Capacity { get; init; }

    /// <summary>For each unit that it supplies.</summary>
    public double? HandlingCost { get; init; }

    /// <summary>A candidate by default.</summary>
    public SiteStatus? Status { get; init; }
}

/// <summary>The limits and costs of a trunk route, which leaves a plant, supplies some depots and returns.</summary>
public sealed record Trunk
{
    /// <summary>The most that it carries. Unlimited by default.</summary>
    public double? Capacity { get; init; }

    /// <summary>The most depots that it supplies. Unlimited by default.</summary>
    public int? MaxStops { get; init; }

    /// <summary>False if a depot is on only one trunk route a day.</summary>
    public bool? Split { get; init; }

    /// <summary>For each route.</summary>
    public double? FixedCost { get; init; }

    /// <summary>0 by default.</summary>
    public double? CostPerDistance { get; init; }

    /// <summary>For carrying one unit over one unit of distance.</summary>
    public double? CostPerUnitDistance { get; init; }

    /// <summary>Multiplies a trunk leg before it is rounded. 1 by default.</summary>
    public double? DistanceScale { get; init; }
}

/// <summary>What a customer orders for a day. The lines for one customer and day add up.</summary>
public sealed record OrderLine : Row
{
    /// <summary>The customer's id.</summary>
    public required string Customer { get; init; }

    /// <summary>Any id, or a date. Plans spell a date as <c>2026-03-09</c>.</summary>
    public required string Day { get; init; }

    /// <summary>In place of the customer's own, as are the other amounts.</summary>
    public required double Demand { get; init; }

    /// <summary>The room that its demand takes.</summary>
    public double? Volume { get; init; }

    /// <summary>What the customer hands back.</summary>
    public double? Pickup { get; init; }

    /// <summary>The room that its pickup takes.</summary>
    public double? PickupVolume { get; init; }
}

/// <summary>A day that orders may be for: a date, a day of the week or a scenario.</summary>
public sealed record PlanningDay : Row
{
    /// <summary>As in <see cref="OrderLine.Day"/>.</summary>
    public required string Id { get; init; }

    /// <summary>How often its routes are paid for. Give it for all days, or for none.</summary>
    public double? Repeats { get; init; }
}

/// <summary>Whether a customer's depot may change from day to day.</summary>
public enum Territories
{
    /// <summary>It may.</summary>
    Free,

    /// <summary>A customer has the same depot on all days.</summary>
    Fixed,
}
