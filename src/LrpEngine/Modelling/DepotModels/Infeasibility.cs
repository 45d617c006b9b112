using LrpEngine.Tables;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>Quick proofs, by counting and weighing, that a problem has no plan.</summary>
internal sealed class Infeasibility(DepotInstance instance)
{
    private readonly IReadOnlyList<VehicleTerms>? fleet = instance.Fleet;

    // Those who may be skipped prove nothing.
    private readonly CustomerNode[] served = Array.FindAll(instance.Served(), each => each.Terms.SkipCost is null);

    /// <summary>None, if no proof is found. That does not make the problem feasible.</summary>
    public static IEnumerable<Reason> Reasons(DepotInstance instance) => new Infeasibility(instance).All();

    private IEnumerable<Reason> All()
    {
        foreach (var fault in instance.OwnFaults())
            yield return fault;
        var tiedLoads = TiedLoads();
        List<DepotNode> forced = [];
        List<DepotNode> free = [];
        foreach (var depot in instance.Depots)
        {
            bool hasTies = tiedLoads.TryGetValue(depot.Id, out double load);
            if (hasTies && TieFault(depot, load) is { } fault)
                yield return new(fault, "depots", null, depot.Id);
            if (depot.Status == SiteStatus.Excluded)
                continue;
            if (hasTies || depot.Status == SiteStatus.Required)
                forced.Add(depot);
            else
                free.Add(depot);
        }

        if (forced.Count + free.Count < instance.FewestDepots)
            yield return Reason.TooFewDepots(instance.FewestDepots, forced.Count + free.Count);
        if (forced.Count > instance.MostDepots)
        {
            yield return Reason.TooManyDepots(instance.MostDepots, forced.Count);
        }
        else if (served.Length > 0)
        {
            foreach (var reason in CapacityFaults(forced, free))
                yield return reason;
        }
    }

    /// <summary>By depot id, the demand of the customers who are tied to it.</summary>
    private Dictionary<string, double> TiedLoads()
    {
        Dictionary<string, double> loads = [];
        foreach (var customer in served)
        {
            if (customer.Depot is { } depot)
                loads[depot] = loads.GetValueOrDefault(depot) + customer.Demand;
        }
        return loads;
    }

    private string? TieFault(DepotNode depot, double load)
    {
        if (depot.Status == SiteStatus.Excluded || depot.MaxRoutes == 0)
        {
            var customer = served.First(each => each.Depot == depot.Id);
            string why = depot.Status == SiteStatus.Excluded ? "is excluded" : "has a maxRoutes of 0";
            return $"customer {Quote.Text(customer.Id)} is tied to depot {Quote.Text(depot.Id)}, which {why}";
        }
        double throughput = Throughput(depot);
        if (CheckedLegs.IsWithin(load, throughput))
            return null;
        return $"the customers tied to depot {Quote.Text(depot.Id)} need {Quote.Number(load)}, "
            + $"but it can serve {Quote.Number(throughput)}";
    }

    /// <param name="forced">The depots that must open.</param>
    /// <param name="free">The others that may.</param>
    private IEnumerable<Reason> CapacityFaults(List<DepotNode> forced, List<DepotNode> free)
    {
        bool mayOpenMore = forced.Count < instance.MostDepots;
        var usable = forced.Concat(mayOpenMore ? free : []).Where(depot => depot.MaxRoutes != 0).ToList();
        if (usable.Count == 0)
        {
            yield return $"no depot may have a route, and {served.Length:N0} customers must be served";
            yield break;
        }
        var faults = fleet is null
            ? OneVehicleFaults(usable, forced, free)
            : FleetFaults(fleet, [.. usable], forced, free);
        foreach (var fault in faults)
            yield return fault;
    }

    private List<Reason> FleetFaults(
        IReadOnlyList<VehicleTerms> kinds,
        DepotNode[] usable,
        List<DepotNode> forced,
        List<DepotNode> free
    )
    {
        // One fault tends to fail the later proofs as well, so only the first that fails is heard.
        var faults = Verdict.Capped(new FleetReach(instance, kinds, usable).Reasons());
        if (faults.Count == 0)
            faults.AddRange(new FleetTotals(kinds, usable).Reasons(served));
        if (faults.Count == 0 && TotalDemandFault(forced, free) is { } tooSmall)
            faults.Add(tooSmall);
        return faults;
    }

    private IEnumerable<Reason> OneVehicleFaults(List<DepotNode> usable, List<DepotNode> forced, List<DepotNode> free)
    {
        double largestDepot = 0;
        double routes = 0;
        foreach (var depot in usable)
        {
            largestDepot = Math.Max(largestDepot, depot.Capacity);
            routes += depot.MaxRoutes ?? double.PositiveInfinity;
        }

        foreach (var customer in served)
        {
            if (LimitPassed(customer.Demand, largestDepot) is not { } limit)
                continue;
            string needs = $"customer {Quote.Text(customer.Id)} needs {Quote.Number(customer.Demand)}";
            yield return Reason.OfCustomer(customer, "demand", $"{needs}, more than {limit}");
        }
        if ((TotalDemandFault(forced, free) ?? PackingFault(routes)) is { } fault)
            yield return fault;
        if (ServiceTimeFault(routes) is { } timeFault)
            yield return timeFault;
    }

    /// <summary>The limit that one customer's demand is over, in words; null if there is none.</summary>
    private string? LimitPassed(double demand, double largestDepot)
    {
        var (vehicle, setting) = instance.RouteLimit;
        if (!CheckedLegs.IsWithin(demand, vehicle))
            return $"the vehicle's {setting} of {Quote.Number(vehicle)}";
        if (!CheckedLegs.IsWithin(demand, largestDepot))
            return $"the largest depot's capacity of {Quote.Number(largestDepot)}";
        return null;
    }

    /// <summary>Holds all demand against the depots that must open and the largest others that may join them.</summary>
    private string? TotalDemandFault(List<DepotNode> forced, List<DepotNode> free)
    {
        int spare = instance.MostDepots - forced.Count;
        bool mayAllOpen = spare >= free.Count;
        var others = mayAllOpen ? free : free.OrderByDescending(depot => Throughput(depot)).Take(spare);
        var open = forced.Concat(others).ToList();
        double demand = 0;
        foreach (var customer in served)
            demand += customer.Demand;
        double held = 0;
        foreach (var depot in open)
            held += Throughput(depot);
        if (CheckedLegs.IsWithin(demand, held))
            return null;

        string fault = $"the depots hold {Quote.Number(held)} of the {Quote.Number(demand)} needed";
        if (!mayAllOpen)
            fault += $", with at most {instance.MostDepots} open (depotCount.max)";
        if (open.Exists(depot => Throughput(depot) < depot.Capacity))
            fault += fleet is null ? ", as maxRoutes limits their vehicles" : ", with the vehicles that they may have";
        return fault;
    }

    /// <summary>No two customers who each fill over half a vehicle can share a route.</summary>
    private string? PackingFault(double routes)
    {
        double vehicle = instance.RouteLimit.Load;
        int bulky = 0;
        foreach (var customer in served)
            bulky += CheckedLegs.IsWithin(2 * customer.Demand, vehicle) ? 0 : 1;
        return bulky > routes
            ? $"{bulky} customers each need over half a vehicle, but maxRoutes allows {routes} routes in all"
            : null;
    }

    private string? ServiceTimeFault(double routes)
    {
        if (!double.IsFinite(routes))
            return null;
        double service = 0;
        foreach (var customer in served)
            service += customer.ServiceTime;
        double available = routes * instance.Vehicle.MaxDuration;
        if (CheckedLegs.IsWithin(service, available))
            return null;
        return $"service takes {Quote.Number(service)} in all, "
            + $"but the {routes} routes that maxRoutes allows last {Quote.Number(available)}";
    }

    /// <summary>The most that a depot can serve, by its capacity and by its routes.</summary>
    private double Throughput(DepotNode depot) =>
        depot.MaxRoutes switch
        {
            _ when fleet is not null => Math.Min(depot.Capacity, FleetTotals.MostDemand(fleet, depot)),
            null => depot.Capacity,
            0 => 0, // Apart, because 0 times an unlimited load is not a number.
            int routes => Math.Min(depot.Capacity, routes * instance.RouteLimit.Load),
        };
}
