namespace LrpEngine;

/// <summary>What a plant sends a depot in a year.</summary>
public sealed record Shipment
{
    /// <summary>The plant's id.</summary>
    public required string Plant { get; init; }

    /// <summary>The depot's id.</summary>
    public required string Depot { get; init; }

    /// <summary>The product's id.</summary>
    public required string Product { get; init; }

    /// <summary>In units.</summary>
    public required double Quantity { get; init; }
}
