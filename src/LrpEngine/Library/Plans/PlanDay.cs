namespace LrpEngine;

/// <summary>One day of a plan for a problem with orders.</summary>
public sealed record PlanDay
{
    /// <summary>A date is written as 2026-03-09.</summary>
    public required string Id { get; init; }

    /// <summary>How often it is paid for.</summary>
    public double Repeats { get; init; }

    /// <summary>How many routes it has.</summary>
    public int Routes { get; init; }

    /// <summary>What its routes deliver, when they are driven once.</summary>
    public double Load { get; init; }

    /// <summary>Of its routes, trunk routes and skips, over all its repeats.</summary>
    public double Cost { get; init; }

    /// <summary>The depots that have a route on it.</summary>
    public IReadOnlyList<DayLoad> Depots
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<DayLoad>([]);
}

/// <summary>What a depot does on one day.</summary>
public sealed record DayLoad
{
    /// <summary>The depot's id.</summary>
    public required string Depot { get; init; }

    /// <summary>How many routes it has.</summary>
    public int Routes { get; init; }

    /// <summary>What they deliver.</summary>
    public double Load { get; init; }
}

/// <summary>An order that a plan leaves out.</summary>
public sealed record SkippedOrder
{
    /// <summary>The customer's id.</summary>
    public required string Customer { get; init; }

    /// <summary>The day's id.</summary>
    public required string Day { get; init; }
}
