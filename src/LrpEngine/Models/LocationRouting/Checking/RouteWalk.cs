using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Checking;

/// <summary>Follows one vehicle through its trips, for its length, its times and what it has on board.</summary>
/// <param name="measure">A leg's length and travel time, before the vehicle's time factor.</param>
internal sealed class RouteWalk(
    DepotNode depot,
    VehicleTerms kind,
    Func<Node, Node, (double Length, double Time)> measure
)
{
    private readonly Timetable timetable = new();
    private readonly List<RouteCall> calls = [];
    private double length;
    private double delivered;

    /// <param name="trips">At least one, which may be empty.</param>
    public FleetRoute Follow(StatedRoute route, List<List<StatedVisit>> trips)
    {
        foreach (var (index, visits) in trips.Index())
            AddTrip(index + 1, visits);
        if (kind.Returns)
            Add(new(depot) { Trip = trips.Count }, earliest: 0, depot.Latest, work: 0);
        timetable.EndBy(kind.Latest);

        double start = route.Start ?? timetable.BestStart(Math.Max(depot.Earliest, kind.Earliest));
        foreach (var (index, times) in timetable.From(start).Index())
            calls[index] = calls[index] with
            {
                Arrival = times.Arrival,
                Start = times.Start,
                Departure = times.Departure,
            };
        return new(route, delivered, length, timetable.Duration(start), kind, calls);
    }

    private void AddTrip(int trip, List<StatedVisit> visits)
    {
        double[] loads = OnBoard(visits, visit => visit.Demand, visit => visit.Pickup);
        double[] volumes = OnBoard(visits, visit => visit.Volume, visit => visit.PickupVolume);
        delivered += loads[0];
        double ready = visits.Select(visit => visit.Customer.Terms.Ready).DefaultIfEmpty().Max();
        Add(CallAt(depot, 0), ready, depot.Latest, depot.LoadTime);
        foreach (var (index, visit) in visits.Index())
        {
            var terms = visit.Customer.Terms;
            Add(
                CallAt(visit.Customer, index + 1) with
                {
                    Share = visit.Share,
                },
                terms.Earliest,
                terms.Latest,
                visit.Work
            );
        }

        RouteCall CallAt(Node site, int place) =>
            new(site)
            {
                Trip = trip,
                Load = loads[place],
                Volume = volumes[place],
            };
    }

    /// <summary>
    /// On leaving the depot, and then each stop. Nothing is subtracted, so that an empty vehicle holds exactly 0.
    /// </summary>
    private static double[] OnBoard(
        List<StatedVisit> visits,
        Func<StatedVisit, double> delivery,
        Func<StatedVisit, double> pickup
    )
    {
        var onBoard = new double[visits.Count + 1];
        for (int stop = visits.Count - 1; stop >= 0; stop--)
            onBoard[stop] = onBoard[stop + 1] + delivery(visits[stop]);
        double pickedUp = 0;
        for (int stop = 0; stop < visits.Count; stop++)
        {
            pickedUp += pickup(visits[stop]);
            onBoard[stop + 1] += pickedUp;
        }
        return onBoard;
    }

    private void Add(RouteCall call, double earliest, double latest, double work)
    {
        var leg = calls.Count == 0 ? default : measure(calls[^1].Site, call.Site);
        length += leg.Length;
        timetable.Add(kind.TimeFactor * leg.Time, earliest, latest, work);
        calls.Add(call);
    }
}
