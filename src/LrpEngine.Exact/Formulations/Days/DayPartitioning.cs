using LrpEngine.Exact.Formulations.Trunks;
using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.LocationRouting.Networks;

namespace LrpEngine.Exact.Formulations.Days;

/// <summary>
/// Location-routing with the rules of a fleet, with plants or with orders: set partitioning over the routes of each
/// kind of vehicle at each depot, once for each day. The days share the depots, the plants and the vehicles.
/// </summary>
internal sealed class DayPartitioning : Formulation
{
    private readonly LocationRoutingInstance instance;
    private readonly OpenDepots depots;
    private readonly OpenPlants? plants;
    private readonly List<(string? Id, RoutePartition Routes, TrunkFlows? Trunks)> days = [];

    // With fixed territories: by the rows of a customer and a depot, whether the one belongs to the other.
    private readonly Dictionary<(int Customer, int Depot), Var> belongs = [];

    /// <param name="visits">The least cap on a vehicle's stops at one split customer.</param>
    public DayPartitioning(LocationRoutingInstance instance, LinearModel model, StatedPlan? start, int? visits)
        : base(model)
    {
        this.instance = instance;
        depots = new(instance, model);
        plants = instance.Plants.Count > 0 ? new(instance, model) : null;
        var tours = plants is null ? null : new TrunkTours(instance, model, plants.Rows, depots.Rows);
        var startRoutes = start?.Routes ?? [];
        int cap = startRoutes.Select(MostVisits).Append(visits ?? 1).Max();
        var effort = new ListingEffort(model);
        foreach (var (id, problem, suffix) in DayProblems())
        {
            var routes = new RoutePartition(problem, model, depots, suffix);
            routes.Build([.. startRoutes.Where(route => id is null || route.Day == id)], cap, effort);
            if (routes.IsCapped)
                VisitCap = cap;
            var trunks = tours is null ? null : new TrunkFlows(problem, model, tours, plants!);
            trunks?.Supply(depots, routes.LoadOf);
            days.Add((id, routes, trunks));
        }
        if (instance.Calendar is not { } calendar)
            return;
        KeepVehiclesForThePeak();
        if (calendar.HasFixedTerritories)
            FixTerritories(calendar);
    }

    /// <param name="plan">The start.</param>
    public override void Encode(CheckedPlan plan, Values values)
    {
        depots.Encode(plan, values);
        plants?.Encode(plan, values);
        foreach (var (id, routes, trunks) in days)
        {
            routes.EncodeStart(values);
            trunks?.Encode(plan.Source.TrunkRoutes.Where(route => id is null || route.Day == id), values);
        }
        var rows = instance.Depots.IndexById();
        foreach (var route in belongs.Count > 0 ? plan.Routes : [])
        {
            foreach (var drop in route.Drops)
                values.Set(belongs[(drop.Customer, rows[route.Route.Depot])]);
        }
    }

    public override StatedPlan Decode(Values values) =>
        new([.. from day in days from route in day.Routes.Routes(values) select route with { Day = day.Id }])
        {
            OpenDepots = depots.Decode(values),
            Skipped = [.. from day in days from id in day.Routes.Skipped(values) select new StatedSkip(id, day.Id)],
            TrunkRoutes =
            [
                .. from day in days from route in day.Trunks?.Decode(values) ?? [] select route with { Day = day.Id },
            ],
        };

    private static int MostVisits(StatedRoute route) => route.Stops.CountBy(stop => stop).Max(each => each.Value);

    private IEnumerable<(string? Id, LocationRoutingInstance Problem, string Suffix)> DayProblems()
    {
        if (instance.Calendar is not { } calendar)
            return [(null, instance, "")];

        // A vehicle is owned once for all days, so no day's routes pay for it.
        VehicleTerms[] kinds = [.. instance.Vehicles.Select(kind => kind with { OwnershipCost = 0 })];
        var unowned = instance with { Vehicle = kinds[0], Vehicles = kinds };
        return calendar.Days.Select((day, row) => ((string?)day.Id, unowned.OnDay(row), $"_{row + 1}"));
    }

    private void KeepVehiclesForThePeak()
    {
        var listed = days.SelectMany(day => day.Routes.Listed, (day, route) => (day.Id, Route: route));
        foreach (var home in listed.GroupBy(each => (each.Route.Vehicle.DepotRow, each.Route.Vehicle.KindRow)))
        {
            var (depot, kind) = home.Key;
            if (instance.Vehicles[kind].OwnershipCost is not (> 0 and double cost))
                continue;
            var kept = Model.Real($"kept_{depot + 1}_{kind + 1}", cost: cost);
            foreach (var ofDay in home.GroupBy(each => each.Id, each => each.Route.Routes))
                Model.AtMost("kept", ofDay.Total(), kept);
        }
    }

    private void FixTerritories(Calendar calendar)
    {
        foreach (int customer in Enumerable.Range(0, instance.Customers.Count))
        {
            foreach (int depot in depots.Rows)
                belongs[(customer, depot)] = Model.Binary($"belongs_{customer + 1}_{depot + 1}");
            Model.AtMost("one_depot", depots.Rows.Total(depot => belongs[(customer, depot)]), 1);
        }
        foreach (var (day, modelled) in calendar.Days.Zip(days))
        {
            foreach (var (row, order) in day.Orders.Index())
            {
                foreach (int depot in depots.Rows)
                    Model.AtMost("territory", modelled.Routes.Serves(depot, row), belongs[(order.Customer, depot)]);
            }
        }
    }
}
