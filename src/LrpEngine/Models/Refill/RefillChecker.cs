using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.Refill;

/// <summary>
/// Walks a plan by the user's ids, and lists every rule that it breaks. It shares no code with the search.
/// </summary>
internal sealed class RefillChecker(RefillInstance problem) : PlanChecker(problem)
{
    private readonly Dictionary<string, int> customers = problem.Customers.IndexById();
    private readonly Dictionary<string, int> facilities = problem.Facilities.IndexById();
    private readonly FacilityRow[] uses = Array.ConvertAll(problem.Facilities, facility => new FacilityRow(facility));
    private readonly int[] visits = new int[problem.Customers.Length];
    private readonly CheckedLegs legs = new(problem.Distances, problem.Vehicle.Speed);
    private readonly DepotUse depot = new(problem.Depot);

    public CheckedPlan Check(StatedPlan plan)
    {
        CheckModel(plan);
        List<CheckedRoute> routes = [.. plan.Routes.Select((route, i) => CheckRoute(route, i + 1))];
        if (routes.Count > problem.Vehicles)
            Break($"the plan has {routes.Count} routes, over the vehicle's count of {problem.Vehicles}");
        for (int i = 0; i < visits.Length; i++)
            CheckVisits(problem.Customers[i], visits[i]);
        var open = problem
            .Facilities.Zip(uses)
            .Where(each => each.Second.Refills > 0 || each.First.Status == SiteStatus.Required)
            .ToList();
        foreach (var (facility, use) in open)
        {
            if (facility.Status == SiteStatus.Excluded)
                Break($"facility {Quote.Text(facility.Id)} is used, but it is excluded");
            if (!CheckedLegs.IsWithin(use.Load, facility.Capacity))
                Break(
                    $"facility {Quote.Text(facility.Id)} hands out {Quote.Number(use.Load)}, "
                        + $"over its capacity of {Quote.Number(facility.Capacity)}"
                );
        }
        var cost = new CostBreakdown(
            new("facilities", open.Sum(each => each.First.OpeningCost)),
            new("refills", open.Sum(each => each.Second.Refills * each.First.UseCost)),
            new("vehicles", problem.Vehicle.FixedCost * routes.Count),
            new("distance", problem.Vehicle.CostPerDistance * routes.Sum(route => route.Length))
        );
        return Conclude(plan, cost, routes, [depot]) with
        {
            Sites = [.. open.Select(each => each.First.Id)],
            Tables = [new("facilities", [.. open.Select(each => each.Second)]) { IsShown = true }],
        };
    }

    private RefillRoute CheckRoute(StatedRoute route, int number)
    {
        string name = $"route {number}";
        if (route.Depot != problem.Depot.Id)
            LeaveOut($"{name} starts at {Quote.Text(route.Depot)}, which is not the depot");
        if (route.Stops.Count == 0)
            Break($"{name} has no stop");
        double length = 0;
        double duration = problem.Depot.ServiceTime;
        double useCost = 0;
        Node last = problem.Depot;
        foreach (string stop in route.Stops)
        {
            if (customers.TryGetValue(stop, out int row))
            {
                visits[row]++;
                Drive(problem.Customers[row], problem.Customers[row].ServiceTime);
            }
            else if (facilities.TryGetValue(stop, out row))
            {
                uses[row].Refills = uses[row].Refills + 1;
                useCost = useCost + problem.Facilities[row].UseCost;
                Drive(problem.Facilities[row], problem.Facilities[row].ServiceTime);
            }
            else
                LeaveOut($"{name} stops at {Quote.Text(stop)}, which is neither a customer nor a facility");
        }
        Drive(problem.Depot, 0);
        CheckDuration(number, duration, problem.Vehicle.MaxDuration);
        var (loads, delivered) = CheckLoads(route, name);
        double cost = problem.Vehicle.FixedCost + problem.Vehicle.CostPerDistance * length + useCost;
        depot.AddRoute(route.Stops.Count(customers.ContainsKey), loads[0], cost);
        return new(route, delivered, length, duration, loads)
        {
            Cost = cost,
            Fullness = loads.Max() / problem.Vehicle.Capacity,
        };

        void Drive(Node next, double service)
        {
            var leg = Leg(legs, last, next, number);
            length = length + leg.Length;
            duration = duration + leg.Time + service;
            last = next;
        }
    }

    /// <summary>
    /// A vehicle loads just what it will hand over before it loads again, so the loads follow from the end of the
    /// route.
    /// </summary>
    private (double[] Loads, double Delivered) CheckLoads(StatedRoute route, string name)
    {
        var loads = new double[route.Stops.Count + 1];
        double aboard = 0;
        double delivered = 0;
        for (int stop = route.Stops.Count; stop >= 0; stop--)
        {
            loads[stop] = aboard;
            string id = stop == 0 ? route.Depot : route.Stops[stop - 1];
            if (stop > 0 && customers.TryGetValue(id, out int row))
                aboard += problem.Customers[row].Demand;
            else if (stop == 0 || facilities.ContainsKey(id))
            {
                if (!CheckedLegs.IsWithin(aboard, problem.Vehicle.Capacity))
                    Break(
                        $"{name} loads {Quote.Number(aboard)} at {Quote.Text(id)}, "
                            + $"over the vehicle's capacity of {Quote.Number(problem.Vehicle.Capacity)}"
                    );
                if (stop > 0)
                    uses[facilities[id]].Load += aboard;
                delivered = delivered + aboard;
                aboard = 0;
            }
        }
        return (loads, delivered);
    }
}
