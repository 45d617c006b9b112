using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.ReorderPoint;

/// <summary>The model's tables, and the problem that they mean.</summary>
internal static class ReorderPointTables
{
    public static readonly ModelSchema Schema = new(
        ReorderPointInstance.ModelName,
        DepotTables.Settings(
            Field.Number("vehicle.serviceCapacity"),
            Field.Number("inventory.orderCost").Required(),
            Field.Positive("inventory.holdingCost").Divisor().Required(),
            Field.Number("inventory.shortageCost").Required()
        ),
        [
            DepotTables.DepotTable(Field.Number("capacity")),
            DepotTables.CustomerTable(
                Field.Number("demand").Divisor().Required(),
                Field.Number("leadTimeDemandMean").Required(),
                Field.Number("leadTimeDemandSd").Required()
            ),
            SharedSchema.Distances,
            ScenarioTable.Schema,
        ]
    );

    public static ReorderPointInstance Bind(ProblemTables tables)
    {
        var depotTables = new DepotTables(tables);
        NumberColumn means = tables["customers"].Numbers("leadTimeDemandMean");
        NumberColumn deviations = tables["customers"].Numbers("leadTimeDemandSd");
        var customers = new RandomCustomer[depotTables.Customers.Length];
        for (int row = 0; row < customers.Length; row++)
            customers[row] = new(depotTables.Customers[row], means[row] ?? 0, deviations[row] ?? 0);
        var inventory = new StockPrices(
            tables.Number("inventory.orderCost") ?? 0,
            tables.Number("inventory.holdingCost") ?? 1,
            tables.Number("inventory.shortageCost") ?? 0
        );
        return depotTables.Finish(
            new ReorderPointInstance(depotTables.Depots, customers, depotTables.Vehicle, inventory)
            {
                ServiceCapacity = tables.Number("vehicle.serviceCapacity") ?? double.PositiveInfinity,
            }
        );
    }
}
