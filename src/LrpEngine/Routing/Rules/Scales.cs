namespace LrpEngine.Routing.Rules;

/// <summary>
/// A problem's own units. Temperatures and penalties are multiples of them, so that scaling its money or quantities
/// changes nothing.
/// </summary>
/// <param name="Step">What a leg between near customers costs.</param>
/// <param name="PerLoad">A moderate price for a unit of overload.</param>
/// <param name="PerTime">A moderate price for a unit of a segment's excess, such as overtime.</param>
/// <param name="PerBlockedLeg">The price of a leg that cannot be driven.</param>
internal sealed record Scales(double Step, double PerLoad, double PerTime, double PerBlockedLeg)
{
    // A vehicle's limit binds nearly always, so its weight may fall less far than one that is idle.
    private const double LeastShare = 0.3;

    /// <summary>The least that overloading a vehicle ever costs.</summary>
    public double LeastPerLoad { get; init; } = LeastShare * PerLoad;

    /// <summary>A depot's penalty weight starts at so many times the moderate price.</summary>
    public double DepotStiffness { get; init; } = 1;

    /// <summary>What a unit of length costs on a typical route.</summary>
    public double PerLength { get; init; }

    /// <summary>What a typical route carries: all that it may, unless stock makes less the cheaper.</summary>
    public double RouteLoad { get; init; }

    /// <summary>With every penalty multiplied.</summary>
    public Scales Stiffened(double factor) =>
        this with
        {
            PerLoad = PerLoad * factor,
            LeastPerLoad = LeastPerLoad * factor,
            PerTime = PerTime * factor,
            PerBlockedLeg = PerBlockedLeg * factor,
        };

    /// <summary>The factor by which a broken limit's price grows at each review.</summary>
    public double PenaltyRise { get; init; } = Penalty.UsualRise;
}
