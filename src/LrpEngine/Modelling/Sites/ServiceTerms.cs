namespace LrpEngine.Modelling;

/// <summary>What a customer asks of a visit, beside its demand. A limit that is absent is infinite.</summary>
internal sealed record ServiceTerms
{
    /// <summary>The least share of a visit. This limit has no tolerance.</summary>
    public const double LeastShare = 0.01;

    /// <summary>Shared by all customers who ask nothing, so that they take no more memory.</summary>
    public static readonly ServiceTerms Plain = new();

    public double Volume { get; init; }

    /// <summary>Stays on board until the trip ends, as does <see cref="PickupVolume"/>.</summary>
    public double Pickup { get; init; }

    public double PickupVolume { get; init; }

    /// <summary>Service begins between this and <see cref="Latest"/>.</summary>
    public double Earliest { get; init; }

    public double Latest { get; init; } = double.PositiveInfinity;

    /// <summary>When its goods can be loaded at the depot.</summary>
    public double Ready { get; init; }

    /// <summary>For each unit of demand.</summary>
    public double UnloadTime { get; init; }

    /// <summary>Null if it must be served.</summary>
    public double? SkipCost { get; init; }

    /// <summary>Whether several visits may share its amounts.</summary>
    public bool Split { get; init; }

    /// <summary>The ids of the kinds that may call. Empty if all may.</summary>
    public IReadOnlyList<string> Vehicles { get; init; } = [];

    public double MaxDepotDistance { get; init; } = double.PositiveInfinity;

    public double MaxDepotTime { get; init; } = double.PositiveInfinity;

    public bool Admits(VehicleTerms kind) => Vehicles.Count == 0 || kind.Id is null || Vehicles.Contains(kind.Id);
}
