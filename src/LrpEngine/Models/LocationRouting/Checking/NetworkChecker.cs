using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Checking;

/// <summary>
/// Checks a plan with new depots, trunk routes or days. Each day's routes go to the checker of a single day.
/// </summary>
internal sealed class NetworkChecker : PlanChecker
{
    private readonly LocationRoutingInstance instance;
    private readonly StatedPlan plan;
    private readonly bool hasFleetRules;
    private readonly NewDepotRules newDepotRules;
    private readonly List<DepotNode> newDepots;
    private readonly OrderedDictionary<string, DepotNode> depots = [];
    private readonly TrunkChecker trunk;
    private readonly Territories territories;
    private readonly Dictionary<string, NetworkDepotUse> uses = [];

    // The parts of the cost that the days' routes and skips add up to.
    private readonly OrderedDictionary<string, double> daily = [];

    private readonly Dictionary<StatedRoute, CheckedRoute> routes = new(ReferenceEqualityComparer.Instance);
    private readonly List<DayRow> days = [];
    private readonly List<DepotDayRow> depotDays = [];
    private readonly List<SkippedRow> skipped = [];
    private readonly List<OwnCost> ownCosts = [];

    /// <param name="hasFleetRules">Whether the problem or the plan has any, on any day.</param>
    public NetworkChecker(LocationRoutingInstance instance, StatedPlan plan, bool hasFleetRules)
        : base(instance)
    {
        this.instance = instance;
        this.plan = plan;
        this.hasFleetRules = hasFleetRules;
        newDepotRules = new(instance);
        newDepots = newDepotRules.Place(plan.NewDepots, Break, LeaveOut);
        foreach (var depot in instance.Depots.Concat(newDepots))
            depots.Add(depot.Id, depot);
        trunk = new(instance, depots, Break, LeaveOut);
        territories = new(instance.Customers);
    }

    public CheckedPlan Check()
    {
        CheckModel(plan);
        foreach (var day in SortIntoDays())
            CheckDay(day);
        foreach (string fault in instance.Calendar is { HasFixedTerritories: true } ? territories.Faults : [])
            Break(fault);
        var open = OpenDepots();
        foreach (string fault in OpeningRules.Faults(instance, open))
            Break(fault);

        var plants = trunk.OpenPlants(open);
        var trunkRoutes = trunk.Routes;
        CheckedRoute[] inOrder = [.. plan.Routes.Select(routes.GetValueOrDefault).OfType<CheckedRoute>()];
        var found = Conclude(plan, Total(open, plants, trunkRoutes), inOrder, open) with
        {
            FormatVersion = FormatVersions.Network,
            Tables = [.. Tables(open, plants, trunkRoutes)],
            OwnCosts = ownCosts,
        };
        return found with { CostToServe = CostSharing.Later(instance, found) };
    }

    private PlannedDay[] SortIntoDays()
    {
        PlannedDay[] all =
        [
            .. instance.Calendar?.Days.Select(day => new PlannedDay(instance, day)) ?? [new(instance, null)],
        ];
        var byId = all.ToDictionary(day => day.Id ?? "");
        foreach (var (index, route) in plan.Routes.Index())
            DayOf(route.Day, "route", index)?.Routes.Add((index + 1, route));
        foreach (var (index, route) in plan.TrunkRoutes.Index())
            DayOf(route.Day, "trunk route", index)?.TrunkRoutes.Add((index + 1, route));
        foreach (var (index, skip) in plan.Skipped.Index())
            DayOf(skip.Day, "skipped customer", index)?.Skipped.Add(skip);
        return all;

        PlannedDay? DayOf(string? id, string kind, int index)
        {
            if (instance.Calendar is null)
                return all[0];
            if (id is null)
                LeaveOut($"{kind} {index + 1} names no day, and the problem has orders");
            else if (byId.TryGetValue(id, out var day))
                return day;
            else
                LeaveOut($"{kind} {index + 1} is on {Quote.Text(id)}, which is not a day of the problem");
            return null;
        }
    }

    private void CheckDay(PlannedDay day)
    {
        var found = CheckRoutes(day);
        foreach (string fault in found.BrokenRules)
        {
            if (found.IsWhole)
                Break(day.Dated(fault));
            else
                LeaveOut(day.Dated(fault));
        }
        AddRoutes(day, found);
        skipped.AddRange(found.Skipped.Select(row => row with { Day = day.Id }));
        ownCosts.AddRange(found.OwnCosts.Select(cost => cost with { Customer = day.RowOf(cost.Customer) }));

        double cost = trunk.CheckDay(day, found.OpenDepots);
        foreach (var (name, amount) in found.Cost.Parts)
        {
            // Opening and ownership are paid once, for all days.
            double ofDay = name is "depots" or "ownership" ? 0 : amount;
            daily[name] = daily.GetValueOrDefault(name) + ofDay;
            cost += ofDay;
        }
        if (day.Id is not { } id)
            return;
        double load = found.Routes.Sum(route => route.Load);
        double length = found.Routes.Sum(route => route.Length);
        days.Add(new(id, day.Repeats, day.Orders, found.Routes.Count, load, length, cost));
        depotDays.AddRange(found.OpenDepots.Select(use => new DepotDayRow(use.Depot.Id, id, use.Routes, use.Load)));
    }

    private CheckedPlan CheckRoutes(PlannedDay day)
    {
        var stated = new StatedPlan(day.Routes.ConvertAll(each => each.Route)) { Skipped = day.Skipped };

        // With just the depots that it uses, a day takes no longer among many candidates.
        var used = stated.Routes.Select(route => depots.IndexOf(route.Depot)).Where(row => row >= 0).Distinct();
        var problem = day.Problem([.. used.Order().Select(row => depots.GetAt(row).Value)]);
        DepotChecker checker = hasFleetRules
            ? new FleetChecker(problem, stated, listsSkips: plan.Skipped.Count > 0)
            : new LocationRoutingChecker(problem);
        return checker.CheckDay(stated, day.Routes.ConvertAll(each => each.Number), hasOrders: day.Id is not null);
    }

    private void AddRoutes(PlannedDay day, CheckedPlan found)
    {
        var routesFrom = found.Routes.ToLookup(route => route.Route.Depot);
        foreach (var ofDay in found.OpenDepots)
        {
            var use = Open(ofDay.Depot);
            use.AddDay(day, ofDay, routesFrom[use.Depot.Id]);
            foreach (var route in routesFrom[use.Depot.Id])
            {
                routes[route.Route] = route;
                foreach (ref var drop in route.Drops.AsSpan())
                {
                    drop = drop with { Customer = day.RowOf(drop.Customer) };
                    territories.Add(drop.Customer, use, day.Id);
                }
            }
        }
    }

    private NetworkDepotUse Open(DepotNode depot)
    {
        if (!uses.ContainsKey(depot.Id))
            uses[depot.Id] = new(depot, instance);
        return uses[depot.Id];
    }

    /// <summary>In the order of the problem, and then the new ones.</summary>
    private NetworkDepotUse[] OpenDepots()
    {
        foreach (string id in plan.OpenDepots)
        {
            if (depots.TryGetValue(id, out var depot))
                Open(depot);
            else
                LeaveOut($"openDepots lists {Quote.Text(id)}, which is not a depot");
        }
        foreach (var depot in instance.Depots.Where(depot => depot.Status == SiteStatus.Required).Concat(newDepots))
            Open(depot);
        return [.. depots.Keys.Where(uses.ContainsKey).Select(id => uses[id])];
    }

    private CostBreakdown Total(NetworkDepotUse[] open, PlantRow[] plants, TrunkRow[] trunkRoutes)
    {
        daily["depots"] = open.Sum(use => use.Depot.OpeningCost);
        if (daily.ContainsKey("ownership"))
            daily["ownership"] = open.Sum(use => use.RunningCost);
        if (instance.Plants.Count > 0)
        {
            daily.Insert(1, "plants", plants.Sum(plant => plant.OpeningCost));
            daily.Insert(2, "trunk", trunkRoutes.Sum(route => route.Cost));
        }
        return new([.. daily.Select(part => new CostPart(part.Key, part.Value))]);
    }

    private IEnumerable<PlanTable> Tables(NetworkDepotUse[] open, PlantRow[] plants, TrunkRow[] trunkRoutes)
    {
        if (instance.NewDepots is not null)
            yield return new("newDepots", newDepots.ConvertAll(newDepotRules.Describe)) { IsShown = true };
        if (instance.Plants.Count > 0)
        {
            yield return new("plants", plants) { IsShown = true };
            yield return new("trunkRoutes", trunkRoutes);
        }
        if (instance.Calendar is not null)
        {
            yield return new("days", days);
            yield return new("depotDays", depotDays);
        }
        if (hasFleetRules || instance.Calendar is not null)
            yield return new("fleet", [.. open.SelectMany(use => use.Fleet)]) { IsShown = true };
        if (daily.ContainsKey("skipped"))
            yield return new("skipped", skipped) { IsShown = instance.Calendar is null };
    }
}
