using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.Refill;

/// <summary>Quick proofs that a refill problem has no plan.</summary>
internal static class RefillInfeasibility
{
    /// <summary>None, if no proof is found. That does not make the problem feasible.</summary>
    public static IEnumerable<Reason> Reasons(RefillInstance instance)
    {
        if (instance.Customers.Length == 0)
            yield break;
        if (instance.Vehicles == 0)
        {
            string text = $"vehicle.count is 0, and {instance.Customers.Length:N0} customers must be served";
            yield return Reason.OfSetting("vehicle.count", text);
            yield break;
        }
        var usable = Array.FindAll(instance.Facilities, facility => facility.Status != SiteStatus.Excluded);
        if (TotalDemandFault(instance, usable) is { } demandFault)
            yield return demandFault;
        if (ServiceTimeFault(instance) is { } timeFault)
            yield return timeFault;

        // Where a detour may be quicker than the direct leg, only the stops count.
        var legs = instance.Distances.IsMetric ? new CheckedLegs(instance.Distances, instance.Vehicle.Speed) : null;
        var isReached = RoadReach.From(instance.Distances, instance.Depot, [.. instance.Customers, .. usable]);
        foreach (var customer in instance.Customers)
        {
            double oneWay = legs?.Between(instance.Depot, customer)?.Time ?? 0;
            if (CustomerFault(instance, customer, isReached(customer), oneWay) is { } reason)
                yield return reason;
        }
    }

    private static string? TotalDemandFault(RefillInstance instance, FacilityNode[] usable)
    {
        double demand = instance.Customers.Sum(customer => customer.Demand);
        double held = usable.Sum(facility => facility.Capacity);
        double fromDepot = instance.Vehicles * instance.Vehicle.Capacity;
        if (CheckedLegs.IsWithin(demand, held + fromDepot))
            return null;
        return $"the customers need {Quote.Number(demand)}, but the vehicles leave the depot with at most "
            + $"{Quote.Number(fromDepot)}, and the facilities that may be used hold {Quote.Number(held)}";
    }

    private static string? ServiceTimeFault(RefillInstance instance)
    {
        double service = instance.Customers.Sum(customer => customer.ServiceTime);
        double loading = instance.Depot.ServiceTime;
        double maxDuration = instance.Vehicle.MaxDuration;
        if (CheckedLegs.IsWithin(service + instance.Vehicles * loading, instance.Vehicles * maxDuration))
            return null;
        double left = Math.Max(0, instance.Vehicles * (maxDuration - loading));
        return $"service takes {Quote.Number(service)} in all, "
            + $"but maxDuration leaves the vehicles {Quote.Number(left)} after loading";
    }

    /// <param name="oneWay">The least time that the drive from the depot takes.</param>
    private static Reason? CustomerFault(RefillInstance instance, CustomerNode customer, bool isReached, double oneWay)
    {
        var vehicle = instance.Vehicle;
        if (!CheckedLegs.IsWithin(customer.Demand, vehicle.Capacity))
        {
            string limit = $"the vehicle's capacity of {Quote.Number(vehicle.Capacity)}";
            return Blame("demand", $"needs {Quote.Number(customer.Demand)}, more than {limit}");
        }
        if (!isReached)
            return Blame(null, "cannot be reached: no roads lead from the depot to it and back");
        double leastTime = instance.Depot.ServiceTime + customer.ServiceTime + 2 * oneWay;
        if (CheckedLegs.IsWithin(leastTime, vehicle.MaxDuration))
            return null;
        return Blame(
            null,
            $"cannot be served in time: a trip takes at least {Quote.Number(leastTime)}, "
                + $"over the maxDuration of {Quote.Number(vehicle.MaxDuration)}"
        );

        Reason Blame(string? field, string fault) =>
            Reason.OfCustomer(customer, field, $"customer {Quote.Text(customer.Id)} {fault}");
    }
}
