using LrpEngine.Tables;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>Quick proofs, by counting and weighing, that a problem has no plan.</summary>
internal static class Infeasibility
{
    /// <summary>None, if no proof is found. That does not make the problem feasible.</summary>
    public static IEnumerable<Reason> Reasons(DepotInstance problem)
    {
        foreach (var fault in problem.OwnFaults())
            yield return fault;
        var served = problem.Served();
        Dictionary<string, double> pinnedLoads = [];
        foreach (var customer in served)
        {
            if (customer.Depot is { } pin)
                pinnedLoads[pin] = pinnedLoads.GetValueOrDefault(pin) + customer.Demand;
        }
        List<DepotNode> forced = [];
        List<DepotNode> free = [];
        foreach (var depot in problem.Depots)
        {
            if (pinnedLoads.TryGetValue(depot.Id, out double load) && PinFault(problem, depot, load) is { } fault)
                yield return new(fault, "depots", null, depot.Id);
            if (depot.Status != SiteStatus.Excluded)
                (depot.Status == SiteStatus.Required || pinnedLoads.ContainsKey(depot.Id) ? forced : free).Add(depot);
        }
        if (forced.Count + free.Count < problem.FewestDepots)
            yield return Reason.TooFewDepots(problem.FewestDepots, forced.Count + free.Count);
        if (forced.Count > problem.MostDepots)
            yield return Reason.TooManyDepots(problem.MostDepots, forced.Count);
        else if (served.Length > 0)
        {
            foreach (var reason in CapacityFaults(problem, served, forced, free))
                yield return reason;
        }
    }

    private static string? PinFault(DepotInstance problem, DepotNode depot, double load)
    {
        if (depot.Status == SiteStatus.Excluded || depot.MaxRoutes == 0)
        {
            string customer = Quote.Text(problem.Served().First(each => each.Depot == depot.Id).Id);
            return $"customer {customer} is tied to depot {Quote.Text(depot.Id)}, "
                + $"which {(depot.Status == SiteStatus.Excluded ? "is excluded" : "has a maxRoutes of 0")}";
        }
        return CheckedLegs.IsWithin(load, Throughput(problem, depot))
            ? null
            : $"the customers tied to depot {Quote.Text(depot.Id)} need {Quote.Number(load)}, "
                + $"but it can serve {Quote.Number(Throughput(problem, depot))}";
    }

    private static IEnumerable<Reason> CapacityFaults(
        DepotInstance problem,
        CustomerNode[] served,
        List<DepotNode> forced,
        List<DepotNode> free
    )
    {
        int spare = problem.MostDepots - forced.Count;
        var usable = forced.Concat(spare > 0 ? free : []).Where(depot => depot.MaxRoutes != 0).ToList();
        if (usable.Count == 0)
        {
            yield return $"no depot may have a route, and {served.Length:N0} customers must be served";
            yield break;
        }
        double largest = 0;
        double demand = 0;
        double held = 0;
        double routes = 0;
        double vehicle = problem.RouteLimit.Load;
        int bulky = 0;
        foreach (var depot in usable)
        {
            largest = Math.Max(largest, depot.Capacity);
            routes = routes + (depot.MaxRoutes ?? double.PositiveInfinity);
        }
        foreach (var customer in served)
        {
            demand += customer.Demand;
            bulky += CheckedLegs.IsWithin(2 * customer.Demand, vehicle) ? 0 : 1;
            if (!CheckedLegs.IsWithin(customer.Demand, vehicle))
                yield return Reason.OfCustomer(
                    customer,
                    "demand",
                    $"{Needs(customer)}, more than the vehicle's {problem.RouteLimit.Setting} of {Quote.Number(vehicle)}"
                );
            else if (!CheckedLegs.IsWithin(customer.Demand, largest))
                yield return Reason.OfCustomer(
                    customer,
                    "demand",
                    $"{Needs(customer)}, more than the largest depot's capacity of {Quote.Number(largest)}"
                );
        }
        var widest = forced
            .Concat(
                spare >= free.Count ? free : free.OrderByDescending(depot => Throughput(problem, depot)).Take(spare)
            )
            .ToList();
        foreach (var depot in widest)
            held += Throughput(problem, depot);
        if (!CheckedLegs.IsWithin(demand, held))
        {
            string limits =
                (spare < free.Count ? $", with at most {problem.MostDepots} open (depotCount.max)" : "")
                + (
                    widest.Exists(depot => Throughput(problem, depot) < depot.Capacity)
                        ? ", as maxRoutes limits their vehicles"
                        : ""
                );
            yield return $"the depots hold {Quote.Number(held)} of the {Quote.Number(demand)} needed{limits}";
        }
        else if (bulky > routes)
            yield return $"{bulky} customers each need over half a vehicle, but maxRoutes allows {routes} routes in all";
        double service = 0;
        foreach (var customer in served)
            service += customer.ServiceTime;
        if (double.IsFinite(routes) && !CheckedLegs.IsWithin(service, routes * problem.Vehicle.MaxDuration))
            yield return $"service takes {Quote.Number(service)} in all, "
                + $"but the {routes} routes that maxRoutes allows last {Quote.Number(routes * problem.Vehicle.MaxDuration)}";
    }

    private static string Needs(CustomerNode customer) =>
        $"customer {Quote.Text(customer.Id)} needs {Quote.Number(customer.Demand)}";

    private static double Throughput(DepotInstance problem, DepotNode depot) =>
        depot.MaxRoutes == 0 ? 0
        : depot.MaxRoutes is { } routes ? Math.Min(depot.Capacity, routes * problem.RouteLimit.Load)
        : depot.Capacity;
}
