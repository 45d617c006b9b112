using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Networks;

/// <summary>Where trunk routes bring the depots' loads from.</summary>
internal sealed record PlantNode(string Id) : Node(Id)
{
    public double OpeningCost { get; init; }

    /// <summary>For a day.</summary>
    public double Capacity { get; init; } = double.PositiveInfinity;

    /// <summary>Per unit of load.</summary>
    public double HandlingCost { get; init; }

    public SiteStatus Status { get; init; }
}
