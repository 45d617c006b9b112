using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Rules.Days;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>Gives a network the vehicles, hours and optional customers of a problem with a fleet.</summary>
internal static class FleetNetwork
{
    private const double Leeway = CheckedLegs.SearchLeeway;

    // No depot has this number, so a kind whose base is excluded starts nowhere.
    private const int NoDepot = int.MaxValue;

    /// <summary>
    /// Whether routes have rules that do not add up. A problem without them runs as fast as a plain one.
    /// </summary>
    public static bool NeedsDays(DepotInstance instance)
    {
        if (instance.Fleet is not { } kinds)
            return false;
        bool differInTime =
            kinds.Any(kind => double.IsFinite(kind.MaxDuration)) && kinds.Any(kind => kind.Speed != kinds[0].Speed);
        return differInTime
            || kinds.Any(kind => !(kind with { Id = null, Count = null, OwnershipCost = 0 }).IsPlain)
            || instance.Depots.Any(depot => depot.HasHours)
            || instance.Customers.Any(customer => !IsPlainButForSkipping(customer.Terms));
    }

    /// <param name="costs">By the search's kinds.</param>
    /// <param name="repeats">How often a customer's skip cost is paid.</param>
    public static Network Extend(Network network, DepotSearchProblem search, VehicleCosts[] costs, double repeats)
    {
        var vehicles = Array.ConvertAll(search.Kinds, kind => LimitsOf(kind, search.Groups));
        network = WithOptional(network with { Vehicles = vehicles }, search.Customers, repeats);
        if (!search.HasDays)
            return network;
        SiteTerms[] sites =
        [
            .. search.Customers.Select(customer => TermsOf(customer, search.Kinds)),
            .. search.Depots.Select(depot => new SiteTerms(depot.Earliest, WithLeeway(depot.Latest), depot.LoadTime)),
        ];
        return network with
        {
            Segments = new SegmentTable<WholeDay>([]),
            Days = new(sites, network.Customers, vehicles, costs),
        };
    }

    private static double WithLeeway(double latest) => latest + PointInTime.Slack(latest) / 2;

    private static bool IsPlainButForSkipping(ServiceTerms terms) =>
        ReferenceEquals(terms, ServiceTerms.Plain)
        || (
            terms.Vehicles.Count == 0
            && terms with { SkipCost = null, Vehicles = ServiceTerms.Plain.Vehicles } == ServiceTerms.Plain
        );

    private static Network WithOptional(Network network, CustomerNode[] customers, double repeats)
    {
        if (!Array.Exists(customers, customer => customer.Terms.SkipCost is not null))
            return network;
        return network with
        {
            UnservedPrices = Array.ConvertAll(customers, customer =>
                repeats * customer.Terms.SkipCost ?? double.PositiveInfinity
            ),
            RequiredDemand = Array.ConvertAll(customers, customer =>
                customer.Terms.SkipCost is null ? customer.Demand : 0
            ),
        };
    }

    private static VehicleLimits LimitsOf(VehicleTerms kind, DepotGroups depots) =>
        new(kind.Capacity * Leeway, kind.MaxDuration * Leeway)
        {
            Count = kind.Count ?? int.MaxValue,
            Base = kind.Depot is { } id ? depots.Named(id).FirstOrDefault(NoDepot) : VehicleLimits.AnyDepot,
            BaseRows = kind.Depot is { } site && depots.Named(site) is [_, _, ..] rows ? rows : null,
            VolumeCapacity = kind.VolumeCapacity * Leeway,
            MaxDistance = kind.MaxDistance * Leeway,
            Earliest = kind.Earliest,
            Latest = WithLeeway(kind.Latest),
            MaxTrips = kind.MaxTrips,
            Returns = kind.Returns,
            Pace = kind.TimeFactor / kind.Speed,
            TimeFactor = kind.TimeFactor,
        };

    private static SiteTerms TermsOf(CustomerNode customer, VehicleTerms[] kinds)
    {
        var terms = customer.Terms;
        return new(terms.Earliest, WithLeeway(terms.Latest), customer.ServiceTime)
        {
            Unloading = terms.UnloadTime * customer.Demand,
            Weight = new(customer.Demand, terms.Pickup),
            Volume = new(terms.Volume, terms.PickupVolume),
            Ready = terms.Ready,
            Kinds = terms.Vehicles.Count == 0 ? ulong.MaxValue : KindsOf(terms.Vehicles, kinds),
            MaxDepotDistance = terms.MaxDepotDistance * Leeway,
            MaxDepotTime = terms.MaxDepotTime * Leeway,
            IsSplit = terms.Split,
        };
    }

    private static ulong KindsOf(IReadOnlyList<string> ids, VehicleTerms[] kinds)
    {
        ulong bits = 0;
        for (int kind = 0; kind < kinds.Length; kind++)
            bits |= ids.Contains(kinds[kind].Id) ? 1UL << kind : 0;
        return bits;
    }
}
