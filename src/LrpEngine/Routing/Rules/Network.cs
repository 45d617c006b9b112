using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>What one kind of vehicle may do on a route.</summary>
internal readonly record struct VehicleLimits(double Capacity, double MaxDuration);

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

    /// <summary>
    /// For each customer, the price of leaving it unserved, which may be infinite. Null if all must be served.
    /// </summary>
    public double[]? UnservedPrices { get; init; }

    public required DepotShare[] Depots { get; init; }

    public required double[] OpeningCost { get; init; }

    /// <summary>For each depot, whether every plan has it open.</summary>
    public required bool[] MustOpen { get; init; }

    public required int FewestOpen { get; init; }

    public required int MostOpen { get; init; }

    /// <summary>By <see cref="Home.Vehicle"/>. Every depot has every kind.</summary>
    public required VehicleLimits[] Vehicles { get; init; }

    /// <summary>The rule that routes keep, beside their vehicle's capacity.</summary>
    public SegmentTable Segments { get; init; } = SegmentTable.None;

    /// <summary>Whether some leg cannot be driven.</summary>
    public required bool MayBlock { get; init; }

    /// <inheritdoc cref="RoadLegs.Prohibitive"/>
    public double ProhibitiveLeg { get; init; } = double.PositiveInfinity;

    /// <summary>For each customer, the numbers that a model which prices stock adds up along a route.</summary>
    public Rows Usage { get; init; } = Rows.None;

    /// <summary>What depots charge for the usage that passes through them; null if nothing.</summary>
    public IDepotCost? DepotCost { get; init; }

    public int Customers => Demand.Length;

    /// <summary>That of the usual kind of vehicle.</summary>
    public double VehicleCapacity => Vehicles[0].Capacity;

    /// <summary>
    /// Whether some leg is blocked or prohibitive, so that a further stop can make a route far shorter.
    /// </summary>
    public bool HasGaps
    {
        [MethodImpl(Compile.Inline)]
        get => MayBlock || ProhibitiveLeg < double.PositiveInfinity;
    }

    public bool HoldsStock => Usage.Width > 0;

    /// <summary>Whether routes have a rule that needs the legs' times.</summary>
    public bool IsTimed => Segments.Kind != SegmentKind.None;

    public bool AllowsAnyDepotCount => FewestOpen <= 1 && MostOpen >= Depots.Length;

    /// <summary>For each customer, what it takes of a depot's room.</summary>
    public double[] DepotLoads => DepotCost?.Volume ?? Demand;

    public int SiteOf(int depot) => Demand.Length + depot;

    public Point PointOf(int depot) => Points[SiteOf(depot)];

    /// <summary>Whether a depot may serve a customer.</summary>
    [MethodImpl(Compile.Inline)]
    public bool MayServe(int depot, int customer) =>
        PinnedDepot[customer] == NotPinned || PinnedDepot[customer] == depot;

    /// <summary>The most that a depot can send out, by its own capacity and that of its fleet.</summary>
    public double Throughput(int depot) => Math.Min(Depots[depot].Capacity, Depots[depot].MaxRoutes * VehicleCapacity);
}
