namespace LrpEngine;

/// <summary>A vehicle's day. It ends where it starts, unless its kind of vehicle does not return.</summary>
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

    /// <summary>Location-routing with orders: its day's id.</summary>
    public string? Day { get; init; }

    /// <summary>What it delivers; in reorder-point, its demand in a period.</summary>
    public double Load { get; init; }

    /// <summary>Of driving it once.</summary>
    public double Length { get; init; }

    /// <summary>Of driving it once, with its stops and waits.</summary>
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

    /// <summary>
    /// Supply-chain: the vehicle's id. Location-routing: its kind's, which is needed if there are several.
    /// </summary>
    public string? Vehicle { get; init; }

    /// <summary>
    /// Location-routing with the rules of a fleet: when it starts at its depot. Null leaves that to the checker, which
    /// takes the earliest start that gives the shortest duration.
    /// </summary>
    public double? Start { get; init; }

    /// <summary>Location-routing with the rules of a fleet: when it ends, as the checker works it out.</summary>
    public double? End { get; init; }

    /// <summary>
    /// Location-routing: each stop's trip, counted from 1 and never falling. Empty for a single trip.
    /// </summary>
    public IReadOnlyList<int> Trips
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<int>([]);

    /// <summary>Location-routing: each stop's part of its customer's amounts. Empty if all are 1.</summary>
    public IReadOnlyList<double> Shares
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<double>([]);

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

    /// <summary>
    /// Supply-chain, and location-routing with the rules of a fleet: the start at the base, each stop, each call at the
    /// base between two trips, and the return if there is one.
    /// </summary>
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

    /// <summary>Whether the site is the route's own depot, which a customer may share an id with.</summary>
    public bool IsAtDepot { get; init; }

    /// <summary>It may then have to wait.</summary>
    public double Arrival { get; init; }

    /// <summary>Of its service.</summary>
    public double Start { get; init; }

    /// <summary>When its service ends.</summary>
    public double Departure { get; init; }

    /// <summary>Between its arrival and the start of its service.</summary>
    public double Wait => Start - Arrival;

    /// <summary>What is on board when it leaves; in supply-chain, the weight.</summary>
    public double Load { get; init; }

    /// <summary>The volume on board when it leaves.</summary>
    public double Volume { get; init; }
}
