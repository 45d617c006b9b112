using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Library;

/// <summary>Between the caller's plans and those of the checkers.</summary>
internal static class PlanMapping
{
    /// <exception cref="InvalidInputException">Something in it is null, or is not a number.</exception>
    public static StatedPlan ToStated(Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        PlanValues.Require(plan);
        return new([.. plan.Routes.Select(ToStated)])
        {
            OpenDepots = plan.OpenDepots,
            Skipped =
            [
                .. plan.Skipped.Select(id => new StatedSkip(id)),
                .. plan.SkippedOrders.Select(order => new StatedSkip(order.Customer, order.Day)),
            ],
            NewDepots = [.. plan.NewDepots.Select(NetworkMapping.ToStated)],
            TrunkRoutes = [.. plan.TrunkRoutes.Select(NetworkMapping.ToStated)],
            Shipments = plan.Shipments,
            Receipts = [.. plan.Receipts.Select(each => new StatedReceipt(each.Depot, each.Period, each.Quantity))],
        };
    }

    /// <param name="scenario">That which it was priced under, if any.</param>
    public static Plan FromChecked(CheckedPlan plan, Scenario? scenario = null)
    {
        var shortages = plan.RowsOf<ShortageRow>();
        var unlisted = plan.Skipped.Select(row => new StatedSkip(row.Customer.Id, row.Day)).Except(plan.Source.Skipped);
        StatedSkip[] skips = [.. plan.Source.Skipped, .. unlisted];
        return new()
        {
            Scenario = scenario ?? Scenario.None,
            Cost = plan.Cost.Total,
            CostBreakdown = plan.Cost.Parts.ToDictionary(part => part.Name, part => part.Amount),
            OpenDepots = [.. plan.OpenDepots.Select(use => use.Depot.Id).Union(plan.Source.OpenDepots)],
            Routes = [.. RoutesOf(plan)],
            Skipped = [.. skips.Where(skip => skip.Day is null).Select(skip => skip.Customer)],
            SkippedOrders = [.. from skip in skips where skip.Day is not null select OrderOf(skip)],
            NewDepots = [.. NetworkMapping.NewDepotsOf(plan)],
            TrunkRoutes = [.. NetworkMapping.TrunkRoutesOf(plan)],
            Plants = [.. plan.Plants.Select(NetworkMapping.PlantOf)],
            Days = [.. NetworkMapping.DaysOf(plan)],
            CostToServe = plan.CostToServe is { } shares ? Frozen.Later(() => CostsOf(shares.Value)) : [],
            Fleet = [.. plan.Fleet.Select(KeptOf)],
            Shipments = plan.Source.Shipments,
            Receipts = [.. plan.Source.Receipts.Select(ReceiptOf)],
            Shortages = [.. shortages.Select(ShortageOf)],
        };
    }

    /// <summary>A route that the checker could not price keeps its place, without figures.</summary>
    private static IEnumerable<PlanRoute> RoutesOf(CheckedPlan plan)
    {
        Dictionary<StatedRoute, CheckedRoute> priced = new(plan.Routes.Count, ReferenceEqualityComparer.Instance);
        foreach (var route in plan.Routes)
            priced[route.Route] = route;
        return plan.Source.Routes.Select(route => FromChecked(priced.GetValueOrDefault(route) ?? new(route, 0, 0, 0)));
    }

    private static SkippedOrder OrderOf(StatedSkip skip) => new() { Customer = skip.Customer, Day = skip.Day! };

    private static CustomerCost[] CostsOf(CostToServe costs) => [.. costs.Customers.Zip(costs.Shares, CostOf)];

    private static CustomerCost CostOf(CustomerNode customer, CostShare share) =>
        new()
        {
            Customer = customer.Id,
            Cost = share.Cost,
            Quantity = share.Quantity,
            Delivery = share.Delivery,
            Depot = share.Depot,
            Supply = share.Supply,
            Own = share.Own,
            Overhead = share.Overhead,
        };

    private static KeptVehicles KeptOf(FleetRow row) =>
        new()
        {
            Depot = row.Depot,
            Vehicle = row.Vehicle,
            Count = row.Count,
            PeakDay = row.PeakDay,
            OwnershipCost = row.OwnershipCost,
        };

    private static Receipt ReceiptOf(StatedReceipt receipt) =>
        new()
        {
            Depot = receipt.Depot,
            Period = Whole(receipt.Period),
            Quantity = receipt.Quantity,
        };

    private static UnmetDemand ShortageOf(ShortageRow row) =>
        new()
        {
            Site = row.Site,
            Product = row.Product,
            Quantity = row.Quantity,
        };

    private static IEnumerable<StopTimes> TimesOf(DriverSchedule schedule) =>
        schedule.Stops.Select(
            (stop, index) =>
                new StopTimes
                {
                    Site = stop.Site,
                    IsAtDepot = index == 0 || index == schedule.Stops.Count - 1,
                    Arrival = stop.Arrival,
                    Start = stop.Start,
                    Departure = stop.Departure,
                    Load = stop.Weight,
                    Volume = stop.Volume,
                }
        );

    private static StopTimes TimesOf(RouteCall call) =>
        new()
        {
            Site = call.Site.Id,
            IsAtDepot = call.IsAtDepot,
            Arrival = call.Arrival,
            Start = call.Start,
            Departure = call.Departure,
            Load = call.Load,
            Volume = call.Volume,
        };

    /// <summary>A file may number its trips with gaps or fractions. Their ranks keep their order.</summary>
    private static int[] Ranks(IReadOnlyList<double> trips)
    {
        double[] numbers = [.. trips.Distinct().Order()];
        return [.. trips.Select(trip => Array.BinarySearch(numbers, trip) + 1)];
    }

    /// <summary>A file may state a period that is not whole. It becomes 0, which the checker refuses too.</summary>
    private static int Whole(double period) => double.IsInteger(period) ? (int)period : 0;

    private static StatedRoute ToStated(PlanRoute route) =>
        new(route.Depot, route.Stops)
        {
            Day = route.Day,
            OrderQuantity = route.OrderQuantity,
            ReorderPoint = route.ReorderPoint,
            Interval = route.Interval,
            OrderUpTo = route.OrderUpTo,
            Period = route.Period,
            Quantities = route.Quantities,
            Vehicle = route.Vehicle,
            Start = route.Start,
            Trips = route.Trips.Count > 0 ? [.. route.Trips.Select(trip => (double)trip)] : null,
            Shares = route.Shares.Count > 0 ? route.Shares : null,
            StartCargo = route.StartCargo,
            Cargo = route.Cargo,
        };

    private static PlanRoute FromChecked(CheckedRoute priced) =>
        new()
        {
            Depot = priced.Route.Depot,
            Stops = priced.Route.Stops,
            Day = priced.Route.Day,
            Load = priced.Load,
            Length = priced.Length,
            Duration = priced.Duration,
            Cost = priced.Cost,
            OrderQuantity = priced.Route.OrderQuantity,
            ReorderPoint = priced.Route.ReorderPoint,
            Interval = priced.Route.Interval,
            OrderUpTo = priced.Route.OrderUpTo ?? Frozen.Map([]),
            Period = priced.Route.Period is { } period ? Whole(period) : null,
            Quantities = priced.Route.Quantities ?? [],
            Vehicle = priced.Route.Vehicle ?? (priced as FleetRoute)?.Vehicle,
            Start = (priced as FleetRoute)?.Start ?? priced.Route.Start,
            End = (priced as FleetRoute)?.End,
            Trips = priced.Route.Trips is { } trips ? Ranks(trips) : [],
            Shares = priced.Route.Shares ?? [],
            StartCargo = priced.Route.StartCargo ?? Frozen.Map([]),
            Cargo = priced.Route.Cargo ?? [],
            Schedule = priced switch
            {
                DriverSchedule schedule => [.. TimesOf(schedule)],
                FleetRoute day => [.. day.Calls.Select(TimesOf)],
                _ => [],
            },
        };
}
