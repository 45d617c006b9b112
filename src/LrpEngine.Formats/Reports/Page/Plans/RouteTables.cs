using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Models.SupplyChain;
using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>A plan's routes, its trunk routes, and the stops of both.</summary>
internal sealed class RouteTables(MappedPlan plan, Measures measures)
{
    private readonly Timeline timeline = plan.Timeline;
    private readonly Clock clock = measures.Clock;

    private IEnumerable<(MappedRoute Mapped, CheckedRoute Route)> Deliveries =>
        plan.Routes.Zip(plan.Report.Plan.Routes);

    private bool HasRandomDemand => plan.Report.Problem is ReorderPointInstance or MultiProductInstance;

    private bool HasHours => plan.Report.Plan.Routes is [FleetRoute or DriverSchedule, ..];

    /// <summary>Elsewhere a route is paid for as often as it is driven.</summary>
    private string CostUnit =>
        plan.Report.Problem is MultiPeriodInstance ? Phrase(measures.Currency, Measures.PerTrip) : measures.Cost;

    public Section Routes() =>
        new TableSection<(MappedRoute Mapped, CheckedRoute Route)>("Routes", "route", Deliveries)
        {
            Id = "routes",
            Subject = Subject.Route,
            Narrowing = Narrowing.Depot,
            LinksOf = row => LinksOf(row.Mapped),
            IsWarning = row => LateStops(row.Route) > 0,
        }
            .Text("Route", row => row.Mapped.Name, Link.Route)
            .Text(timeline.Title, row => timeline.NameOf(row.Mapped.Day))
            .Text("Depot", row => row.Route.Route.Depot, Link.Site)
            .Text("Vehicle", row => (row.Route as FleetRoute)?.Vehicle)
            .Exact("Stops", "", row => row.Route.Route.Stops.Count)
            .Exact("Late stops", "", row => LateStops(row.Route) is > 0 and var late ? late : null)
            .Exact("Trips", "", row => row.Route is FleetRoute { Kind.MaxTrips: > 1 } day ? day.TripCount : null)
            .Figure("Start", clock.Unit, row => HoursOf(row.Route) is { } hours ? clock.Time(hours.Earliest) : null)
            .Figure("End", clock.Unit, row => HoursOf(row.Route) is { } hours ? clock.Time(hours.Latest) : null)
            .Figure("Duration", clock.SpanUnit, row =>
                Itinerary.IsTimed(row.Route) ? clock.Span(row.Route.Duration) : null
            )
            .Figure("Overtime", clock.SpanUnit, row => SpanIfAny((row.Route as DriverSchedule)?.Overtime))
            .Figure("Load", Phrase(measures.Quantity, measures.Run), row =>
                Quantity(row.Route.Route.OrderQuantity ?? row.Route.Load)
            )
            .Percent("Full", "at its fullest", row => row.Route.Fullness is > 0 and var share ? share : null)
            .Rounded("Distance", Phrase(measures.Distance, measures.Run), row => row.Route.Length)
            .Rounded("Trips", measures.Whole, row => HasRandomDemand ? PlanHeadline.TripsOf(row.Route) : null)
            .Money("Cost", CostUnit, row => row.Route.Cost);

    public Section TrunkRoutes()
    {
        var rows = plan.Routes.Skip(plan.Report.Plan.Routes.Count).Zip(plan.Report.Plan.TrunkRoutes);
        return new TableSection<(MappedRoute Mapped, TrunkRow Trunk)>("Trunk routes", "trunk route", rows)
        {
            Id = "trunk-routes",
            Subject = Subject.Route,
            Narrowing = Narrowing.Depot,
            LinksOf = row => LinksOf(row.Mapped),
        }
            .Text("Route", row => row.Mapped.Name, Link.Route)
            .Text(timeline.Title, row => timeline.NameOf(row.Mapped.Day))
            .Text("Plant", row => row.Trunk.Route.Plant, Link.Site)
            .Text("Supplies", row => List(row.Trunk.Route.Stops.Zip(row.Trunk.Route.Quantities, Supply)))
            .Exact("Load", Phrase(measures.Quantity, measures.Run), row => row.Trunk.Load)
            .Rounded("Distance", Phrase(measures.Distance, measures.Run), row => row.Trunk.Length)
            .Money("Cost", measures.Cost, row => row.Trunk.Cost);

        static string Supply(string depot, double quantity) => $"{depot} ({Exact(quantity)})";
    }

    public Section Stops(IEnumerable<Call> calls)
    {
        string quantity = Phrase(measures.Quantity, HasRandomDemand ? "on average" : "");
        return new TableSection<Call>("Stops", "row", calls)
        {
            Id = "stops",
            Subject = Subject.Call,
            Narrowing = Narrowing.Route,
            LinksOf = call => new(call.Site, call.Route.Index, call.Route.Day),
            IsWarning = call => call.Late > 0,
            Note = StopsNote(),
        }
            .Text("Route", call => call.Route.Name, Link.Route)
            .Text(timeline.Title, call => timeline.NameOf(call.Route.Day), Link.Day)
            .Figure("Stop", "", call => call.Stop)
            .Text("Site", call => plan.NameOf(call.Site), Link.Site)
            .Exact("Trip", "", call => call.Trip)
            .Figure("Window", clock.Unit, call => call.Hours is { } hours ? clock.Window(hours) : null)
            .Figure("Arrival", HasHours ? clock.Unit : Phrase(clock.SpanUnit, "after the start"), ArrivalOf)
            .Text("Lateness", call => clock.Lateness(call.Late))
            .Figure("Wait", clock.SpanUnit, call => SpanIfAny(call.Wait))
            .Figure("Departure", clock.Unit, call => call.Departure is { } time ? clock.Time(time) : null)
            .Figure("Deliver", quantity, call => Quantity(call.Delivered))
            .Percent("Share", "of the order", call => call.Share)
            .Figure("Load", quantity, call => Quantity(call.Loaded))
            .Text("Products", call => call.Cargo)
            .Figure("On board", quantity, call => Quantity(call.OnBoard))
            .Exact("Weight on board", measures.Weight, call => call.Weight)
            .Exact("Volume on board", measures.Volume, call => call.Volume)
            .Rounded("Leg", measures.Distance, call => call.Leg);
    }

    private static Links LinksOf(MappedRoute route) =>
        new(route.Path is [var start, ..] ? start : null, route.Index, route.Day);

    public static int LateStops(CheckedRoute route) =>
        route switch
        {
            DriverSchedule schedule => schedule.Stops.Count(stop => stop.Late > 0),
            FleetRoute day => day.Calls.Count(call => !PointInTime.IsBy(call.Start, SiteHours.Of(call.Site).Latest)),
            _ => 0,
        };

    /// <summary>From its start to its end, in a model that has a clock.</summary>
    private static SiteHours? HoursOf(CheckedRoute route) =>
        route switch
        {
            DriverSchedule schedule => new(schedule.Stops[0].Arrival, schedule.Stops[^1].Departure),
            FleetRoute day when Itinerary.IsTimed(day) => new(day.Start, day.End),
            _ => null,
        };

    private string StopsNote()
    {
        const string Basis =
            "Each row is one call, on one drive of its route. On board is what the vehicle leaves with.";
        return clock.PerHour is null && plan.Report.Plan.Routes.Any(Itinerary.IsTimed)
            ? $"{Basis} With units.time set to hours, minutes or seconds, times are shown as on a clock."
            : Basis;
    }

    private string? ArrivalOf(Call call) =>
        call.Arrival is not { } time ? null
        : HasHours ? clock.Time(time)
        : clock.Span(time);

    private string? SpanIfAny(double? time) =>
        time > 0 && clock.Span(time.Value) is not "0:00" and var span ? span : null;

    private string Quantity(double? amount) =>
        HasRandomDemand ? Rounded(amount ?? double.NaN) : Exact(amount ?? double.NaN);
}
