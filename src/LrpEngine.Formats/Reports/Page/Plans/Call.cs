namespace LrpEngine.Formats.Reports.Page;

/// <summary>A vehicle's stay at a site, as its driver needs to know it. What a model does not say is null.</summary>
/// <param name="Stop">Its number on the route, or what it is if it has none, such as "Start".</param>
internal sealed record Call(MappedRoute Route, int Site, string Stop)
{
    /// <summary>The distance from the call before.</summary>
    public double? Leg { get; init; }

    public int? Trip { get; init; }

    public SiteHours? Hours { get; init; }

    /// <summary>By the clock; or since the start, in a model without hours.</summary>
    public double? Arrival { get; init; }

    public double? Wait { get; init; }

    public double? Departure { get; init; }

    /// <summary>How long after the end of its window the service begins.</summary>
    public double Late { get; init; }

    public double? Delivered { get; init; }

    public double? Loaded { get; init; }

    /// <summary>When it leaves, as are <see cref="Weight"/> and <see cref="Volume"/>.</summary>
    public double? OnBoard { get; init; }

    public double? Weight { get; init; }

    public double? Volume { get; init; }

    /// <summary>The part of a split order that it brings.</summary>
    public double? Share { get; init; }

    /// <summary>What it handles of each product, in words.</summary>
    public string? Cargo { get; init; }
}
