using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Checking;

/// <summary>Adds up what a plan's routes, the vehicles kept for them and the customers left out cost.</summary>
internal sealed class FleetCosts(LocationRoutingInstance instance)
{
    private readonly bool hasOptionalCustomers = instance.Customers.Any(each => each.Terms.SkipCost is not null);
    private readonly Dictionary<VehicleTerms, List<string>> depotOfEachRoute = [];
    private readonly List<SkippedRow> skipped = [];

    // For one repeat of the routes.
    private double vehicles;
    private double distance;
    private double time;
    private double handling;

    /// <summary>Returns what the route costs over all its repeats.</summary>
    public double Add(FleetRoute route, DepotNode depot)
    {
        var kind = route.Kind;
        double distanceCost = kind.CostPerDistance * route.Length;
        double timeCost = kind.CostPerTime > 0 ? kind.CostPerTime * route.Duration : 0;
        double handlingCost = depot.HandlingCost * route.Load;
        vehicles += kind.FixedCost;
        distance += distanceCost;
        time += timeCost;
        handling += handlingCost;
        depotOfEachRoute.TryAdd(kind, []);
        depotOfEachRoute[kind].Add(depot.Id);
        return instance.RouteRepeats * (kind.FixedCost + distanceCost + timeCost + handlingCost);
    }

    /// <summary>Returns what it costs over all repeats.</summary>
    public double Skip(CustomerNode customer)
    {
        skipped.Add(new(customer, instance.RouteRepeats * customer.Terms.SkipCost.GetValueOrDefault()));
        return skipped[^1].Cost;
    }

    public int RoutesOf(VehicleTerms kind) => depotOfEachRoute.GetValueOrDefault(kind)?.Count ?? 0;

    /// <summary>A part that no plan of the problem can have is left out.</summary>
    public CostBreakdown Breakdown(double openingCost)
    {
        double repeats = instance.RouteRepeats;
        List<CostPart> parts = [new("depots", openingCost), new("vehicles", repeats * vehicles)];
        if (instance.Vehicles.Any(kind => kind.OwnershipCost > 0))
            parts.Add(new("ownership", instance.Vehicles.Sum(kind => kind.OwnershipCost * RoutesOf(kind))));
        parts.Add(new("distance", repeats * distance));
        if (instance.Vehicles.Any(kind => kind.CostPerTime > 0))
            parts.Add(new("time", repeats * time));
        parts.Add(new("handling", repeats * handling));
        if (hasOptionalCustomers)
            parts.Add(new("skipped", skipped.Sum(row => row.Cost)));
        return new([.. parts]);
    }

    public PlanTable[] Tables()
    {
        var fleet = new PlanTable("fleet", Fleet()) { IsShown = true };
        return hasOptionalCustomers ? [fleet, new("skipped", skipped) { IsShown = true }] : [fleet];
    }

    /// <summary>In the order of the problem's depots, and then of its kinds.</summary>
    private FleetRow[] Fleet()
    {
        var depotRows = instance.Depots.IndexById();
        var rows =
            from kind in instance.Vehicles
            from kept in depotOfEachRoute.GetValueOrDefault(kind, []).CountBy(depot => depot)
            orderby depotRows[kept.Key]
            select new FleetRow(kept.Key, kind.Id, kept.Value, kept.Value * kind.OwnershipCost);
        return [.. rows];
    }
}
