namespace LrpEngine;

/// <summary>A customer's share of a plan's cost, and its five parts.</summary>
public sealed record CustomerCost
{
    /// <summary>The customer's id.</summary>
    public required string Customer { get; init; }

    /// <summary>The sum of the parts.</summary>
    public double Cost { get; init; }

    /// <summary>What the customer gets in the time that the plan's cost is for.</summary>
    public double Quantity { get; init; }

    /// <summary>Its share of the routes that visit it.</summary>
    public double Delivery { get; init; }

    /// <summary>Its share of what its depots cost to open and run.</summary>
    public double Depot { get; init; }

    /// <summary>Its share of bringing the goods from the plants.</summary>
    public double Supply { get; init; }

    /// <summary>What it causes alone: its skips, or its own stock in multi-period.</summary>
    public double Own { get; init; }

    /// <summary>Its share of the open depots and plants that deliver nothing.</summary>
    public double Overhead { get; init; }
}
