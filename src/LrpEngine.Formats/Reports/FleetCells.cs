using LrpEngine.Formats.Sheets;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Formats.Reports;

/// <summary>The columns that a fleet's routes and stops have in sheets.</summary>
internal sealed class FleetCells
{
    private readonly bool isClock;
    private readonly SheetStarts starts;

    // A planner needs these columns to add a trip or to split a visit, even if the plan has none.
    private readonly bool showsTrips;
    private readonly bool showsShares;

    public FleetCells(LocationRoutingInstance instance, CheckedPlan plan)
    {
        isClock = instance.HasClockTimes;
        starts = new(instance, plan.Source);
        var routes = plan.Routes.OfType<FleetRoute>();
        showsTrips = instance.Vehicles.Any(kind => kind.MaxTrips > 1) || routes.Any(route => route.TripCount > 1);
        showsShares = instance.Customers.Any(each => each.Terms.Split) || routes.Any(route => route.Shares is not null);
    }

    public void AddRoute(Cells row, FleetRoute route)
    {
        row["start"] = starts.CellOf(route);
        AddTime(row, "end", route.End);
        if (showsTrips)
            row.Number("trips", route.TripCount);
    }

    /// <param name="call">Null for a stop that is no customer of the problem.</param>
    public void AddStop(Cells row, FleetRoute route, int stop, RouteCall? call)
    {
        if (route.Vehicle is { } vehicle)
            row.Text("vehicle", vehicle);
        if (showsTrips && (call?.Trip ?? route.Route.Trips?.ElementAtOrDefault(stop)) is { } trip)
            row.Number("trip", trip);
        if (showsShares)
            row.Number("share", route.Route.Shares?.ElementAtOrDefault(stop) ?? 1);
        if (call is not { Site: CustomerNode { Terms: var terms } })
            return;
        AddTime(row, "arrival", call.Arrival);
        row.Number("wait", call.Wait);
        row.Number("load", call.Load);
        if (route.HasVolumes)
            row.Number("volume", call.Volume);
        if (terms.Earliest > 0 || double.IsFinite(terms.Latest))
        {
            AddTime(row, "earliest", terms.Earliest);
            AddTime(row, "latest", terms.Latest);
        }
    }

    private void AddTime(Cells row, string name, double time) =>
        row[name] = isClock && double.IsFinite(time) ? ClockCell.Of(SheetStarts.ToSecond(time)) : time;
}
