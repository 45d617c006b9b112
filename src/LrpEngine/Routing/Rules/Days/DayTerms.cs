using System.Numerics;
using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Rules.Days;

/// <summary>
/// The rules of a vehicle's day that depend on the order of its stops or on its kind: hours, trips, cargo and access.
/// Its flags say which of them the problem has, so that a chain works out no others.
/// </summary>
internal sealed class DayTerms
{
    // Access is scarce where customers admit less than this part of the kinds, on average.
    private const double ScarceAccess = 0.7;

    /// <param name="sites">For the customers and then the depots.</param>
    public DayTerms(SiteTerms[] sites, int customers, VehicleLimits[] vehicles, VehicleCosts[] costs)
    {
        Sites = sites;
        Costs = costs;
        double weight = 0;
        double volume = 0;
        double admitted = 0;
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
            admitted += Math.Min(BitOperations.PopCount(site.Kinds), vehicles.Length);
        }

        HasScarceAccess = admitted < ScarceAccess * customers * vehicles.Length;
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
        HasVisits = HasTrips || HasSplits;
        HasCargo = HasVisits || HasVolumes || HasPickups;
        HasTimes = HasDeadlines || WeighsDuration;
        Halts = Array.ConvertAll(sites, site => HaltOf(site.Earliest, site.Latest, site.StayFor(1)));
        StandIns = [.. Enumerable.Range(0, vehicles.Length).Select(kind => StandInsFor(kind, vehicles))];
    }

    public SiteTerms[] Sites { get; }

    /// <summary>By site, for a visit with all of its demand.</summary>
    public Halt[] Halts { get; }

    /// <summary>By kind of vehicle.</summary>
    public VehicleCosts[] Costs { get; }

    /// <summary>
    /// By kind, a bit for each other kind that would drive its routes in the same time and for the same money.
    /// </summary>
    public ulong[] StandIns { get; }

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

    /// <summary>Whether so few routes are open to a customer that a chain is easily stuck.</summary>
    public bool HasScarceAccess { get; }

    /// <summary>Whether stops have a <see cref="Storage.Visit"/>.</summary>
    public bool HasVisits { get; }

    /// <summary>Whether a route's total load does not tell if a customer fits.</summary>
    public bool HasCargo { get; }

    public bool HasTimes { get; }

    /// <summary>How many plain steps take as long as one on such routes, roughly.</summary>
    public double StepWeight => HasCargo ? 6 : 2.5;

    /// <summary>Throws, for code that only days have a use for.</summary>
    public static T Lacking<T>() => throw new InvalidOperationException("Routes have no day terms.");

    /// <summary>Hours in floats, counted from the <see cref="Origin"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public Halt HaltOf(double earliest, double latest, double stay) =>
        new((float)(earliest - Origin), Halt.Capped(latest - Origin), (float)stay);

    private ulong StandInsFor(int kind, VehicleLimits[] vehicles)
    {
        var own = vehicles[kind];
        ulong standIns = 0;
        for (int other = 0; other < vehicles.Length; other++)
        {
            // Without cargo a route has one load, which is quickly held against any capacity.
            double capacity = HasCargo ? vehicles[other].Capacity : own.Capacity;
            var alike = vehicles[other] with
            {
                Count = own.Count,
                Base = own.Base,
                BaseRows = own.BaseRows,
                Capacity = capacity,
            };
            if (other != kind && alike == own && Costs[other] == Costs[kind])
                standIns |= 1UL << other;
        }

        return standIns;
    }
}
