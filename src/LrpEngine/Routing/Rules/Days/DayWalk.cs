using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules.Days;

/// <summary>What a vehicle's day comes to.</summary>
/// <param name="Length">Without the legs that cannot be driven.</param>
/// <param name="TimeCost">The price of its duration.</param>
internal readonly record struct DayTotals(double Length, double Load, double TimeCost, RouteExcess Excess);

/// <summary>
/// Follows a route stop by stop, in doubles. It is the one place where the search knows the <see cref="DayTerms"/>
/// exactly: every price that a chain keeps comes from here.
/// </summary>
/// <param name="lengths">A table's time must be NaN where it gives none, since kinds differ in speed.</param>
internal sealed class DayWalk<TMetric>(Network network, DayTerms terms, TMetric lengths)
    where TMetric : struct, IMetric
{
    private readonly SiteTerms[] sites = terms.Sites;
    private readonly VehicleLimits[] vehicles = network.Vehicles;

    // Not readonly: the compiler would copy a generic struct for every call on it.
    private TMetric metric = lengths;

    public DayTerms Terms => terms;

    /// <summary>The time that a kind of vehicle takes for a leg whose length is known.</summary>
    [MethodImpl(Compile.Inline)]
    public double TravelTime(int from, int to, double length, in VehicleLimits vehicle)
    {
        double given = TMetric.Axes == 0 ? metric.Time(from, to, length) : double.NaN;
        return TMetric.Axes != 0 || double.IsNaN(given) ? length * vehicle.Pace : given * vehicle.TimeFactor;
    }

    /// <summary>Whether a customer admits a kind of vehicle, and is within reach of its depot.</summary>
    [MethodImpl(Compile.Inline)]
    public bool MayCall(int customer, Home home)
    {
        if (!terms.HasAccessLimits)
            return true;
        ref readonly var site = ref sites[customer];
        return (site.Kinds >> home.Vehicle & 1) != 0 && (!site.LimitsReach || IsWithinReach(customer, home));
    }

    /// <param name="customers">At least one.</param>
    [MethodImpl(Compile.Hot)]
    public DayTotals Measure(Home home, ReadOnlySpan<int> customers, ReadOnlySpan<Visit> visits)
    {
        ref readonly var vehicle = ref vehicles[home.Vehicle];
        int depot = network.SiteOf(home.Depot);
        ref readonly var hours = ref sites[depot];
        var drive = new Drive(depot, Math.Max(hours.Earliest, vehicle.Earliest));
        double load = 0;
        double overload = 0;
        int trips = 0;
        int first = 0;
        while (first < customers.Length)
        {
            int end = visits.EndOfTrip(first, customers.Length);
            var trip = customers[first..end];
            var shares = visits.Part(first, end);
            drive.Clock.Begin(ReadyTime(trip), hours.Latest);
            drive.Clock.Spend(hours.Service);
            double delivered = Serve(ref drive, trip, shares, vehicle);
            load += delivered;
            overload += terms.HasCargo ? Overload(trip, shares, vehicle) : Over(delivered, vehicle.Capacity);
            if (end < customers.Length || vehicle.Returns)
                DriveTo(ref drive, depot, vehicle);
            trips++;
            first = end;
        }

        drive.Clock.Begin(0, LatestEnd(vehicle, hours));
        double duration = drive.Clock.Duration;
        double lateness =
            drive.Clock.Warp
            + Over(duration, vehicle.MaxDuration)
            + vehicle.Pace * Over(drive.Length, vehicle.MaxDistance);
        int misfits = drive.BlockedLegs + Math.Max(0, trips - vehicle.MaxTrips) + Misfits(home, customers);
        return new(drive.Length, load, terms.Costs[home.Vehicle].PerTime * duration, new(overload, lateness, misfits));
    }

    /// <summary>The time by which a route must end.</summary>
    [MethodImpl(Compile.Inline)]
    public static double LatestEnd(in VehicleLimits vehicle, in SiteTerms depot) =>
        vehicle.Returns ? double.MinNative(depot.Latest, vehicle.Latest) : vehicle.Latest;

    /// <summary>When all of a trip's goods can be loaded.</summary>
    [MethodImpl(Compile.Inline)]
    public double ReadyTime(ReadOnlySpan<int> trip)
    {
        double ready = 0;
        if (!terms.HasReadyTimes)
            return ready;
        foreach (int customer in trip)
            ready = double.MaxNative(ready, sites[customer].Ready);
        return ready;
    }

    [MethodImpl(Compile.Inline)]
    private static double Over(double value, double limit) => double.MaxNative(value - limit, 0);

    /// <summary>Drives to a trip's stops and serves them. Returns what it delivers.</summary>
    [MethodImpl(Compile.Inline)]
    private double Serve(ref Drive drive, ReadOnlySpan<int> trip, ReadOnlySpan<Visit> shares, in VehicleLimits vehicle)
    {
        double delivered = 0;
        for (int stop = 0; stop < trip.Length; stop++)
        {
            ref readonly var site = ref sites[trip[stop]];
            double share = shares.ShareAt(stop);
            DriveTo(ref drive, trip[stop], vehicle);
            drive.Clock.Begin(site.Earliest, site.Latest);
            drive.Clock.Spend(site.StayFor(share));
            delivered += share * site.Weight.Delivery;
        }

        return delivered;
    }

    [MethodImpl(Compile.Inline)]
    private void DriveTo(ref Drive drive, int site, in VehicleLimits vehicle)
    {
        double length = metric.Length(drive.At, site);
        if (TMetric.Axes == 0 && length >= metric.Blocked)
        {
            drive.BlockedLegs++;
        }
        else
        {
            drive.Length += length;
            drive.Clock.Spend(TravelTime(drive.At, site, length, vehicle));
        }

        drive.At = site;
    }

    [MethodImpl(Compile.Hot)]
    private double Overload(ReadOnlySpan<int> trip, ReadOnlySpan<Visit> shares, in VehicleLimits vehicle)
    {
        TripLoad weight = default;
        TripLoad volume = default;
        for (int stop = 0; stop < trip.Length; stop++)
        {
            ref readonly var site = ref sites[trip[stop]];
            weight.Append(site.Weight, shares.ShareAt(stop));
            volume.Append(site.Volume, shares.ShareAt(stop));
        }

        return Over(weight.Peak, vehicle.Capacity) + terms.WeightPerVolume * Over(volume.Peak, vehicle.VolumeCapacity);
    }

    /// <summary>How often a route's home is wrong: for its vehicle, and for each customer.</summary>
    [MethodImpl(Compile.Inline)]
    private int Misfits(Home home, ReadOnlySpan<int> customers)
    {
        int misfits = vehicles[home.Vehicle].MayStartAt(home.Depot) ? 0 : 1;
        if (!terms.HasAccessLimits)
            return misfits;
        foreach (int customer in customers)
            misfits += MayCall(customer, home) ? 0 : 1;
        return misfits;
    }

    [MethodImpl(Compile.Hot)]
    private bool IsWithinReach(int customer, Home home)
    {
        int depot = network.SiteOf(home.Depot);
        double length = metric.Length(depot, customer);
        return length < metric.Blocked
            && length <= sites[customer].MaxDepotDistance
            && TravelTime(depot, customer, length, vehicles[home.Vehicle]) <= sites[customer].MaxDepotTime;
    }

    /// <summary>A vehicle on its way.</summary>
    private struct Drive(int depot, double start)
    {
        public DayClock Clock = new(start);
        public double Length;
        public int At = depot;
        public int BlockedLegs;
    }
}
