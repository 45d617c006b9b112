namespace LrpEngine.Routing.Rules.Days;

/// <summary>
/// The rules of a vehicle's day that depend on the order of its stops or on its kind: hours, trips, cargo and access.
/// Its flags say which of them the problem has, so that a chain works out no others.
/// </summary>
internal sealed class DayTerms
{
    /// <param name="sites">For the customers and then the depots.</param>
    public DayTerms(SiteTerms[] sites, int customers, VehicleLimits[] vehicles, VehicleCosts[] costs)
    {
        Sites = sites;
        Costs = costs;
        double weight = 0;
        double volume = 0;
        double origin = double.PositiveInfinity;
        foreach (ref readonly var site in sites.AsSpan(0, customers))
        {
            weight += site.Weight.Larger;
            volume += site.Volume.Larger;
            origin = site.Earliest > 0 ? Math.Min(origin, site.Earliest) : origin;
            HasPickups |= site.Weight.Pickup > 0 || site.Volume.Pickup > 0;
            HasReadyTimes |= site.Ready > 0;
            HasAccessLimits |= site.Kinds != ulong.MaxValue || site.LimitsReach;
            HasSplits |= site.IsSplit;
        }

        Origin = double.IsFinite(origin) ? origin : 0;
        HasVolumes = volume > 0 && vehicles.Any(kind => double.IsFinite(kind.VolumeCapacity));
        MeanWeight = weight > 0 ? weight / customers : 1;
        WeightPerVolume = volume > 0 ? MeanWeight * customers / volume : 0;
        HasTrips = vehicles.Any(kind => kind.MaxTrips > 1);
        HasOpenRoutes = vehicles.Any(kind => !kind.Returns);
        LimitsDistance = vehicles.Any(kind => double.IsFinite(kind.MaxDistance));
        WeighsDuration = vehicles.Any(kind => double.IsFinite(kind.MaxDuration)) || costs.Any(kind => kind.PerTime > 0);
        HasDeadlines =
            Array.Exists(sites, site => double.IsFinite(site.Latest))
            || vehicles.Any(kind => double.IsFinite(kind.Latest));
    }

    public SiteTerms[] Sites { get; }

    /// <summary>By kind of vehicle.</summary>
    public VehicleCosts[] Costs { get; }

    /// <summary>Floats count time from here, so that they keep their digits.</summary>
    public double Origin { get; }

    /// <summary>The room that a customer takes on average, or 1 if none takes any.</summary>
    public double MeanWeight { get; }

    /// <summary>Turns too much volume into too much weight, so that one penalty serves both.</summary>
    public double WeightPerVolume { get; }

    public bool HasDeadlines { get; }

    /// <summary>Whether a route's duration has a limit or a price.</summary>
    public bool WeighsDuration { get; }

    public bool HasReadyTimes { get; }

    public bool HasVolumes { get; }

    public bool HasPickups { get; }

    public bool HasTrips { get; }

    public bool HasSplits { get; }

    public bool HasOpenRoutes { get; }

    public bool LimitsDistance { get; }

    public bool HasAccessLimits { get; }

    /// <summary>Whether stops have a <see cref="Storage.Visit"/>.</summary>
    public bool HasVisits => HasTrips || HasSplits;

    /// <summary>Whether a route's total load does not tell if a customer fits.</summary>
    public bool HasCargo => HasVisits || HasVolumes || HasPickups;

    public bool HasTimes => HasDeadlines || WeighsDuration;
}
