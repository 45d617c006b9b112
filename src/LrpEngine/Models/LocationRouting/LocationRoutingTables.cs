using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting;

/// <summary>The model's tables, and the problem that they mean.</summary>
internal static class LocationRoutingTables
{
    public static readonly ModelSchema Schema = new(
        LocationRoutingInstance.ModelName,
        DepotTables.Settings(
            Field.Number("vehicle.maxDuration"),
            Field.Positive("vehicle.speed"),
            Field.Number("routeRepeats")
        ),
        [
            DepotTables.DepotTable(Field.Number("capacity"), Field.Number("handlingCost"), Field.Whole("maxRoutes")),
            DepotTables.CustomerTable(Field.Number("demand").Required(), Field.Number("serviceTime")),
            SharedSchema.Distances,
        ]
    );

    public static LocationRoutingInstance Bind(ProblemTables tables)
    {
        var depotTables = new DepotTables(tables);
        var instance = depotTables.Finish(
            new LocationRoutingInstance(depotTables.Depots, depotTables.Customers, depotTables.Vehicle)
            {
                RouteRepeats = tables.Number("routeRepeats") ?? 1,
            }
        );
        DistanceBinder.RequireSpeed(tables, instance.Distances, depotTables.SiteRows());
        tables.Diagnostics.ThrowIfAny();
        return instance;
    }
}
