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
        wire.Array(unit.Unrouted).Array(unit.ShadowPrices).Put(unit.IsRegion).Put(unit.IsFirst).Array(unit.Vehicles);
        wire.Each(unit.Supply ?? [], route =>
            wire.Put(route.Plant).Put(route.Trucks).Array(route.Depots).Array(route.Quantities)
        );
        wire.Array(unit.OtherRoutes).Array(unit.Focus);
    }

    protected override RouteUnit ReadUnit(WireReader wire)
    {
        var unit = new RouteUnit(ReadRoutes(wire), wire.Each(() => ReadShare(wire)))
        {
            Unrouted = wire.Ids(network.Customers),
            ShadowPrices = wire.Optional<double>(length: null),
            IsRegion = wire.Get<bool>(),
            IsFirst = wire.Get<bool>(),
            Vehicles = wire.Optional<int>(network.Vehicles.Length),
            Supply = wire.Each(() => ReadSupply(wire)),
            OtherRoutes = wire.Optional<int>(network.Ownership?.Homes ?? 0),
            Focus = wire.Ids(network.Customers),
        };

        WireReader.Require(!unit.Focus.Except(CustomersOf(unit)).Any(), "its focus has other customers");
        return unit;
    }

    protected override void WriteResult(WireWriter wire, Route[] result) =>
        wire.Each(result, route => WriteRoute(wire, route));

    protected override Route[] ReadResult(WireReader wire, RouteUnit unit)
    {
        var routes = ReadRoutes(wire);
        HashSet<int> unserved = [.. CustomersOf(unit)];
        bool servesOwn = Array.TrueForAll(CustomersOf(routes, []), unserved.Remove);
        WireReader.Require(servesOwn && unserved.All(network.IsOptional), "the routes have other customers");
        WireReader.Require(!network.HasSplits || HasSameShares(unit, routes), "the routes have other shares");
        HashSet<int> depots = [.. unit.Depots.Select(share => share.Depot)];
        WireReader.Require(routes.All(route => depots.Contains(route.Depot)), "the routes have other depots");
        return routes;
    }

    private int[] CustomersOf(RouteUnit unit) => CustomersOf(unit.Routes, unit.Unrouted);

    /// <summary>Each once. It throws if one who is not split is there twice.</summary>
    private int[] CustomersOf(Route[] routes, int[] unrouted)
    {
        int[] listed = [.. routes.SelectMany(route => route.Stops), .. unrouted];
        return Members([
            [.. listed.Where(each => !network.IsSplit(each))],
            [.. listed.Where(network.IsSplit).Distinct()],
        ]);
    }

    /// <summary>Whether each customer has the share that it had, or is left out whole.</summary>
    private bool HasSameShares(RouteUnit unit, Route[] routes)
    {
        double[] owed = network.SharesOn(unit.Routes);
        foreach (int customer in unit.Unrouted)
            owed[customer] = 1;
        return owed.Zip(network.SharesOn(routes))
            .All(share =>
                share.Second == 0
                    ? share.First is 0 or > Visit.NearlyAll
                    : Math.Abs(share.First - share.Second) <= 1 - Visit.NearlyAll
            );
    }

    private void WriteRoute(WireWriter wire, Route route)
    {
        wire.Put(route.Depot).Put(route.Home.Vehicle).Array(route.Stops);
        for (int stop = 0; stop < route.Stops.Length && network.HasVisits; stop++)
            wire.Put(route.ShareAt(stop)).Put(Visits.At(route.Visits, stop).Reloads);
    }

    private static void WriteShare(WireWriter wire, DepotShare share) =>
        wire.Put(share.Depot).Put(share.Capacity).Put(share.MaxRoutes).Put(share.OpeningCost).Array(share.Storage);

    private SupplyRoute ReadSupply(WireReader wire)
    {
        int plant = wire.Id(network.DepotCost?.Plants ?? 0);
        int trucks = wire.Get<int>();
        int[] depots = wire.Ids(network.Depots.Length);
        double[] quantities = wire.Array<double>(depots.Length);
        bool carries = trucks > 0 && depots.Length > 0 && quantities.All(each => each > 0 && double.IsFinite(each));
        WireReader.Require(carries, "a trunk route carries nothing");
        return new(plant, depots, quantities, trucks);
    }

    private Route[] ReadRoutes(WireReader wire) => wire.Each(() => ReadRoute(wire));

    private Route ReadRoute(WireReader wire)
    {
        var home = new Home(wire.Id(network.Depots.Length), wire.Id(network.Vehicles.Length));
        int[] stops = wire.Ids(network.Customers);
        var visits = new Visit[network.HasVisits ? stops.Length : 0];
        for (int stop = 0; stop < visits.Length; stop++)
        {
            visits[stop] = new(wire.Get<double>(), wire.Get<bool>());
            double least = network.IsSplit(stops[stop]) ? Visit.LeastShare * Visit.NearlyAll : 1;
            WireReader.Require(
                visits[stop].Share >= least && visits[stop].Share <= 1 / Visit.NearlyAll,
                "a visit has no valid share"
            );
        }

        return engine.Evaluate(home, stops, visits);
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
