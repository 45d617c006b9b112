using LrpEngine.Geometry;
using LrpEngine.Routing.Rules.Days;

namespace LrpEngine.Routing.Moves.Gaps;

/// <summary>Where a customer goes, in a gap next to a call at the depot.</summary>
internal enum TripPlace : byte
{
    /// <summary>After a stop, on its trip.</summary>
    Follows,

    /// <summary>Before a stop that began a trip.</summary>
    Leads,

    /// <summary>On a trip of its own.</summary>
    Alone,
}

/// <summary>A gap as a place in a route.</summary>
/// <param name="After">How many of the route's customers come before it.</param>
internal readonly record struct GapPlace(int After, TripPlace Trip);

/// <summary>The room that a vehicle has at each gap, in weight or in volume.</summary>
internal sealed class RoomColumns(int length)
{
    /// <summary>The least from the start of the trip to the gap, which a delivery needs.</summary>
    public readonly float[] Before = new float[length];

    /// <summary>The least from the gap to the end of the trip, which a pickup needs.</summary>
    public readonly float[] After = new float[length];
}

/// <summary>
/// For each gap of each route, what a scan must know of the route before and after it, as parallel arrays. A column
/// that the problem's rules do not need is empty.
/// </summary>
internal sealed class GapColumns
{
    // Two of the widest vectors.
    private const int Padding = 32;

    /// <summary>
    /// The gaps' ends. With trips they include the calls at the depot, which the routes' own stops lack.
    /// </summary>
    public readonly StopColumns Path;

    /// <summary>The earliest time at which the vehicle leaves the gap's first end.</summary>
    public readonly float[] Leave;

    /// <summary>The latest time at which it may reach the other end, without being later anywhere.</summary>
    public readonly float[] Due;

    /// <summary>The time that the gap takes as it is.</summary>
    public readonly float[] Travel;

    /// <summary>The driving and service before the gap.</summary>
    public readonly float[] Busy;

    /// <summary>The same, from when its trip began to load.</summary>
    public readonly float[] SinceLoading;

    /// <summary>The latest time at which its trip may begin to load.</summary>
    public readonly float[] LoadingDue;

    /// <summary>0 at the end of a route that does not return, and otherwise 1.</summary>
    public readonly float[] DrivesOn;

    public readonly RoomColumns Weight;
    public readonly RoomColumns Volume;
    public readonly GapPlace[] Places;

    /// <param name="stops">Those of the routes.</param>
    public GapColumns(DayTerms terms, StopColumns stops)
    {
        // Each customer may add a return to the depot and a loading.
        Stride = terms.HasTrips ? 3 : 1;
        int length = Stride * stops.Capacity + Padding;
        Path = terms.HasTrips ? new(length) : stops;
        Leave = new float[length];
        Due = new float[length];
        Travel = new float[length];
        Busy = new float[length];
        SinceLoading = new float[terms.HasReadyTimes ? length : 0];
        LoadingDue = new float[terms.HasReadyTimes ? length : 0];
        DrivesOn = new float[terms.HasOpenRoutes ? length : 0];
        Weight = new(terms.HasCargo ? length : 0);
        Volume = new(terms.HasVolumes ? length : 0);
        Places = new GapPlace[terms.HasTrips ? length : 0];
    }

    /// <summary>A route's gaps begin at this multiple of the place of its stops.</summary>
    public int Stride { get; }
}

/// <summary>Where a route's gaps lie, and its totals in floats.</summary>
internal struct GapHeader
{
    public bool IsFresh;
    public int First;
    public int Count;
    public float Length;

    /// <summary>Its driving and service.</summary>
    public float Busy;
    public float LatestStart;
    public float EarliestEnd;

    /// <summary>The most that any of its trips can be loaded with, a new one included.</summary>
    public (float Weight, float Volume) MostRoom;

    public readonly float Duration => float.MaxNative(Busy, EarliestEnd - LatestStart);
}
