using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.Refill;

/// <summary>
/// Walks a plan by the user's ids, and lists every rule that it breaks. It shares no code with the search.
/// </summary>
internal sealed class RefillChecker(RefillInstance instance) : PlanChecker(instance)
{
    private readonly Dictionary<string, int> customers = instance.Customers.IndexById();
    private readonly Dictionary<string, int> facilities = instance.Facilities.IndexById();
    private readonly FacilityUse[] uses = Array.ConvertAll(instance.Facilities, facility => new FacilityUse(facility));
    private readonly int[] visits = new int[instance.Customers.Length];
    private readonly CheckedLegs legs = new(instance.Distances, instance.Vehicle.Speed);
    private readonly DepotUse depot = new(instance.Depot);

    public CheckedPlan Check(StatedPlan plan)
    {
        CheckModel(plan);
        List<CheckedRoute> routes = [.. plan.Routes.Select((route, i) => CheckRoute(route, i + 1))];
        if (routes.Count > instance.Vehicles)
            Break($"the plan has {routes.Count} routes, over the vehicle's count of {instance.Vehicles}");
        for (int i = 0; i < visits.Length; i++)
            CheckVisits(instance.Customers[i], visits[i]);
        var open = Array.FindAll(uses, use => use.Refills > 0 || use.Facility.Status == SiteStatus.Required);
        foreach (var use in open)
            CheckFacility(use);
        var cost = new CostBreakdown(
            new("facilities", open.Sum(use => use.Facility.OpeningCost)),
            new("refills", open.Sum(use => use.RefillCost)),
            new("vehicles", instance.Vehicle.FixedCost * routes.Count),
            new("distance", instance.Vehicle.CostPerDistance * routes.Sum(route => route.Length))
        );
        return Conclude(plan, cost, routes, [depot]) with
        {
            Sites = [.. open.Select(use => use.Facility.Id)],
            Tables = [new("facilities", open) { IsShown = true }],
        };
    }

    private void CheckFacility(FacilityUse use)
    {
        var facility = use.Facility;
        if (facility.Status == SiteStatus.Excluded)
            Break($"facility {Quote.Text(facility.Id)} is used, but it is excluded");
        if (!CheckedLegs.IsWithin(use.Load, facility.Capacity))
        {
            Break(
                $"facility {Quote.Text(facility.Id)} hands out {Quote.Number(use.Load)}, "
                    + $"over its capacity of {Quote.Number(facility.Capacity)}"
            );
        }
    }

    private RefillRoute CheckRoute(StatedRoute route, int number)
    {
        if (route.Depot != instance.Depot.Id)
            LeaveOut($"route {number} starts at {Quote.Text(route.Depot)}, which is not the depot");
        if (route.Stops.Count == 0)
            Break($"route {number} has no stop");
        var (length, duration, refillCost) = Drive(route, number);
        CheckDuration(number, duration, instance.Vehicle.MaxDuration);
        var (loads, delivered) = CheckLoads(route, number);
        double cost = instance.Vehicle.FixedCost + instance.Vehicle.CostPerDistance * length + refillCost;
        depot.AddRoute(route.Stops.Count(customers.ContainsKey), loads[0], cost);
        return new(route, delivered, length, duration, loads)
        {
            Cost = cost,
            Fullness = loads.Max() / instance.Vehicle.Capacity,
        };
    }

    /// <summary>Measures a route, and counts its visits and refills.</summary>
    private (double Length, double Duration, double RefillCost) Drive(StatedRoute route, int number)
    {
        double length = 0;
        double duration = instance.Depot.ServiceTime;
        double refillCost = 0;
        Node last = instance.Depot;
        foreach (string stop in route.Stops)
        {
            if (customers.TryGetValue(stop, out int row))
            {
                visits[row]++;
                DriveTo(instance.Customers[row], instance.Customers[row].ServiceTime);
            }
            else if (facilities.TryGetValue(stop, out row))
            {
                var facility = instance.Facilities[row];
                uses[row].Refills++;
                refillCost += facility.UseCost;
                DriveTo(facility, facility.ServiceTime);
            }
            else
            {
                LeaveOut($"route {number} stops at {Quote.Text(stop)}, which is neither a customer nor a facility");
            }
        }
        DriveTo(instance.Depot, serviceTime: 0);
        return (length, duration, refillCost);

        void DriveTo(Node next, double serviceTime)
        {
            var leg = Leg(legs, last, next, number);
            length += leg.Length;
            duration += leg.Time;
            duration += serviceTime;
            last = next;
        }
    }

    /// <summary>
    /// A vehicle loads just what it will hand over before it loads again, so the loads follow from the end of the
    /// route.
    /// </summary>
    private (double[] Loads, double Delivered) CheckLoads(StatedRoute route, int number)
    {
        var loads = new double[route.Stops.Count + 1];
        double aboard = 0;
        double delivered = 0;
        for (int stop = route.Stops.Count; stop > 0; stop--)
        {
            loads[stop] = aboard;
            string id = route.Stops[stop - 1];
            if (customers.TryGetValue(id, out int row))
            {
                aboard += instance.Customers[row].Demand;
            }
            else if (facilities.TryGetValue(id, out row))
            {
                CheckLoading(aboard, id, number);
                uses[row].Load += aboard;
                delivered += aboard;
                aboard = 0;
            }
        }
        loads[0] = aboard;
        CheckLoading(aboard, route.Depot, number);
        return (loads, delivered + aboard);
    }

    private void CheckLoading(double load, string site, int route)
    {
        if (CheckedLegs.IsWithin(load, instance.Vehicle.Capacity))
            return;
        Break(
            $"route {route} loads {Quote.Number(load)} at {Quote.Text(site)}, "
                + $"over the vehicle's capacity of {Quote.Number(instance.Vehicle.Capacity)}"
        );
    }
}
