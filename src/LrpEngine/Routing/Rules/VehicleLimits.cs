namespace LrpEngine.Routing.Rules;

/// <summary>What one kind of vehicle may do. Only a problem with <see cref="Days.DayTerms"/> reads more than a load
/// and a duration from it.</summary>
internal readonly record struct VehicleLimits(double Capacity, double MaxDuration)
{
    public const int AnyDepot = -1;

    /// <summary>The most routes of this kind in a plan.</summary>
    public int Count { get; init; } = int.MaxValue;

    /// <summary>Its only depot. One that no depot has as its number leaves it none.</summary>
    public int Base { get; init; } = AnyDepot;

    /// <summary>Where its base is a site with sizes, all rows of that site; else null.</summary>
    public int[]? BaseRows { get; init; }

    public double VolumeCapacity { get; init; } = double.PositiveInfinity;

    public double MaxDistance { get; init; } = double.PositiveInfinity;

    public double Earliest { get; init; }

    public double Latest { get; init; } = double.PositiveInfinity;

    public int MaxTrips { get; init; } = 1;

    public bool Returns { get; init; } = true;

    /// <summary>Its time for a unit of length.</summary>
    public double Pace { get; init; } = 1;

    /// <summary>Multiplies the times that a table gives.</summary>
    public double TimeFactor { get; init; } = 1;

    /// <summary>The most that it can deliver in a day.</summary>
    public double DayCapacity => Capacity * MaxTrips;

    public bool MayStartAt(int depot) => Base == AnyDepot || Base == depot || BaseRows?.Contains(depot) == true;
}

/// <summary>What a route of one kind of vehicle costs, over all its repeats.</summary>
internal readonly record struct VehicleCosts(double Fixed, double PerLength, double PerTime);
