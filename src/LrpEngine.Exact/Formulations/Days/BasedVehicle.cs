using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Exact.Formulations.Days;

/// <summary>A kind of vehicle at one depot, and the rules of its day. A step that breaks one gives null.</summary>
internal sealed class BasedVehicle
{
    // Infinite where there is no road. The depot comes after the customers.
    private readonly (double Length, double Time)[,] legs;

    public BasedVehicle(LocationRoutingInstance instance, int depotRow, int kindRow)
    {
        DepotRow = depotRow;
        KindRow = kindRow;
        Depot = instance.Depots[depotRow];
        Kind = instance.Vehicles[kindRow];
        Customers = instance.Customers;
        legs = Measure([.. Customers, Depot], new(instance.Distances, Kind.Speed));
        Callable = [.. Enumerable.Range(0, Customers.Count).Where(MayCall)];
        var loading = TimeSegment.Window(Earliest, Depot.Latest).Then(TimeSegment.Taking(Depot.LoadTime));
        Loaded = new([], CustomerSet.Empty, 0, loading, default, default);
    }

    public int DepotRow { get; }

    public int KindRow { get; }

    public DepotNode Depot { get; }

    public VehicleTerms Kind { get; }

    public IReadOnlyList<CustomerNode> Customers { get; }

    /// <summary>The depot, as an end of a leg.</summary>
    public int Home => Customers.Count;

    public double Earliest => Math.Max(Depot.Earliest, Kind.Earliest);

    /// <summary>The rows of the customers at which it may stop.</summary>
    public int[] Callable { get; }

    /// <summary>A trip without a stop.</summary>
    public Trip Loaded { get; }

    public bool IsSplit(int customer) => Customers[customer].Terms.Split;

    public bool HasPickup(int customer) => Customers[customer].Terms is not { Pickup: 0, PickupVolume: 0 };

    /// <summary>For all of its demand.</summary>
    public double UnloadTime(int customer) => Customers[customer].Terms.UnloadTime * Customers[customer].Demand;

    public bool ShareTakesTime(int customer) => IsSplit(customer) && UnloadTime(customer) > 0;

    public double TravelTime(int from, int to) => legs[from, to].Time;

    /// <summary>
    /// Whether a second stop at a split customer on one trip may gain anything. If not, the first takes its share too.
    /// </summary>
    public bool MayGainByCallingTwice(int customer)
    {
        if (HasPickup(customer) || ShareTakesTime(customer))
            return true;
        int[] ends = [.. Callable, Home];
        return ends.Any(from => ends.Any(to => from != to && IsShortCut(from, customer, to)));
    }

    public Trip? Visit(Trip trip, int stop)
    {
        var customer = Customers[stop];
        var terms = customer.Terms;
        double share = terms.Split ? ServiceTerms.LeastShare : 1;
        var weight = trip.Weight.Then(share * customer.Demand, share * terms.Pickup);
        var volume = trip.Volume.Then(share * terms.Volume, share * terms.PickupVolume);
        if (
            !CheckedLegs.IsWithin(weight.Peak, Kind.Capacity) || !CheckedLegs.IsWithin(volume.Peak, Kind.VolumeCapacity)
        )
            return null;

        var leg = legs[EndOf(trip), stop];
        double length = trip.Length + leg.Length;
        var time = TimeSegment
            .From(terms.Ready)
            .Then(trip.Time)
            .Then(TimeSegment.Taking(leg.Time))
            .Then(TimeSegment.Window(terms.Earliest, terms.Latest))
            .Then(TimeSegment.Taking(customer.ServiceTime + share * UnloadTime(stop)))
            .Then(TimeSegment.By(Kind.Latest));
        if (!Allows(length, time, weight.Delivered))
            return null;
        var whole = terms.Split ? trip.Whole : trip.Whole.With(stop);
        return new([.. trip.Stops, stop], whole, length, time, weight, volume);
    }

    /// <summary>A day of this trip alone, which ends at its last stop.</summary>
    public static Day StayOut(Trip trip) =>
        new([trip.Stops], trip.Whole, trip.Length, trip.Time, trip.Weight.Delivered);

    /// <summary>A day of this trip alone, which ends at the depot.</summary>
    public Day? Return(Trip trip)
    {
        var leg = legs[EndOf(trip), Home];
        double length = trip.Length + leg.Length;
        var back = TimeSegment.By(Math.Min(Depot.Latest, Kind.Latest));
        var time = trip.Time.Then(TimeSegment.Taking(leg.Time)).Then(back);
        return Allows(length, time, trip.Weight.Delivered) ? StayOut(trip) with { Length = length, Time = time } : null;
    }

    /// <param name="first">It ends at the depot, and has none of the other's whole customers.</param>
    public Day? Join(Day first, Day second)
    {
        double length = first.Length + second.Length;
        var time = first.Time.Then(second.Time);
        double demand = first.Demand + second.Demand;
        if (!Allows(length, time, demand))
            return null;
        return new([.. first.Trips, .. second.Trips], first.Whole.With(second.Whole), length, time, demand);
    }

    /// <summary>The day of given trips.</summary>
    public Day? Drive(int[][] trips)
    {
        var day = Day.Empty;
        foreach (var (number, stops) in trips.Index())
        {
            var trip = stops.Aggregate<int, Trip?>(Loaded, (sofar, stop) => sofar is null ? null : Visit(sofar, stop));
            if (trip is null)
                return null;
            bool returns = Kind.Returns || number < trips.Length - 1;
            var alone = returns ? Return(trip) : StayOut(trip);
            if (alone is null || Join(day, alone) is not { } longer)
                return null;
            day = longer;
        }
        return day;
    }

    private int EndOf(Trip trip) => trip.Stops.Length == 0 ? Home : trip.Stops[^1];

    private bool Allows(double length, TimeSegment time, double demand) =>
        double.IsFinite(length)
        && !time.IsLate
        && CheckedLegs.IsWithin(length, Kind.MaxDistance)
        && CheckedLegs.IsWithin(time.Duration, Kind.MaxDuration)
        && CheckedLegs.IsWithin(demand, Depot.Capacity);

    private bool MayCall(int row)
    {
        var customer = Customers[row];
        var terms = customer.Terms;
        return (customer.Depot is null || Depot.IsNamed(customer.Depot))
            && (terms.Vehicles.Count == 0 || terms.Vehicles.Contains(Kind.Id))
            && IsAtMost(legs[Home, row].Length, terms.MaxDepotDistance)
            && IsAtMost(legs[Home, row].Time, terms.MaxDepotTime);
    }

    private bool IsShortCut(int from, int via, int to)
    {
        if (via == from || via == to)
            return false;
        return !IsAtMost(legs[from, to].Length, legs[from, via].Length + legs[via, to].Length)
            || !IsAtMost(legs[from, to].Time, legs[from, via].Time + legs[via, to].Time);
    }

    /// <summary>Either may be infinite.</summary>
    private static bool IsAtMost(double value, double limit) =>
        double.IsInfinity(limit) || (double.IsFinite(value) && CheckedLegs.IsWithin(value, limit));

    private (double Length, double Time)[,] Measure(Node[] sites, CheckedLegs roads)
    {
        var measured = new (double Length, double Time)[sites.Length, sites.Length];
        for (int from = 0; from < sites.Length; from++)
        {
            for (int to = 0; to < sites.Length; to++)
            {
                measured[from, to] = roads.Between(sites[from], sites[to]) is { } leg
                    ? (leg.Length, Kind.TimeFactor * leg.Time)
                    : (double.PositiveInfinity, double.PositiveInfinity);
            }
        }
        return measured;
    }
}
