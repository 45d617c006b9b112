using LrpEngine.Search;

namespace LrpEngine.Models.Refill.Search;

internal sealed class RefillCodec(RefillNetwork network) : UnitCodec<PlanUnit<RefillPlan>, RefillPlan>
{
    protected override void WriteUnit(WireWriter wire, PlanUnit<RefillPlan> unit) => WriteResult(wire, unit.Start);

    protected override PlanUnit<RefillPlan> ReadUnit(WireReader wire)
    {
        var start = ReadPlan(wire);
        CustomersOf(start);
        return new(start, default, default, 0);
    }

    protected override void WriteResult(WireWriter wire, RefillPlan result) =>
        wire.Each(result.Rotations, each =>
                wire.Put(each.From).Array(each.Stops).Put(each.To).Put(each.MaxDuration).Put(each.Place ?? (-1, 0))
            )
            .Array(result.Facilities)
            .Put(result.SpareVehicles)
            .Put(result.IsPart);

    protected override RefillPlan ReadResult(WireReader wire, PlanUnit<RefillPlan> unit)
    {
        var plan = ReadPlan(wire);
        WireReader.Require(
            CustomersOf(plan).AsSpan().SequenceEqual(CustomersOf(unit.Start)),
            "the tours have other customers"
        );
        return plan;
    }

    private int[] CustomersOf(RefillPlan plan) =>
        Members(plan.Rotations.Select(each => Array.FindAll(each.Stops, stop => !network.IsLoading(stop))));

    private RefillPlan ReadPlan(WireReader wire)
    {
        int sites = network.Points.Length;
        var rotations = wire.Each(() =>
            new Rotation(
                wire.Id(sites),
                wire.Ids(sites),
                wire.Id(sites),
                wire.Get<double>(),
                wire.Get<(int Tour, int)>() is { Tour: >= 0 } place ? place : null
            )
        );
        WireReader.Require(
            rotations.All(each => network.IsLoading(each.From) && network.IsLoading(each.To)),
            "a tour ends at a customer"
        );
        var facilities = wire.Array<FacilityShare>(network.Facilities.Length);
        int spareVehicles = wire.Get<int>();
        return RefillPlan.Of(network, rotations, facilities, spareVehicles) with { IsPart = wire.Get<bool>() };
    }
}
