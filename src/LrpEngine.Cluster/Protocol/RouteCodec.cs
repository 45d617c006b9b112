using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Cluster.Protocol;

internal sealed class RouteCodec(RouteRunner runner) : UnitCodec<RouteUnit, Route[]>(runner, UnitKind.Routes)
{
    private readonly Network network = runner.Engine.Network;

    protected override void WriteUnit(WireWriter wire, RouteUnit unit)
    {
        WriteResult(wire, unit.Routes);
        wire.Each(unit.Depots, share =>
                wire.Put(share.Depot)
                    .Put(share.Capacity)
                    .Put(share.MaxRoutes)
                    .Put(share.OpeningCost)
                    .Array(share.Storage)
            )
            .Array(unit.Unrouted)
            .Array(unit.PlantPrices)
            .Put(unit.IsRegion);
    }

    protected override RouteUnit ReadUnit(WireReader wire)
    {
        var unit = new RouteUnit(ReadRoutes(wire), wire.Each(() => ReadShare(wire)), default, default, 0)
        {
            Unrouted = wire.Ids(network.Customers),
            PlantPrices = wire.Optional<double>(network.Goods?.Products * network.Goods?.Plants),
            IsRegion = wire.Get<bool>(),
        };
        CustomersOf(unit);
        return unit;
    }

    protected override void WriteResult(WireWriter wire, Route[] result) =>
        wire.Each(result, route => wire.Put(route.Depot).Array(route.Stops));

    protected override Route[] ReadResult(WireReader wire, RouteUnit unit)
    {
        var routes = ReadRoutes(wire);
        WireReader.Require(
            Members(routes.Select(route => route.Stops)).AsSpan().SequenceEqual(CustomersOf(unit)),
            "the routes have other customers"
        );
        return routes;
    }

    private static int[] CustomersOf(RouteUnit unit) =>
        Members(unit.Routes.Select(route => route.Stops).Append(unit.Unrouted));

    private Route[] ReadRoutes(WireReader wire) =>
        wire.Each(() => runner.Engine.Evaluate(wire.Id(network.Depots.Length), wire.Ids(network.Customers)));

    private DepotShare ReadShare(WireReader wire) =>
        new(wire.Id(network.Depots.Length), wire.Get<double>(), wire.Get<int>(), wire.Get<double>())
        {
            Storage = wire.Optional<double>(network.Goods?.Width),
        };
}
