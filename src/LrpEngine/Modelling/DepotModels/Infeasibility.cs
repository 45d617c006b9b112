using LrpEngine.Tables;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>Quick proofs, by counting and weighing, that a problem has no plan.</summary>
/// <param name="fleet">The kinds of vehicle, for the proofs of a fleet; else null.</param>
/// <param name="effort">The part of their usual work that the dearer proofs may take.</param>
internal sealed class Infeasibility(DepotInstance instance, IReadOnlyList<VehicleTerms>? fleet, double effort = 1)
{
    // Those who may be skipped prove nothing.
    private readonly CustomerNode[] served = Array.FindAll(instance.Served(), each => each.Terms.SkipCost is null);

    /// <summary>None, if no proof is found. That does not make the problem feasible.</summary>
    public static IEnumerable<Reason> Reasons(DepotInstance instance) =>
        instance.OwnFaults().Concat(instance.HasDays ? [] : new Infeasibility(instance, instance.Fleet).OfOneDay());

    /// <summary>The proofs that all models share, for the customers as they stand.</summary>
    public IEnumerable<Reason> OfOneDay()
    {
        var tiedLoads = TiedLoads();
        var choices = DepotChoices.Of(instance, tiedLoads.ContainsKey);
        var faults = TieFaults(tiedLoads, choices).Concat(choices.Faults(instance.FewestDepots, instance.MostDepots));
        bool isWorthWeighing = choices.Forced.Count <= instance.MostDepots && served.Length > 0;
        return isWorthWeighing ? faults.Concat(CapacityFaults(choices)) : faults;
    }

    /// <summary>By id or site, the demand of the customers who are tied to it.</summary>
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

    private IEnumerable<Reason> TieFaults(Dictionary<string, double> tiedLoads, DepotChoices choices)
    {
        HashSet<string> seenSites = [];
        foreach (var depot in tiedLoads.Count > 0 ? instance.Depots : [])
        {
            bool hasOwnTies = tiedLoads.TryGetValue(depot.Id, out double own) && depot.Id != depot.Site;
            if (hasOwnTies && TieFault("depot", depot.Id, [depot], own) is { } fault)
                yield return new(fault, "depots", null, depot.Id);
            if (depot.Site is not { } site || !tiedLoads.TryGetValue(site, out double load) || !seenSites.Add(site))
                continue;
            var rows = choices.RowsOf(site);
            load += rows.Where(row => row.Id != site).Sum(row => tiedLoads.GetValueOrDefault(row.Id));
            if (TieFault("site", site, rows, load) is { } siteFault)
                yield return new(siteFault, "depots", null, depot.Id);
        }
    }

    /// <param name="noun">What the name stands for.</param>
    /// <param name="rows">Those that could serve the customers who are tied to it.</param>
    private string? TieFault(string noun, string name, DepotNode[] rows, double load)
    {
        bool isExcluded = Array.TrueForAll(rows, row => row.Status == SiteStatus.Excluded);
        if (isExcluded || Array.TrueForAll(rows, row => row.MaxRoutes == 0))
        {
            var customer = served.First(each => each.Depot == name);
            string why = isExcluded ? "is excluded" : "has a maxRoutes of 0";
            return $"customer {Quote.Text(customer.Id)} is tied to {noun} {Quote.Text(name)}, which {why}";
        }
        double throughput = rows.Max(Throughput);
        if (CheckedLegs.IsWithin(load, throughput))
            return null;
        return $"the customers tied to {noun} {Quote.Text(name)} need {Quote.Number(load)}, "
            + $"but it can serve {Quote.Number(throughput)}";
    }

    private IEnumerable<Reason> CapacityFaults(DepotChoices choices)
    {
        bool mayOpenMore = choices.Forced.Count < instance.MostDepots;
        List<DepotNode> usable = [];
        double routes = 0;
        foreach (var rows in choices.Forced.Concat(mayOpenMore ? choices.Free : []))
        {
            usable.AddRange(rows.Where(row => row.MaxRoutes != 0));
            routes += rows.Max(row => row.MaxRoutes ?? double.PositiveInfinity);
        }
        if (usable.Count == 0)
            return [$"no depot may have a route, and {served.Length:N0} customers must be served"];
        return fleet is null
            ? OneVehicleFaults(usable, routes, choices)
            : FleetFaults(fleet, [.. usable], routes, choices);
    }

    /// <param name="usable">The rows that may have a route.</param>
    /// <param name="routes">The most that they may have in all.</param>
    private List<Reason> FleetFaults(
        IReadOnlyList<VehicleTerms> kinds,
        DepotNode[] usable,
        double routes,
        DepotChoices choices
    )
    {
        // One fault tends to fail the later proofs as well, so only the first that fails is heard.
        var faults = Verdict.Capped(new FleetReach(instance, kinds, usable, effort).Reasons());
        if (faults.Count == 0)
            faults.AddRange(new FleetTotals(kinds, usable, routes).Reasons(served));
        if (faults.Count == 0 && TotalDemandFault(choices) is { } tooSmall)
            faults.Add(tooSmall);
        return faults;
    }

    private IEnumerable<Reason> OneVehicleFaults(List<DepotNode> usable, double routes, DepotChoices choices)
    {
        double largestDepot = usable.Max(depot => depot.Capacity);
        foreach (var customer in served)
        {
            if (LimitPassed(customer.Demand, largestDepot) is not { } limit)
                continue;
            string needs = $"customer {Quote.Text(customer.Id)} needs {Quote.Number(customer.Demand)}";
            yield return Reason.OfCustomer(customer, "demand", $"{needs}, more than {limit}");
        }
        if ((TotalDemandFault(choices) ?? PackingFault(routes)) is { } fault)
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
    private string? TotalDemandFault(DepotChoices choices)
    {
        int spare = instance.MostDepots - choices.Forced.Count;
        bool mayAllOpen = spare >= choices.Free.Count;
        var free = choices.Free.Select(Largest);
        var others = mayAllOpen ? free : free.OrderByDescending(Throughput).Take(spare);
        var open = choices.Forced.Select(Largest).Concat(others).ToList();
        double demand = 0;
        foreach (var customer in served)
            demand += customer.Demand;
        double held = 0;
        foreach (var depot in open)
            held += Throughput(depot);
        if (CheckedLegs.IsWithin(demand, held))
            return null;

        string fault = $"the depots hold {Quote.Number(held)} of the {Quote.Number(demand)} needed";
        if (open.Exists(depot => depot.Site is not null))
            fault += ", with one row of each site";
        if (open.Count(depot => depot.IsAnywhere) is > 0 and int added)
            fault += $", counting {added} new (newDepots.max)";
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

    private DepotNode Largest(DepotNode[] rows) => rows is [var only] ? only : rows.MaxBy(Throughput) ?? rows[0];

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
