namespace LrpEngine;

/// <summary>A depot that a plan opens at a position of its own choice, given as the problem gives its own.</summary>
public sealed record PlacedDepot
{
    /// <summary>One that no depot, site, customer or plant has.</summary>
    public required string Id { get; init; }

    /// <summary>In the plane.</summary>
    public double? X { get; init; }

    /// <summary>In the plane.</summary>
    public double? Y { get; init; }

    /// <summary>In degrees.</summary>
    public double? Latitude { get; init; }

    /// <summary>In degrees.</summary>
    public double? Longitude { get; init; }

    /// <summary>The id of the customer who is nearest in a straight line.</summary>
    public string? NearestCustomer { get; init; }

    /// <summary>To that customer; on the globe, in km.</summary>
    public double? Distance { get; init; }
}

/// <summary>A trip from a plant that leaves a quantity at each of some depots, and returns.</summary>
public sealed record TrunkRoute
{
    /// <summary>The plant's id.</summary>
    public required string Plant { get; init; }

    /// <summary>The depots' ids, in driving order.</summary>
    public required IReadOnlyList<string> Stops
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>What each stop gets.</summary>
    public required IReadOnlyList<double> Quantities
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>Its day's id, in a problem with orders.</summary>
    public string? Day { get; init; }

    /// <summary>Of driving it once.</summary>
    public double Length { get; init; }

    /// <summary>What it adds to the plan's cost.</summary>
    public double Cost { get; init; }
}

/// <summary>A plant that has a trunk route, or is required.</summary>
public sealed record OpenPlant
{
    /// <summary>The plant's id.</summary>
    public required string Id { get; init; }

    /// <summary>What it sends on the mean day.</summary>
    public double Load { get; init; }

    /// <summary>What it sends on its busiest day.</summary>
    public double PeakLoad { get; init; }

    /// <summary>Of all its trunk routes, with its handling.</summary>
    public double TrunkCost { get; init; }
}
