using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Checking;

/// <summary>Checks a plan with kinds of vehicle, trips, shares, hours and optional customers.</summary>
/// <param name="listsSkips">Whether the whole plan, of which this may be a day, lists any skipped customer.</param>
internal sealed class FleetChecker(LocationRoutingInstance instance, StatedPlan plan, bool listsSkips)
    : DepotChecker(instance)
{
    // Stands in for a kind that the plan names wrongly, so that one fault does not bring many.
    private static readonly VehicleTerms UnknownKind = new(double.PositiveInfinity)
    {
        CostPerDistance = 0,
        MaxTrips = int.MaxValue,
        TimeFactor = 0,
    };

    private readonly IReadOnlyList<VehicleTerms> kinds = instance.Vehicles;
    private readonly Dictionary<string, VehicleTerms> kindsById = instance
        .Vehicles.Where(kind => kind.Id is not null)
        .ToDictionary(kind => kind.Id!);
    private readonly bool hasVolumes = instance.Customers.Any(each => each.Terms.Volume + each.Terms.PickupVolume > 0);
    private readonly Coverage coverage = new(plan.Skipped.Select(skip => skip.Customer), listsSkips);
    private readonly FleetCosts costs = new(instance);
    private readonly HashSet<(string Customer, string Depot)> splitServed = [];

    // Those of the route that was driven last.
    private StatedVisit[] visits = [];

    protected override IReadOnlyList<PlanTable> Tables => costs.Tables();

    protected override double Repeats => instance.RouteRepeats;

    public CheckedPlan Check() => Check(plan) with { FormatVersion = FormatVersions.Fleet };

    protected override CheckedRoute Drive(StatedRoute route, int number, DepotNode depot, List<CustomerNode> served)
    {
        var kind = KindOf(route, number);
        var legs = new CheckedLegs(instance.Distances, kind.Speed);
        var trips = TripsOf(route, number);
        visits = [.. trips.SelectMany(trip => trip)];
        foreach (var (customer, _) in visits)
        {
            CheckTie(customer, depot, number);
            if (!customer.Terms.Split || splitServed.Add((customer.Id, depot.Id)))
                served.Add(customer);
        }

        var driven = new RouteWalk(depot, kind, (from, to) => Leg(legs, from, to, number)).Follow(route, trips);
        foreach (string fault in new RouteFaults(driven, legs, instance.HasClockTimes).All())
            Break($"route {number} {fault}");
        double fullness = driven.Calls.Max(call =>
            Math.Max(call.Load / kind.Capacity, call.Volume / kind.VolumeCapacity)
        );
        return driven with { Fullness = fullness, HasVolumes = hasVolumes };
    }

    protected override CheckedRoute Price(CheckedRoute trip, int number, List<CustomerNode> served, DepotUse use)
    {
        var route = (FleetRoute)trip;
        use.RunningCost += route.Kind.OwnershipCost;
        double handling = Repeats * use.Depot.HandlingCost * route.Load;
        return route with { Cost = costs.Add(route, use.Depot), GoodsCost = handling };
    }

    protected override (double Quantity, double Room) SizeOfDrop(CheckedRoute route, int stop, CustomerNode customer)
    {
        var visit = visits[stop];
        var kind = ((FleetRoute)route).Kind;
        double load = Math.Max(visit.Demand, visit.Pickup);
        double volume = Math.Max(visit.Volume, visit.PickupVolume);
        bool limitsVolume = double.IsFinite(kind.VolumeCapacity);
        return (visit.Demand, limitsVolume ? Math.Max(load / kind.Capacity, volume / kind.VolumeCapacity) : load);
    }

    protected override void CheckVisits(CustomerNode customer, int visits)
    {
        if (coverage.Fault(customer, visits) is { } fault)
            Break($"customer {Quote.Text(customer.Id)} {fault}");
        if (visits == 0 && customer.Terms.SkipCost is not null)
            Charge(customer, costs.Skip(customer));
    }

    protected override CostBreakdown Total(StatedPlan plan, List<DepotUse> open, double openingCost)
    {
        foreach (string id in plan.Skipped.Select(skip => skip.Customer).Where(id => !IsCustomer(id)))
            LeaveOut($"skipped lists {Quote.Text(id)}, which is not {ACustomer}");
        foreach (var kind in kinds)
        {
            int routes = costs.RoutesOf(kind);
            string vehicle = kind.Id is null ? "the vehicle" : $"vehicle {Quote.Text(kind.Id)}";
            if (routes > kind.Count)
                Break($"{vehicle} has {routes} {(routes == 1 ? "route" : "routes")}, over its count of {kind.Count}");
        }
        return costs.Breakdown(openingCost);
    }

    private VehicleTerms KindOf(StatedRoute route, int number)
    {
        if (kindsById.Count == 0 || (route.Vehicle is null && kinds.Count == 1))
            return kinds[0];
        if (route.Vehicle is null)
            LeaveOut($"route {number} names no vehicle, and there are {kinds.Count} kinds");
        else if (kindsById.TryGetValue(route.Vehicle, out var kind))
            return kind;
        else
            LeaveOut($"route {number} names {Quote.Text(route.Vehicle)}, which is not a vehicle");
        return UnknownKind;
    }

    /// <summary>A new trip begins wherever the trip number changes, so the numbers may have gaps.</summary>
    private List<List<StatedVisit>> TripsOf(StatedRoute route, int number)
    {
        var tripNumbers = ForEachStop(route.Trips, "trips", route, number);
        var shares = ForEachStop(route.Shares, "shares", route, number);
        List<List<StatedVisit>> trips =
        [
            [],
        ];
        for (int stop = 0; stop < route.Stops.Count; stop++)
        {
            string id = route.Stops[stop];
            double rise = tripNumbers is null || stop == 0 ? 0 : tripNumbers[stop] - tripNumbers[stop - 1];
            if (rise < 0)
                Break($"route {number} goes back to an earlier trip at {Quote.Text(id)}: trips may never fall");
            if (rise != 0)
                trips.Add([]);
            if (Visit(id, number) is { } customer)
                trips[^1].Add(new(customer, TakeShare(customer, shares?[stop] ?? 1, number)));
        }
        return trips;
    }

    private IReadOnlyList<double>? ForEachStop(
        IReadOnlyList<double>? values,
        string field,
        StatedRoute route,
        int number
    )
    {
        if (values is null || values.Count == route.Stops.Count)
            return values;
        LeaveOut(
            $"route {number} needs a number in {field} for each stop: it has {values.Count} for {route.Stops.Count}"
        );
        return null;
    }

    /// <summary>Returns the share to load, which is no less than nothing and no more than all.</summary>
    private double TakeShare(CustomerNode customer, double share, int number)
    {
        if (share < ServiceTerms.LeastShare)
        {
            Break(
                $"route {number} gives customer {Quote.Text(customer.Id)} a share of {Quote.Number(share)}, "
                    + $"under the least of {Quote.Number(ServiceTerms.LeastShare)}"
            );
        }
        coverage.AddShare(customer.Id, share);
        return Math.Clamp(share, 0, 1);
    }
}
