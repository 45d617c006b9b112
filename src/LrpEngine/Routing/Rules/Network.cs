using LrpEngine.Geometry;
using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>
/// A problem as the search sees it: numbers only, shared by all threads and never changed. Customers are the sites from
/// 0, numbered so that near ones are near in memory; the depots follow them. Every limit already includes its
/// tolerance, and is infinite if absent.
/// </summary>
internal sealed record Network
{
    public const int NotPinned = -1;

    public required Point[] Points { get; init; }

    public required NeighbourLists Neighbours { get; init; }

    /// <summary>Each customer's row in the problem.</summary>
    public int[] CustomerRows { get; init; } = [];

    public required double[] Demand { get; init; }

    public required double[] ServiceTime { get; init; }

    /// <summary>For each customer, the only depot that may serve it, or <see cref="NotPinned"/>.</summary>
    public required int[] PinnedDepot { get; init; }

    public required DepotShare[] Depots { get; init; }

    public required double[] OpeningCost { get; init; }

    /// <summary>For each depot, whether every plan has it open.</summary>
    public required bool[] MustOpen { get; init; }

    public required int FewestOpen { get; init; }

    public required int MostOpen { get; init; }

    public required double VehicleCapacity { get; init; }

    public required double MaxDuration { get; init; }

    /// <summary>Whether some leg cannot be driven.</summary>
    public required bool MayBlock { get; init; }

    /// <inheritdoc cref="RoadLegs.Prohibitive"/>
    public double ProhibitiveLeg { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Whether some leg is blocked or prohibitive, so that a further stop can make a route far shorter.
    /// </summary>
    public bool HasGaps => MayBlock || ProhibitiveLeg < double.PositiveInfinity;

    /// <summary>For each customer, the numbers that a model which prices stock adds up along a route.</summary>
    public Rows Usage { get; init; } = Rows.None;

    public Goods? Goods { get; init; }

    public bool HoldsStock => Usage.Width > 0;

    public int Customers => Demand.Length;

    public bool IsTimed => MaxDuration < double.PositiveInfinity;

    public bool AllowsAnyDepotCount => FewestOpen <= 1 && MostOpen >= Depots.Length;

    public int SiteOf(int depot) => Demand.Length + depot;

    /// <summary>The most that a depot can send out, by its own capacity and that of its fleet.</summary>
    public double Throughput(DepotShare depot) => Math.Min(depot.Capacity, depot.MaxRoutes * VehicleCapacity);
}
