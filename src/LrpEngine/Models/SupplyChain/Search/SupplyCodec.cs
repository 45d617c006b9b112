using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Only a workspace can price an itinerary, so its cost travels, and the checker holds it to that.</summary>
internal sealed class SupplyCodec(SupplyNetwork network) : UnitCodec<PlanUnit<SupplyPlan>, SupplyPlan>
{
    protected override void WriteUnit(WireWriter wire, PlanUnit<SupplyPlan> unit) => WriteResult(wire, unit.Start);

    protected override PlanUnit<SupplyPlan> ReadUnit(WireReader wire) => new(ReadPlan(wire), default, default, 0);

    protected override void WriteResult(WireWriter wire, SupplyPlan result)
    {
        wire.Each(result.Routes, route => WriteRoute(wire, route));
        wire.Array(result.Shortages).Array(result.SpareStock).Array(result.SpareVehicles);
        wire.Put(result.SpareRoutes).Put(result.IsDraft);
    }

    protected override SupplyPlan ReadResult(WireReader wire, PlanUnit<SupplyPlan> unit) => ReadPlan(wire);

    private static WireWriter WriteRoute(WireWriter wire, Itinerary route) =>
        wire.Put(route.Kind).Put(route.Home).Array(route.Stops).Array(route.Deliveries).Put(route.Cost);

    private SupplyPlan ReadPlan(WireReader wire)
    {
        var routes = wire.Each(() => ReadRoute(wire));
        var shortages = wire.Array<Shortage>();
        WireReader.Require(shortages.All(IsInRange) && routes.All(IsInRange), "an id is out of range");
        var spareStock = wire.Array<double>(network.Stocks.Length);
        var spareVehicles = wire.Array<int>(network.Kinds.Length);
        int spareRoutes = wire.Get<int>();
        bool isDraft = wire.Get<bool>();
        var plan = SupplyPlan.Of(network, routes, shortages, spareStock, spareVehicles);
        return plan with { SpareRoutes = spareRoutes, IsDraft = isDraft };
    }

    private Itinerary ReadRoute(WireReader wire) =>
        new(
            Kind: wire.Id(network.Kinds.Length),
            Home: wire.Id(network.Sites.Length),
            Stops: wire.Ids(network.Sites.Length),
            Deliveries: wire.Array<Delivery>(),
            Cost: wire.Get<double>()
        );

    private bool IsInRange(Shortage shortage) => (uint)shortage.Demand < network.Demands.Length;

    private bool IsInRange(Itinerary route) =>
        route.Deliveries.All(each =>
            (uint)each.Stop < route.Stops.Length
            && (uint)each.Demand < network.Demands.Length
            && (uint)each.Stock < network.Stocks.Length
        );
}
