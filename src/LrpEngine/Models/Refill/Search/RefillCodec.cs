using LrpEngine.Search;

namespace LrpEngine.Models.Refill.Search;

/// <summary>Writes and reads the plans that travel between a cluster's client and its workers.</summary>
internal sealed class RefillCodec(RefillNetwork network) : UnitCodec<PlanUnit<RefillPlan>, RefillPlan>
{
    // Travels in place of the null of a whole tour.
    private static TripPlace NoPlace => new(-1, 0);

    protected override void WriteUnit(WireWriter wire, PlanUnit<RefillPlan> unit) => WriteResult(wire, unit.Start);

    protected override PlanUnit<RefillPlan> ReadUnit(WireReader wire)
    {
        var start = ReadPlan(wire);

        // Refuses a customer that comes twice.
        _ = CustomersOf(start);
        return new(start, default, default, 0);
    }

    protected override void WriteResult(WireWriter wire, RefillPlan result)
    {
        wire.Each(result.Rotations, rotation => WriteRotation(wire, rotation));
        wire.Array(result.Facilities).Put(result.SpareVehicles).Put(result.IsPart);
    }

    protected override RefillPlan ReadResult(WireReader wire, PlanUnit<RefillPlan> unit)
    {
        var plan = ReadPlan(wire);
        bool hasSameCustomers = CustomersOf(plan).AsSpan().SequenceEqual(CustomersOf(unit.Start));
        WireReader.Require(hasSameCustomers, "the tours have other customers");
        return plan;
    }

    private static void WriteRotation(WireWriter wire, Rotation rotation)
    {
        wire.Put(rotation.From).Array(rotation.Stops).Put(rotation.To);
        wire.Put(rotation.MaxDuration).Put(rotation.Place ?? NoPlace);
    }

    private int[] CustomersOf(RefillPlan plan) =>
        Members(plan.Rotations.Select(rotation => network.CustomersAmong(rotation.Stops)));

    private RefillPlan ReadPlan(WireReader wire)
    {
        var rotations = wire.Each(() => ReadRotation(wire));
        bool endAtLoadings = rotations.All(each => network.IsLoading(each.From) && network.IsLoading(each.To));
        WireReader.Require(endAtLoadings, "a tour ends at a customer");
        var facilities = wire.Array<FacilityShare>(network.Facilities.Length);
        int spareVehicles = wire.Get<int>();
        var plan = RefillPlan.Of(network, rotations, facilities, spareVehicles);
        return plan with { IsPart = wire.Get<bool>() };
    }

    private Rotation ReadRotation(WireReader wire)
    {
        int sites = network.Points.Length;
        int from = wire.Id(sites);
        int[] stops = wire.Ids(sites);
        int to = wire.Id(sites);
        double maxDuration = wire.Get<double>();
        var place = wire.Get<TripPlace>();
        return new(from, stops, to, maxDuration, place.Tour >= 0 ? place : null);
    }
}
