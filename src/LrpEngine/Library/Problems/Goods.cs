namespace LrpEngine;

/// <summary>A kind of goods.</summary>
public sealed record Product : Row
{
    /// <summary>The caller's name for it.</summary>
    public required string Id { get; init; }

    /// <summary>Needed in multi-product: for each trip that carries it.</summary>
    public double? OrderCost { get; init; }

    /// <summary>Needed in multi-product: for a unit and a year.</summary>
    public double? HoldingCost { get; init; }

    /// <summary>Needed in multi-product: for a unit.</summary>
    public double? ShortageCost { get; init; }

    /// <summary>Supply-chain: of a unit.</summary>
    public double? Weight { get; init; }

    /// <summary>Supply-chain: of a unit.</summary>
    public double? Volume { get; init; }
}

/// <summary>A product that a plant makes. A plant without such rows makes all.</summary>
public sealed record PlantProduct : Row
{
    /// <summary>The plant's id.</summary>
    public required string Plant { get; init; }

    /// <summary>The product's id.</summary>
    public required string Product { get; init; }

    /// <summary>For a year. Unlimited by default.</summary>
    public double? Capacity { get; init; }
}

/// <summary>How a depot handles a product.</summary>
public sealed record DepotProduct : Row
{
    /// <summary>The depot's id.</summary>
    public required string Depot { get; init; }

    /// <summary>The product's id.</summary>
    public required string Product { get; init; }

    /// <summary>The yearly demand that it holds without overflow. Unlimited by default.</summary>
    public double? Capacity { get; init; }

    /// <summary>For a unit.</summary>
    public double? ProcessingCost { get; init; }
}

/// <summary>A customer's random demand for a product.</summary>
public sealed record ProductDemand : Row
{
    /// <summary>The customer's id.</summary>
    public required string Customer { get; init; }

    /// <summary>The product's id.</summary>
    public required string Product { get; init; }

    /// <summary>The mean.</summary>
    public required double AnnualDemand { get; init; }

    /// <summary>For a year. By default it equals the mean.</summary>
    public double? Variance { get; init; }

    /// <summary>What it takes of a vehicle under <see cref="LoadRule.Nominal"/>.</summary>
    public double? DeliverySize { get; init; }
}

/// <summary>What a customer uses in a period.</summary>
public sealed record PeriodDemand : Row
{
    /// <summary>The customer's id.</summary>
    public required string Customer { get; init; }

    /// <summary>Counted from 1.</summary>
    public required int Period { get; init; }

    /// <summary>0 by default.</summary>
    public double? Quantity { get; init; }
}

/// <summary>A site's holding cost in one period, in place of its usual one.</summary>
public sealed record PeriodHoldingCost : Row
{
    /// <summary>The id of a depot or a customer.</summary>
    public required string Site { get; init; }

    /// <summary>Period 0 is the initial stock.</summary>
    public required int Period { get; init; }

    /// <summary>For a unit.</summary>
    public required double Cost { get; init; }
}

/// <summary>What a site of a supply chain holds of a product.</summary>
public sealed record SiteStock : Row
{
    /// <summary>The site's id.</summary>
    public required string Site { get; init; }

    /// <summary>The product's id.</summary>
    public required string Product { get; init; }

    /// <summary>In units.</summary>
    public required double Quantity { get; init; }
}

/// <summary>What a site of a supply chain wants of a product.</summary>
public sealed record SiteDemand : Row
{
    /// <summary>The site's id.</summary>
    public required string Site { get; init; }

    /// <summary>The product's id.</summary>
    public required string Product { get; init; }

    /// <summary>In units.</summary>
    public required double Quantity { get; init; }

    /// <summary>For a unit. With it, the demand may fall short.</summary>
    public double? ShortageCost { get; init; }
}
