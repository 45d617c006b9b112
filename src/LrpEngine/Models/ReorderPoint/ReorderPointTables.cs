using LrpEngine.Models.Shared;
using LrpEngine.Models.Siting;
using LrpEngine.Tables;

namespace LrpEngine.Models.ReorderPoint;

/// <summary>The model's tables, and the problem that they mean.</summary>
internal static class ReorderPointTables
{
    public static readonly ModelSchema Schema = new(
        ReorderPointInstance.ModelName,
        SitingTables.Settings(Field.Number("vehicle.serviceCapacity"), Field.Number("inventory.orderCost").Required(),
            Field.Positive("inventory.holdingCost").Divisor().Required(), Field.Number("inventory.shortageCost").Required()),
        [
            SitingTables.DepotTable(Field.Number("capacity")),
            SitingTables.CustomerTable(Field.Number("demand").Divisor().Required(), Field.Number("leadTimeDemandMean").Required(),
                Field.Number("leadTimeDemandSd").Required()),
            SharedSchema.Distances,
        ]);

    public static ReorderPointInstance Bind(ProblemTables tables)
    {
        var siting = new SitingTables(tables);
        NumberColumn means = tables["customers"].Numbers("leadTimeDemandMean"), deviations = tables["customers"].Numbers("leadTimeDemandSd");
        RandomCustomer[] customers = [.. siting.Customers.Select((site, row) => new RandomCustomer(site, means[row] ?? 0, deviations[row] ?? 0))];
        var inventory = new StockPrices(
            tables.Number("inventory.orderCost") ?? 0, tables.Number("inventory.holdingCost") ?? 1, tables.Number("inventory.shortageCost") ?? 0);
        return siting.Finish(new ReorderPointInstance(siting.Depots, customers, siting.Vehicle, inventory)
        {
            ServiceCapacity = tables.Number("vehicle.serviceCapacity") ?? double.PositiveInfinity,
        });
    }
}
