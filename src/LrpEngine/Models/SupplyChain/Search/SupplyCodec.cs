using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Only a workspace can price an itinerary, so its cost travels, and the checker holds it to that.</summary>
internal sealed class SupplyCodec(SupplyNetwork network) : UnitCodec<PlanUnit<SupplyPlan>, SupplyPlan>
{
    protected override void WriteUnit(WireWriter wire, PlanUnit<SupplyPlan> unit) => WriteResult(wire, unit.Start);

    protected override PlanUnit<SupplyPlan> ReadUnit(WireReader wire) => new(ReadPlan(wire), default, default, 0);

    protected override void WriteResult(WireWriter wire, SupplyPlan result) =>
        wire.Each(result.Routes, route =>
                wire.Put(route.Kind).Put(route.Home).Array(route.Stops).Array(route.Deliveries).Put(route.Cost)
            )
            .Array(result.Shortages)
            .Array(result.SpareStock)
            .Array(result.SpareVehicles)
            .Put(result.SpareRoutes)
            .Put(result.IsDraft);

    protected override SupplyPlan ReadResult(WireReader wire, PlanUnit<SupplyPlan> unit) => ReadPlan(wire);

    private SupplyPlan ReadPlan(WireReader wire)
    {
        int sites = network.Sites.Length;
        var routes = wire.Each(() =>
            new Itinerary(
                wire.Id(network.Kinds.Length),
                wire.Id(sites),
                wire.Ids(sites),
                wire.Array<Delivery>(),
                wire.Get<double>()
            )
        );
        var shortages = wire.Array<Shortage>();
        WireReader.Require(
            shortages.All(each => (uint)each.Demand < network.Demands.Length)
                && routes.All(route =>
                    route.Deliveries.All(each =>
                        (uint)each.Stop < route.Stops.Length
                        && (uint)each.Demand < network.Demands.Length
                        && (uint)each.Stock < network.Stocks.Length
                    )
                ),
            "an id is out of range"
        );
        return SupplyPlan.Of(
            network,
            routes,
            shortages,
            wire.Array<double>(network.Stocks.Length),
            wire.Array<int>(network.Kinds.Length)
        ) with
        {
            SpareRoutes = wire.Get<int>(),
            IsDraft = wire.Get<bool>(),
        };
    }
}
