using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Tables;

namespace LrpEngine.Library;

/// <summary>Between the caller's plans and those of the checkers.</summary>
internal static class PlanMapping
{
    /// <exception cref="InvalidInputException">Something in it is null, or is not a number.</exception>
    public static StatedPlan ToStated(Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        var faults = new Diagnostics("");
        Require(
            "routes",
            plan.Routes,
            route => [route.Depot, .. route.Stops],
            route =>
                [
                    route.OrderQuantity ?? 0,
                    route.ReorderPoint ?? 0,
                    route.Interval ?? 0,
                    .. route.OrderUpTo.Values,
                    .. route.Quantities,
                    .. route.StartCargo.Values,
                    .. route.Cargo.SelectMany(cargo => cargo.Values),
                ]
        );
        Require("openDepots", plan.OpenDepots, _ => [], _ => []);
        Require("shipments", plan.Shipments, each => [each.Plant, each.Depot, each.Product], each => [each.Quantity]);
        Require("receipts", plan.Receipts, each => [each.Depot], each => [each.Quantity]);
        faults.ThrowIfAny();
        return new([.. plan.Routes.Select(ToStated)])
        {
            OpenDepots = plan.OpenDepots,
            Shipments = plan.Shipments,
            Receipts =
            [
                .. plan.Receipts.Select(receipt => new StatedReceipt(receipt.Depot, receipt.Period, receipt.Quantity)),
            ],
        };

        void Require<T>(string table, IReadOnlyList<T> rows, Func<T, string?[]> ids, Func<T, double[]> numbers)
        {
            foreach (var (index, row) in rows.Index())
            {
                if (row is null || Array.Exists(ids(row), id => id is null))
                    faults.Error(new(table, index + 1), "is null, or has an id that is", DiagnosticCode.Missing);
                else if (!Array.TrueForAll(numbers(row), double.IsFinite))
                    faults.Error(new(table, index + 1), "has a number that is not finite", DiagnosticCode.BadValue);
            }
        }
    }

    /// <summary>A route that the checker could not price keeps its place, without figures.</summary>
    public static Plan FromChecked(CheckedPlan plan)
    {
        Dictionary<StatedRoute, CheckedRoute> priced = new(plan.Routes.Count, ReferenceEqualityComparer.Instance);
        foreach (var route in plan.Routes)
            priced[route.Route] = route;
        return new()
        {
            Cost = plan.Cost.Total,
            CostBreakdown = plan.Cost.Parts.ToDictionary(part => part.Name, part => part.Amount),
            OpenDepots = [.. plan.OpenDepots.Select(use => use.Depot.Id).Union(plan.Source.OpenDepots)],
            Routes =
            [
                .. plan.Source.Routes.Select(route =>
                    FromChecked(priced.GetValueOrDefault(route) ?? new(route, 0, 0, 0))
                ),
            ],
            Shipments = plan.Source.Shipments,
            Receipts =
            [
                .. plan.Source.Receipts.Select(each => new Receipt
                {
                    Depot = each.Depot,
                    Period = Whole(each.Period),
                    Quantity = each.Quantity,
                }),
            ],
            Shortages =
            [
                .. plan
                    .Tables.SelectMany(table => table.Rows)
                    .OfType<ShortageRow>()
                    .Select(row => new UnmetDemand
                    {
                        Site = row.Site,
                        Product = row.Product,
                        Quantity = row.Quantity,
                    }),
            ],
        };
    }

    /// <summary>A file may state a period that is not whole. It becomes 0, which the checker refuses too.</summary>
    private static int Whole(double period) => double.IsInteger(period) ? (int)period : 0;

    private static StatedRoute ToStated(PlanRoute route) =>
        new(route.Depot, route.Stops)
        {
            OrderQuantity = route.OrderQuantity,
            ReorderPoint = route.ReorderPoint,
            Interval = route.Interval,
            OrderUpTo = route.OrderUpTo,
            Period = route.Period,
            Quantities = route.Quantities,
            Vehicle = route.Vehicle,
            StartCargo = route.StartCargo,
            Cargo = route.Cargo,
        };

    private static PlanRoute FromChecked(CheckedRoute priced) =>
        new()
        {
            Depot = priced.Route.Depot,
            Stops = priced.Route.Stops,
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
            Vehicle = priced.Route.Vehicle,
            StartCargo = priced.Route.StartCargo ?? Frozen.Map([]),
            Cargo = priced.Route.Cargo ?? [],
            Schedule =
            [
                .. ((priced as DriverSchedule)?.Stops ?? []).Select(stop => new StopTimes
                {
                    Site = stop.Site,
                    Arrival = stop.Arrival,
                    Start = stop.Start,
                    Departure = stop.Departure,
                }),
            ],
        };
}
