using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Models.Refill.Search;

/// <summary>What a chain may take from a facility, and what it pays for using it at all.</summary>
internal readonly record struct FacilityShare(double Capacity, double OpeningCost);

/// <summary>
/// A refill problem as the search sees it: numbers only, shared by all threads and never changed. Customers are the
/// sites from 0, then comes the depot, then the facilities. Every limit already includes its tolerance, and is infinite
/// if absent.
/// </summary>
internal sealed record RefillNetwork
{
    public required Point[] Points { get; init; }

    public required NeighbourLists Neighbours { get; init; }

    public required int Customers { get; init; }

    /// <summary>Each customer's row in the user's table, which added operators see.</summary>
    public required int[] CustomerRows { get; init; }

    /// <summary>By site, as are the service times and the use costs.</summary>
    public required double[] Demand { get; init; }

    public required double[] ServiceTime { get; init; }

    public required double[] UseCost { get; init; }

    /// <summary>
    /// For the depot and then each facility. The opening cost of one that is required is in <see cref="BaseCost"/>.
    /// </summary>
    public required FacilityShare[] Facilities { get; init; }

    /// <summary>For each site, the nearest facilities, nearest first.</summary>
    public required int[][] NearFacilities { get; init; }

    public required double BaseCost { get; init; }

    public required double Capacity { get; init; }

    public required double MaxDuration { get; init; }

    public required double FixedCost { get; init; }

    public required double PerLength { get; init; }

    /// <summary>The time for a unit of length, where no table gives one.</summary>
    public required double Pace { get; init; }

    public required int Vehicles { get; init; }

    /// <summary>Whether no way through a third site is shorter or quicker than a direct one.</summary>
    public required bool IsMetric { get; init; }

    /// <summary>Whether a way through a third site may be shorter by more than rounding.</summary>
    public required bool HasTable { get; init; }

    /// <summary>A leg's length and time. One that cannot be driven is infinitely long and takes no time.</summary>
    public required Func<int, int, (double Length, double Time)> Leg { get; init; }

    /// <inheritdoc cref="RoadLegs.Prohibitive"/>
    public double ProhibitiveLeg { get; init; } = double.PositiveInfinity;

    public Scales Scales => field ??= RefillScales.Of(this);

    public int Depot => Customers;

    /// <summary>Without the depot.</summary>
    public int FacilityCount => Facilities.Length - 1;

    public IEnumerable<int> FacilitySites => Enumerable.Range(Depot + 1, FacilityCount);

    public bool HasOpeningCosts => Array.Exists(Facilities, facility => facility.OpeningCost > 0);

    public bool IsTimed => MaxDuration < double.PositiveInfinity;

    /// <summary>Whether a site is the depot or a facility.</summary>
    [MethodImpl(Compile.Inline)]
    public bool IsLoading(int site) => site >= Customers;

    public int[] CustomersAmong(int[] stops) => Array.FindAll(stops, site => !IsLoading(site));
}
