namespace LrpEngine;

/// <summary>A route, which ends where it starts.</summary>
public sealed record PlanRoute
{
    /// <summary>The id of the site where it starts.</summary>
    public required string Depot { get; init; }

    /// <summary>Ids in driving order, without the depot at either end.</summary>
    public required IReadOnlyList<string> Stops
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>What it delivers; in reorder-point, its demand in a period.</summary>
    public double Load { get; init; }

    /// <summary>Of one trip.</summary>
    public double Length { get; init; }

    /// <summary>Of one trip, with its stops.</summary>
    public double Duration { get; init; }

    /// <summary>What it adds to the plan's cost.</summary>
    public double Cost { get; init; }

    /// <summary>Reorder-point: what a trip carries.</summary>
    public double? OrderQuantity { get; init; }

    /// <summary>Reorder-point: the stock at which a trip starts.</summary>
    public double? ReorderPoint { get; init; }

    /// <summary>Multi-product: the years between two trips.</summary>
    public double? Interval { get; init; }

    /// <summary>Multi-product: the level that a trip fills each product to.</summary>
    public IReadOnlyDictionary<string, double> OrderUpTo
    {
        get;
        init => field = Frozen.Map(value);
    } = Frozen.Map([]);

    /// <summary>Multi-period: counted from 1.</summary>
    public int? Period { get; init; }

    /// <summary>Multi-period: what each stop gets.</summary>
    public IReadOnlyList<double> Quantities
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<double>([]);

    /// <summary>Supply-chain: the vehicle's id.</summary>
    public string? Vehicle { get; init; }

    /// <summary>Supply-chain: what is loaded at the base, by product.</summary>
    public IReadOnlyDictionary<string, double> StartCargo
    {
        get;
        init => field = Frozen.Map(value);
    } = Frozen.Map([]);

    /// <summary>Supply-chain: for each stop and by product, what is loaded; negative if it is unloaded.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> Cargo
    {
        get;
        init => field = Frozen.List(value.Select(Frozen.Map));
    } = Frozen.List<IReadOnlyDictionary<string, double>>([]);

    /// <summary>Supply-chain: the start at the base, each stop, and the return.</summary>
    public IReadOnlyList<StopTimes> Schedule
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<StopTimes>([]);
}

/// <summary>When a vehicle is at a site.</summary>
public sealed record StopTimes
{
    /// <summary>The site's id.</summary>
    public required string Site { get; init; }

    /// <summary>It may then have to wait.</summary>
    public double Arrival { get; init; }

    /// <summary>Of its service.</summary>
    public double Start { get; init; }

    /// <summary>When its service ends.</summary>
    public double Departure { get; init; }
}
