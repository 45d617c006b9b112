using LrpEngine.Models.Shared;
using LrpEngine.Models.Siting;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting;

/// <summary>The model's tables, and the problem that they mean.</summary>
internal static class LocationRoutingTables
{
    public static readonly ModelSchema Schema = new(
        LocationRoutingInstance.ModelName,
        SitingTables.Settings(Field.Number("vehicle.maxDuration"), Field.Positive("vehicle.speed"), Field.Number("routeRepeats")),
        [
            SitingTables.DepotTable(Field.Number("capacity"), Field.Number("handlingCost"), Field.Whole("maxRoutes")),
            SitingTables.CustomerTable(Field.Number("demand").Required(), Field.Number("serviceTime")),
            SharedSchema.Distances,
        ]);

    public static LocationRoutingInstance Bind(ProblemTables tables)
    {
        var siting = new SitingTables(tables);
        var problem = siting.Finish(
            new LocationRoutingInstance(siting.Depots, siting.Customers, siting.Vehicle) { RouteRepeats = tables.Number("routeRepeats") ?? 1 });
        DistanceBinder.RequireSpeed(tables, problem.Distances, siting.SiteRows());
        tables.Diagnostics.ThrowIfAny();
        return problem;
    }
}
