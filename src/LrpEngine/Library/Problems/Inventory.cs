namespace LrpEngine;

/// <summary>The prices and rules of holding stock.</summary>
public sealed record Inventory
{
    /// <summary>Needed in reorder-point: for an order.</summary>
    public double? OrderCost { get; init; }

    /// <summary>Needed in reorder-point: for a unit and a period.</summary>
    public double? HoldingCost { get; init; }

    /// <summary>Needed in reorder-point: for a unit.</summary>
    public double? ShortageCost { get; init; }

    /// <summary>Needed in multi-product: for a unit beyond a depot's capacity.</summary>
    public double? OverflowCost { get; init; }

    /// <summary>Multi-product: in years.</summary>
    public double? LeadTime { get; init; }

    /// <summary>Multi-product. By the interval, by default.</summary>
    public LoadRule? LoadRule { get; init; }

    /// <summary>Multi-period: added to every holding cost.</summary>
    public double? ObsolescenceCost { get; init; }

    /// <summary>Multi-period. Up to a maximum level, by default.</summary>
    public DeliveryPolicy? Policy { get; init; }

    /// <summary>Multi-period: the least that a visit brings.</summary>
    public double? MinDelivery { get; init; }
}

/// <summary>What a vehicle carries in a multi-product problem.</summary>
public enum LoadRule
{
    /// <summary>What its customers use between two visits.</summary>
    Interval,

    /// <summary>The sum of their delivery sizes.</summary>
    Nominal,
}

/// <summary>What a visit may bring in a multi-period problem.</summary>
public enum DeliveryPolicy
{
    /// <summary>Any quantity that the customer has room for.</summary>
    MaximumLevel,

    /// <summary>Just what fills the customer.</summary>
    OrderUpTo,
}
