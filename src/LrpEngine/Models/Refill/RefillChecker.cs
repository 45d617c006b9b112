using LrpEngine.Models.Shared;
using LrpEngine.Tables;

namespace LrpEngine.Models.Refill;

/// <param name="Loads">What is on board on leaving the depot, and then each stop.</param>
internal sealed record RefillRoute(StatedRoute Route, double Load, double Length, double Duration, double[] Loads)
    : CheckedRoute(Route, Load, Length, Duration)
{
    protected override void DescribeFigures(IFieldWriter fields)
    {
        fields.Number("startLoad", Loads[0]);
        fields.Series("loadAfter", Loads[1..]);
        base.DescribeFigures(fields);
    }
}

/// <summary>A facility that is used or required, and what it hands out.</summary>
internal sealed class FacilityRow(FacilityNode facility) : IPlanRow
{
    public int Refills { get; set; }

    public double Load { get; set; }

    public void Describe(IFieldWriter fields)
    {
        fields.Text("id", facility.Id);
        fields.Number("refills", Refills);
        fields.Number("load", Load);
        if (double.IsFinite(facility.Capacity)) fields.Number("capacity", facility.Capacity);
        fields.Number("openingCost", facility.OpeningCost);
        fields.Number("refillCost", Refills * facility.UseCost);
    }
}

/// <summary>Walks a plan by the user's ids, and lists every rule that it breaks. It shares no code with the search.</summary>
internal sealed class RefillChecker(RefillInstance problem) : PlanChecker(problem)
{
    private readonly Dictionary<string, int> customers = Index(problem.Customers), facilities = Index(problem.Facilities);
    private readonly FacilityRow[] uses = Array.ConvertAll(problem.Facilities, facility => new FacilityRow(facility));
    private readonly int[] visits = new int[problem.Customers.Length];
    private readonly CheckedLegs legs = new(problem.Distances, problem.Vehicle.Speed);
    private readonly DepotUse depot = new(problem.Depot);

    public CheckedPlan Check(StatedPlan plan)
    {
        CheckModel(plan);
        List<CheckedRoute> routes = [.. plan.Routes.Select((route, i) => CheckRoute(route, $"route {i + 1}"))];
        if (routes.Count > problem.Vehicles) Break($"the plan has {routes.Count} routes, over the vehicle's count of {problem.Vehicles}");
        for (int i = 0; i < visits.Length; i++)
        {
            if (visits[i] != 1) Break(
                $"customer {Quote.Text(problem.Customers[i].Id)} is {(visits[i] == 0 ? "on no route" : $"visited {visits[i]} times")}");
        }
        var open = problem.Facilities.Zip(uses).Where(each => each.Second.Refills > 0 || each.First.Status == SiteStatus.Required).ToList();
        foreach (var (facility, use) in open)
        {
            if (facility.Status == SiteStatus.Excluded) Break($"facility {Quote.Text(facility.Id)} is used, but it is excluded");
            if (!CheckedLegs.IsWithin(use.Load, facility.Capacity))
                Break($"facility {Quote.Text(facility.Id)} hands out {Quote.Number(use.Load)}, "
                    + $"over its capacity of {Quote.Number(facility.Capacity)}");
        }
        var cost = new CostBreakdown(
            new("facilities", open.Sum(each => each.First.OpeningCost)), new("refills", open.Sum(each => each.Second.Refills * each.First.UseCost)),
            new("vehicles", problem.Vehicle.FixedCost * routes.Count),
                new("distance", problem.Vehicle.CostPerDistance * routes.Sum(route => route.Length)));
        return Conclude(plan, cost, routes, [depot]) with
        {
            Sites = [.. open.Select(each => each.First.Id)],
            Tables = [new("facilities", [.. open.Select(each => each.Second)]) { IsShown = true }],
        };
    }

    private RefillRoute CheckRoute(StatedRoute route, string name)
    {
        if (route.Depot != problem.Depot.Id) LeaveOut($"{name} starts at {Quote.Text(route.Depot)}, which is not the depot");
        if (route.Stops.Count == 0) Break($"{name} has no stop");
        double length = 0, duration = problem.Depot.ServiceTime, useCost = 0;
        Node last = problem.Depot;
        foreach (string stop in route.Stops)
        {
            if (customers.TryGetValue(stop, out int row))
            {
                (visits[row], depot.Customers) = (visits[row] + 1, depot.Customers + 1);
                Drive(problem.Customers[row], problem.Customers[row].ServiceTime);
            }
            else if (facilities.TryGetValue(stop, out row))
            {
                (uses[row].Refills, useCost) = (uses[row].Refills + 1, useCost + problem.Facilities[row].UseCost);
                Drive(problem.Facilities[row], problem.Facilities[row].ServiceTime);
            }
            else LeaveOut($"{name} stops at {Quote.Text(stop)}, which is neither a customer nor a facility");
        }
        Drive(problem.Depot, 0);
        if (!CheckedLegs.IsWithin(duration, problem.Vehicle.MaxDuration))
            Break($"{name} takes {Quote.Number(duration)}, over the maxDuration of {Quote.Number(problem.Vehicle.MaxDuration)}");
        var (loads, delivered) = CheckLoads(route, name);
        double cost = problem.Vehicle.FixedCost + problem.Vehicle.CostPerDistance * length + useCost;
        (depot.Routes, depot.Load, depot.RouteCost) = (depot.Routes + 1, depot.Load + loads[0], depot.RouteCost + cost);
        return new(route, delivered, length, duration, loads) { Cost = cost, Fullness = loads.Max() / problem.Vehicle.Capacity };

        void Drive(Node next, double service)
        {
            if (legs.Between(last, next) is { } leg) (length, duration) = (length + leg.Length, duration + leg.Time);
            else LeaveOut($"{name} drives from {Quote.Text(last.Id)} to {Quote.Text(next.Id)}, where there is no road");
            (last, duration) = (next, duration + service);
        }
    }

    /// <summary>A vehicle loads just what it will hand over before it loads again, so the loads follow from the end of the route.</summary>
    private (double[] Loads, double Delivered) CheckLoads(StatedRoute route, string name)
    {
        var loads = new double[route.Stops.Count + 1];
        double aboard = 0, delivered = 0;
        for (int stop = route.Stops.Count; stop >= 0; stop--)
        {
            loads[stop] = aboard;
            string id = stop == 0 ? route.Depot : route.Stops[stop - 1];
            if (stop > 0 && customers.TryGetValue(id, out int row)) aboard += problem.Customers[row].Demand;
            else if (stop == 0 || facilities.ContainsKey(id))
            {
                if (!CheckedLegs.IsWithin(aboard, problem.Vehicle.Capacity))
                    Break($"{name} loads {Quote.Number(aboard)} at {Quote.Text(id)}, "
                        + $"over the vehicle's capacity of {Quote.Number(problem.Vehicle.Capacity)}");
                if (stop > 0) uses[facilities[id]].Load += aboard;
                (delivered, aboard) = (delivered + aboard, 0);
            }
        }
        return (loads, delivered);
    }
}
