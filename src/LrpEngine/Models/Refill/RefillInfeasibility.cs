using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.Refill;

/// <summary>Quick proofs that a refill problem has no plan.</summary>
internal static class RefillInfeasibility
{
    /// <summary>None, if no proof is found. That does not make the problem feasible.</summary>
    public static IEnumerable<Reason> Reasons(RefillInstance problem)
    {
        var vehicle = problem.Vehicle;
        var depot = problem.Depot;
        var customers = problem.Customers;
        if (customers.Length == 0)
            yield break;
        if (problem.Vehicles == 0)
        {
            yield return Reason.OfSetting(
                "vehicle.count",
                $"vehicle.count is 0, and {customers.Length:N0} customers must be served"
            );
            yield break;
        }
        var usable = Array.FindAll(problem.Facilities, facility => facility.Status != SiteStatus.Excluded);
        double demand = customers.Sum(customer => customer.Demand);
        double held = usable.Sum(facility => facility.Capacity);
        if (!CheckedLegs.IsWithin(demand, held + problem.Vehicles * vehicle.Capacity))
        {
            yield return $"the customers need {Quote.Number(demand)}, but the vehicles leave the depot with at most "
                + $"{Quote.Number(problem.Vehicles * vehicle.Capacity)}, and the facilities that may be used hold {Quote.Number(held)}";
        }
        double service = customers.Sum(customer => customer.ServiceTime);
        double time = problem.Vehicles * (vehicle.MaxDuration - depot.ServiceTime);
        if (
            !CheckedLegs.IsWithin(
                service + problem.Vehicles * depot.ServiceTime,
                problem.Vehicles * vehicle.MaxDuration
            )
        )
            yield return $"service takes {Quote.Number(service)} in all, but maxDuration leaves the vehicles "
                + $"{Quote.Number(Math.Max(0, time))} after loading";

        var legs = problem.Distances.IsMetric ? new CheckedLegs(problem.Distances, vehicle.Speed) : null;
        var joined = RoadReach.From(problem.Distances, depot, [.. customers, .. usable]);
        foreach (var customer in customers)
        {
            double least = depot.ServiceTime + customer.ServiceTime + 2 * (legs?.Between(depot, customer)?.Time ?? 0);
            string? fault =
                !CheckedLegs.IsWithin(customer.Demand, vehicle.Capacity)
                    ? $"needs {Quote.Number(customer.Demand)}, more than the vehicle's capacity of {Quote.Number(vehicle.Capacity)}"
                : !joined(customer) ? "cannot be reached: no roads lead from the depot to it and back"
                : CheckedLegs.IsWithin(least, vehicle.MaxDuration) ? null
                : $"cannot be served in time: a trip takes at least {Quote.Number(least)}, "
                    + $"over the maxDuration of {Quote.Number(vehicle.MaxDuration)}";
            string? field = CheckedLegs.IsWithin(customer.Demand, vehicle.Capacity) ? null : "demand";
            if (fault is not null)
                yield return Reason.OfCustomer(customer, field, $"customer {Quote.Text(customer.Id)} {fault}");
        }
    }
}
