using LrpEngine.Tables;

namespace LrpEngine.Library;

/// <summary>
/// Finds what a plan that was built in code can hold, but no file: nulls, and numbers that are not finite.
/// </summary>
internal sealed class PlanValues
{
    private readonly Diagnostics faults = new("");

    /// <exception cref="InvalidInputException">The plan has some.</exception>
    public static void Require(Plan plan)
    {
        var values = new PlanValues();
        values.Check("routes", plan.Routes, route => [route.Depot, .. route.Stops], NumbersOf);
        values.Check("openDepots", plan.OpenDepots, _ => [], _ => []);
        values.Check("skipped", plan.Skipped, _ => [], _ => []);
        values.Check("skippedOrders", plan.SkippedOrders, row => [row.Customer, row.Day], _ => []);
        values.Check(
            "newDepots",
            plan.NewDepots,
            row => [row.Id],
            PositionOf,
            "needs a finite X and Y, or else Latitude and Longitude"
        );
        values.Check("trunkRoutes", plan.TrunkRoutes, row => [row.Plant, .. row.Stops], row => [.. row.Quantities]);
        values.Check("shipments", plan.Shipments, row => [row.Plant, row.Depot, row.Product], row => [row.Quantity]);
        values.Check("receipts", plan.Receipts, row => [row.Depot], row => [row.Quantity]);
        values.faults.ThrowIfAny();
    }

    private static double[] NumbersOf(PlanRoute route) =>
        [
            route.OrderQuantity ?? 0,
            route.ReorderPoint ?? 0,
            route.Interval ?? 0,
            route.Start ?? 0,
            .. route.Shares,
            .. route.OrderUpTo.Values,
            .. route.Quantities,
            .. route.StartCargo.Values,
            .. route.Cargo.SelectMany(cargo => cargo.Values),
        ];

    private static double[] PositionOf(PlacedDepot depot) =>
        depot switch
        {
            { X: { } x, Y: { } y, Latitude: null, Longitude: null } => [x, y],
            { X: null, Y: null, Latitude: { } latitude, Longitude: { } longitude } => [latitude, longitude],
            _ => [double.NaN],
        };

    private void Check<T>(
        string table,
        IReadOnlyList<T> rows,
        Func<T, string?[]> idsOf,
        Func<T, double[]> numbersOf,
        string notFinite = "has a number that is not finite"
    )
    {
        foreach (var (index, row) in rows.Index())
        {
            if (row is null || Array.Exists(idsOf(row), id => id is null))
                faults.Error(new(table, index + 1), "is null, or has an id that is", DiagnosticCode.Missing);
            else if (!Array.TrueForAll(numbersOf(row), double.IsFinite))
                faults.Error(new(table, index + 1), notFinite, DiagnosticCode.BadValue);
        }
    }
}
