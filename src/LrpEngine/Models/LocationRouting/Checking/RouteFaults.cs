using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Checking;

/// <summary>The rules of a fleet that one route breaks by itself, each in words that follow the route's name.</summary>
/// <param name="legs">At the speed of the route's vehicle.</param>
internal sealed class RouteFaults(FleetRoute route, CheckedLegs legs, bool hasClockTimes)
{
    private readonly VehicleTerms kind = route.Kind;
    private readonly DepotNode depot = (DepotNode)route.Calls[0].Site;

    private string Vehicle => kind.Id is null ? "the vehicle" : $"vehicle {Quote.Text(kind.Id)}";

    private string Depot => $"depot {Quote.Text(depot.Id)}";

    public IEnumerable<string> All() =>
        [
            .. OfVehicle(),
            .. Overloads(call => call.Load, "", kind.Capacity, "capacity"),
            .. Overloads(call => call.Volume, "a volume of ", kind.VolumeCapacity, "volumeCapacity"),
            .. route.Stops.SelectMany(stop => OfAccess((CustomerNode)stop.Site)),
            .. OfTimes().OfType<string>(),
        ];

    private static string Customer(Node site) => $"customer {Quote.Text(site.Id)}";

    private static bool IsOver(double value, double limit) =>
        double.IsFinite(limit) && !CheckedLegs.IsWithin(value, limit);

    private IEnumerable<string> OfVehicle()
    {
        if (kind.Depot is { } home && !depot.IsNamed(home))
            yield return $"starts at {Depot}, but {Vehicle} is based at {Quote.Text(home)}";
        if (route.TripCount > kind.MaxTrips)
            yield return $"has {route.TripCount} trips, over {Vehicle}'s maxTrips of {kind.MaxTrips}";
        if (IsOver(route.Length, kind.MaxDistance))
            yield return $"is {Quote.Number(route.Length)} long, over {Limit("maxDistance", kind.MaxDistance)}";
        if (IsOver(route.Duration, kind.MaxDuration))
            yield return $"takes {Quote.Number(route.Duration)}, over {Limit("maxDuration", kind.MaxDuration)}";
    }

    private string Limit(string field, double limit) => $"{Vehicle}'s {field} of {Quote.Number(limit)}";

    /// <summary>One for each trip, where it is fullest.</summary>
    private IEnumerable<string> Overloads(Func<RouteCall, double> amount, string measure, double limit, string field)
    {
        foreach (var trip in route.Calls.Where(call => IsOver(amount(call), limit)).GroupBy(call => call.Trip))
        {
            var fullest = trip.MaxBy(amount)!;
            string after = fullest.IsAtDepot ? "" : $" after {Customer(fullest.Site)}";
            yield return $"carries {measure}{Quote.Number(amount(fullest))}{after}{OnTrip(fullest)}, "
                + $"over {Limit(field, limit)}";
        }
    }

    private string OnTrip(RouteCall call) => route.TripCount > 1 ? $" on trip {call.Trip}" : "";

    /// <summary>Whether this vehicle may come to a customer from this depot.</summary>
    private IEnumerable<string> OfAccess(CustomerNode customer)
    {
        var terms = customer.Terms;
        if (!terms.Admits(kind))
        {
            string allowed = string.Join(", ", terms.Vehicles.Select(Quote.Text));
            yield return $"calls at {Customer(customer)} with {Vehicle}, but its vehicles are {allowed}";
        }
        if (!double.IsFinite(terms.MaxDepotDistance) && !double.IsFinite(terms.MaxDepotTime))
            yield break;

        string serves = $"serves {Customer(customer)} from {Depot}";
        if (legs.Between(depot, customer) is not { } leg)
        {
            string field = double.IsFinite(terms.MaxDepotDistance) ? "maxDepotDistance" : "maxDepotTime";
            yield return $"{serves}, without the direct road that its {field} needs";
            yield break;
        }
        if (IsOver(leg.Length, terms.MaxDepotDistance))
        {
            yield return $"{serves}, which is {Quote.Number(leg.Length)} away, "
                + $"over its maxDepotDistance of {Quote.Number(terms.MaxDepotDistance)}";
        }
        double time = kind.TimeFactor * leg.Time;
        if (IsOver(time, terms.MaxDepotTime))
        {
            yield return $"{serves}, which takes {Quote.Number(time)}, "
                + $"over its maxDepotTime of {Quote.Number(terms.MaxDepotTime)}";
        }
    }

    /// <summary>Null for each time that keeps its limit.</summary>
    private IEnumerable<string?> OfTimes()
    {
        yield return Early(depot.Earliest, Depot);
        if (kind.Earliest > 0)
            yield return Early(kind.Earliest, Vehicle);
        foreach (var (index, call) in route.Calls.Index())
            yield return Late(call, isFirst: index == 0);
        if (After(route.End, kind.Latest) is var (end, latest))
            yield return $"ends at {end}, after {Vehicle}'s latest of {latest}";
    }

    private string? Early(double earliest, string owner)
    {
        if (After(earliest, route.Start) is not var (limit, start))
            return null;
        return $"starts at {start}, before {owner}'s earliest of {limit}";
    }

    private string? Late(RouteCall call, bool isFirst)
    {
        double limit = call.Site is CustomerNode customer ? customer.Terms.Latest : depot.Latest;
        if (After(call.Start, limit) is not var (time, latest))
            return null;
        string deed = call switch
        {
            { IsAtDepot: false } => $"reaches {Customer(call.Site)} at {time}",
            { Wait: > 0 } => $"loads at {Depot} at {time}{OnTrip(call)}, when the goods are ready",
            _ when isFirst => $"loads at {Depot} at {time}",
            _ => $"is back at {Depot} at {time}",
        };
        return $"{deed}, after its latest of {latest}";
    }

    /// <summary>Both times in words, if the one is after the other.</summary>
    private (string Time, string Limit)? After(double time, double limit) =>
        double.IsPositiveInfinity(limit) || PointInTime.IsBy(time, limit)
            ? null
            : TimeText.Apart(time, limit, hasClockTimes);
}
