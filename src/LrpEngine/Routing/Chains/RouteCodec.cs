using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Routing.Chains;

/// <summary>Routes travel as ids, and each end prices them.</summary>
internal sealed class RouteCodec(RouteEngine engine) : UnitCodec<RouteUnit, Route[]>
{
    private readonly Network network = engine.Network;

    protected override void WriteUnit(WireWriter wire, RouteUnit unit)
    {
        WriteResult(wire, unit.Routes);
        wire.Each(unit.Depots, share => WriteShare(wire, share));
        wire.Array(unit.Unrouted).Array(unit.ShadowPrices).Put(unit.IsRegion);
    }

    protected override RouteUnit ReadUnit(WireReader wire)
    {
        var unit = new RouteUnit(ReadRoutes(wire), wire.Each(() => ReadShare(wire)))
        {
            Unrouted = wire.Ids(network.Customers),
            ShadowPrices = wire.Optional<double>(length: null),
            IsRegion = wire.Get<bool>(),
        };

        // Throws if a customer is there twice.
        CustomersOf(unit);
        return unit;
    }

    protected override void WriteResult(WireWriter wire, Route[] result) =>
        wire.Each(result, route => wire.Put(route.Depot).Put(route.Home.Vehicle).Array(route.Stops));

    protected override Route[] ReadResult(WireReader wire, RouteUnit unit)
    {
        var routes = ReadRoutes(wire);
        HashSet<int> unserved = [.. CustomersOf(unit)];
        bool servesOwn = Array.TrueForAll(Members(routes.Select(route => route.Stops)), unserved.Remove);
        WireReader.Require(servesOwn && unserved.All(MayGoUnserved), "the routes have other customers");
        return routes;
    }

    private static int[] CustomersOf(RouteUnit unit) =>
        Members(unit.Routes.Select(route => route.Stops).Append(unit.Unrouted));

    private static void WriteShare(WireWriter wire, DepotShare share) =>
        wire.Put(share.Depot).Put(share.Capacity).Put(share.MaxRoutes).Put(share.OpeningCost).Array(share.Storage);

    private bool MayGoUnserved(int customer) =>
        network.UnservedPrices is { } prices && double.IsFinite(prices[customer]);

    private Route[] ReadRoutes(WireReader wire) => wire.Each(() => ReadRoute(wire));

    private Route ReadRoute(WireReader wire)
    {
        var home = new Home(wire.Id(network.Depots.Length), wire.Id(network.Vehicles.Length));
        return engine.Evaluate(home, wire.Ids(network.Customers));
    }

    /// <summary>A row is padded to whole vectors, and the other machine's may be of another width.</summary>
    private DepotShare ReadShare(WireReader wire)
    {
        var share = new DepotShare(
            wire.Id(network.Depots.Length),
            wire.Get<double>(),
            wire.Get<int>(),
            wire.Get<double>()
        );
        double[]? storage = wire.Optional<double>(length: null);
        if (storage is not null)
            Array.Resize(ref storage, network.Depots[share.Depot].Storage?.Length ?? 0);
        return share with { Storage = storage };
    }
}
