using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>Carries work units of several periods, and their results, between machines.</summary>
internal sealed class PeriodCodec(RouteEngine engine, Horizon horizon) : UnitCodec<PeriodUnit, Tour[]>
{
    private readonly int customers = horizon.Network.Customers;
    private readonly int depots = horizon.Depots.Length;

    protected override void WriteUnit(WireWriter wire, PeriodUnit unit)
    {
        WriteResult(wire, unit.Tours);
        wire.Array(unit.Customers)
            .Array(unit.Depots)
            .Array(unit.Unplanned)
            .Put(unit.Bias)
            .Put(unit.DepotsStayOpen)
            .Put(unit.LargestRuin)
            .Put(unit.OverloadFactor)
            .Put(unit.Part is not null);
        if (unit.Part is { } part)
            wire.Put(part.Depot).Array(part.Shipped).Array(part.Routes).Put(part.MaxRoutes).Array(part.Guests);
    }

    protected override PeriodUnit ReadUnit(WireReader wire)
    {
        var unit = new PeriodUnit(ReadTours(wire), wire.Ids(customers), wire.Ids(depots), default, default, 0)
        {
            Unplanned = wire.Ids(customers),
            Bias = wire.Get<Bias>(),
            DepotsStayOpen = wire.Get<bool>(),
            LargestRuin = wire.Get<int>(),
            OverloadFactor = wire.Get<double>(),
            Part = wire.Get<bool>() ? ReadPart(wire) : null,
        };
        RequireWithin(unit.Tours, unit);
        return unit;
    }

    protected override void WriteResult(WireWriter wire, Tour[] result) =>
        wire.Each(result, tour => wire.Put(tour.Depot).Put(tour.Period).Array(tour.Stops).Array(tour.Quantities));

    protected override Tour[] ReadResult(WireReader wire, PeriodUnit unit) => RequireWithin(ReadTours(wire), unit);

    private static Tour[] RequireWithin(Tour[] tours, PeriodUnit unit)
    {
        HashSet<int> own = [.. unit.Customers];
        foreach (var period in tours.GroupBy(tour => tour.Period, tour => tour.Stops))
            WireReader.Require(own.IsSupersetOf(Members(period)), "the tours have other customers");
        return tours;
    }

    private DepotPart ReadPart(WireReader wire) =>
        new(
            wire.Id(depots),
            wire.Array<double>(horizon.Periods),
            wire.Array<int>(horizon.Periods),
            wire.Get<int>(),
            wire.Ids(customers)
        );

    private Tour[] ReadTours(WireReader wire) =>
        wire.Each(() =>
        {
            int depot = wire.Id(depots);
            int period = wire.Id(horizon.Periods);
            var stops = wire.Ids(customers);
            return Tour.Of(engine, depot, period, stops, wire.Array<double>(stops.Length));
        });
}
