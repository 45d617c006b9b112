using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>A kind of vehicle. A limit that is absent is infinite.</summary>
internal sealed record VehicleTerms(double Capacity)
{
    /// <summary>Null for the one <c>vehicle</c> of a problem without a table of kinds.</summary>
    public string? Id { get; init; }

    public double FixedCost { get; init; }

    public double CostPerDistance { get; init; } = 1;

    public double MaxDuration { get; init; } = double.PositiveInfinity;

    public double Speed { get; init; } = 1;

    public double CostPerTime { get; init; }

    /// <summary>For each vehicle that is kept, however often its route is driven.</summary>
    public double OwnershipCost { get; init; }

    public double VolumeCapacity { get; init; } = double.PositiveInfinity;

    public double MaxDistance { get; init; } = double.PositiveInfinity;

    /// <summary>The most routes of this kind, at all depots together.</summary>
    public int? Count { get; init; }

    /// <summary>The start of its shift.</summary>
    public double Earliest { get; init; }

    /// <summary>The end of its shift.</summary>
    public double Latest { get; init; } = double.PositiveInfinity;

    /// <summary>The id, or the site, of its only base.</summary>
    public string? Depot { get; init; }

    public int MaxTrips { get; init; } = 1;

    /// <summary>Whether its route ends at the depot, and not at its last stop.</summary>
    public bool Returns { get; init; } = true;

    /// <summary>Multiplies every travel time.</summary>
    public double TimeFactor { get; init; } = 1;

    /// <summary>Whether it has only what format version 1 gives a vehicle.</summary>
    public bool IsPlain =>
        this
        == new VehicleTerms(Capacity)
        {
            FixedCost = FixedCost,
            CostPerDistance = CostPerDistance,
            MaxDuration = MaxDuration,
            Speed = Speed,
        };

    public bool MayStartFrom(DepotNode depot) => Depot is null || depot.IsNamed(Depot);

    /// <summary>What a model has no setting for keeps its default.</summary>
    public static VehicleTerms Of(ProblemTables tables) =>
        new(tables.Number("vehicle.capacity") ?? double.PositiveInfinity)
        {
            FixedCost = tables.Number("vehicle.fixedCost") ?? 0,
            CostPerDistance = tables.Number("vehicle.costPerDistance") ?? 1,
            MaxDuration = tables.Settings.NumbersIfAny("vehicle.maxDuration")[0] ?? double.PositiveInfinity,
            Speed = tables.Settings.NumbersIfAny("vehicle.speed")[0] ?? DistanceBinder.UsualSpeed(tables) ?? 1,
        };
}
