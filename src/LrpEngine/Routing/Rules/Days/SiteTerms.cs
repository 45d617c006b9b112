namespace LrpEngine.Routing.Rules.Days;

/// <summary>What a vehicle brings to a customer and takes away, in weight or in volume.</summary>
internal readonly record struct Amounts(double Delivery, double Pickup)
{
    /// <summary>The most room that it ever takes.</summary>
    public double Larger => Math.Max(Delivery, Pickup);
}

/// <summary>What a customer asks of a visit. A depot has only hours, and its time to load as its service.</summary>
internal readonly record struct SiteTerms(double Earliest, double Latest, double Service)
{
    /// <summary>The time to unload all of its demand.</summary>
    public double Unloading { get; init; }

    public Amounts Weight { get; init; }

    public Amounts Volume { get; init; }

    /// <summary>When its goods can be loaded.</summary>
    public double Ready { get; init; }

    /// <summary>A bit for each kind of vehicle that may call.</summary>
    public ulong Kinds { get; init; } = ulong.MaxValue;

    public double MaxDepotDistance { get; init; } = double.PositiveInfinity;

    public double MaxDepotTime { get; init; } = double.PositiveInfinity;

    public bool IsSplit { get; init; }

    public bool LimitsReach => MaxDepotDistance < double.PositiveInfinity || MaxDepotTime < double.PositiveInfinity;

    public double StayFor(double share) => Service + Unloading * share;
}
