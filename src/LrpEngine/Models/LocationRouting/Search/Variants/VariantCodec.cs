using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Variants;

/// <summary>
/// A variant is a problem of one day that a search derives from the user's. It travels as what may differ: any depots;
/// some of the customers, with other amounts and ties; some of the plants; the vehicles' counts and costs.
/// </summary>
internal static class VariantCodec
{
    private const int Unlimited = -1;

    public static byte[] Encode(LocationRoutingInstance variant, LocationRoutingInstance original)
    {
        var wire = new WireWriter();
        wire.Put(variant.RouteRepeats).Put(variant.FewestDepots).Put(variant.MostDepots);
        wire.Each([.. variant.Depots], depot => WriteDepot(wire, depot));
        foreach (var kind in variant.Vehicles)
            wire.Put(kind.Count ?? Unlimited).Put(kind.OwnershipCost).Text(kind.Depot);
        wire.Each(variant.VehiclePrices ?? [], prices => wire.Array(prices));
        var plants = original.Plants.IndexById();
        wire.Each([.. variant.Plants], plant =>
            wire.Put(plants[plant.Id]).Put(plant.OpeningCost).Put(plant.Capacity).Put(plant.Status)
        );
        bool hasSameCustomers = ReferenceEquals(variant.Customers, original.Customers);
        wire.Put(hasSameCustomers);
        if (hasSameCustomers)
            return wire.ToBytes();
        var rows = original.Customers.IndexById();
        wire.Each([.. variant.Customers], customer => WriteCustomer(wire.Put(rows[customer.Id]), customer));
        return wire.ToBytes();
    }

    /// <exception cref="InvalidDataException">It cannot be a variant of this problem.</exception>
    public static LocationRoutingInstance Decode(byte[] variant, LocationRoutingInstance original)
    {
        var wire = new WireReader(variant);
        var decoded = original with
        {
            Calendar = null,
            NewDepots = null,
            RouteRepeats = wire.Get<double>(),
            FewestDepots = wire.Get<int>(),
            MostDepots = wire.Get<int>(),
            Depots = wire.Each(() => ReadDepot(wire)),
            Vehicles = [.. original.Vehicles.Select(kind => ReadKind(wire, kind))],
            VehiclePrices = wire.Each(() => wire.Array<double>()) is [_, ..] prices ? prices : null,
            Plants = wire.Each(() =>
                original.Plants[wire.Id(original.Plants.Count)] with
                {
                    OpeningCost = wire.Get<double>(),
                    Capacity = wire.Get<double>(),
                    Status = wire.Get<SiteStatus>(),
                }
            ),
            Customers = wire.Get<bool>()
                ? original.Customers
                : wire.Each(() => ReadCustomer(wire, original.Customers[wire.Id(original.Customers.Count)])),
        };
        return decoded with { Vehicle = decoded.Vehicles[0] };
    }

    private static void WriteDepot(WireWriter wire, DepotNode depot)
    {
        wire.Text(depot.Id).Text(depot.Site).Put(depot.X).Put(depot.Y).Put(depot.Status);
        wire.Put(depot.OpeningCost).Put(depot.Capacity).Put(depot.HandlingCost).Put(depot.MaxRoutes ?? Unlimited);
        wire.Put(depot.Earliest).Put(depot.Latest).Put(depot.LoadTime);
    }

    private static DepotNode ReadDepot(WireReader wire) =>
        new(wire.Text())
        {
            Site = wire.OptionalText(),
            X = wire.Get<double>(),
            Y = wire.Get<double>(),
            Status = wire.Get<SiteStatus>(),
            OpeningCost = wire.Get<double>(),
            Capacity = wire.Get<double>(),
            HandlingCost = wire.Get<double>(),
            MaxRoutes = ReadLimit(wire),
            Earliest = wire.Get<double>(),
            Latest = wire.Get<double>(),
            LoadTime = wire.Get<double>(),
        };

    private static VehicleTerms ReadKind(WireReader wire, VehicleTerms kind) =>
        kind with
        {
            Count = ReadLimit(wire),
            OwnershipCost = wire.Get<double>(),
            Depot = wire.OptionalText(),
        };

    private static int? ReadLimit(WireReader wire) => wire.Get<int>() is >= 0 and int limit ? limit : null;

    private static void WriteCustomer(WireWriter wire, CustomerNode customer)
    {
        wire.Put(customer.Terms.Volume).Put(customer.Terms.Pickup).Put(customer.Terms.PickupVolume);
        wire.Put(customer.Demand).Text(customer.Depot);
    }

    private static CustomerNode ReadCustomer(WireReader wire, CustomerNode customer)
    {
        var terms = customer.Terms with
        {
            Volume = wire.Get<double>(),
            Pickup = wire.Get<double>(),
            PickupVolume = wire.Get<double>(),
        };
        return customer with
        {
            Demand = wire.Get<double>(),
            Depot = wire.OptionalText(),

            // Plain terms are known by their reference.
            Terms = terms == ServiceTerms.Plain ? ServiceTerms.Plain : terms,
        };
    }
}
