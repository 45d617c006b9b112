using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>
/// Hands all of a depot's routes, on all days, to a twin that serves them more cheaply: another size of its site, or an
/// unrelated depot at its position.
/// </summary>
internal sealed class TwinChoice(CalendarTools tools, SearchRun run)
{
    private readonly CalendarProblem problem = tools.Problem;
    private readonly IReadOnlyList<DepotNode> depots = tools.Problem.Instance.Depots;
    private readonly ILookup<(double, double, string?), int> twins = tools.Problem.Rules.Depots.ToLookup(row =>
        SpotOf(tools.Problem.Instance, row)
    );

    /// <summary>Returns the plan itself if no twin is better.</summary>
    /// <param name="mayRoute">Whether there is time to route every day again, as a twin with other hours needs.</param>
    public CalendarPlan Improve(CalendarPlan plan, bool mayRoute)
    {
        while (plan.IsFeasible && Better(plan, mayRoute) is { } better)
            plan = better;
        return plan;
    }

    private static (double, double, string?) SpotOf(LocationRoutingInstance instance, int row) =>
        instance.Depots[row] is { HasPosition: true } depot
            ? (depot.X, depot.Y, null)
            : (0, 0, instance.Depots[row].Place);

    private CalendarPlan? Better(CalendarPlan plan, bool mayRoute) =>
        plan
            .UsedDepots.SelectMany(depot => Handovers(plan, depot, mayRoute))
            .FirstOrDefault(other => other.Beats(plan));

    private IEnumerable<CalendarPlan> Handovers(CalendarPlan plan, int depot, bool mayRoute)
    {
        int[] others =
        [
            .. twins[SpotOf(problem.Instance, depot)]
                .Where(twin => twin != depot && (mayRoute || AreAlike(depots[depot], depots[twin]))),
        ];
        if (others.Length == 0 || depots[depot].Status == SiteStatus.Required)
            return [];
        double peak = plan.Days.Max(day => day.Loads.GetValueOrDefault(depot));
        int routes = plan.Days.Max(day =>
            day.RoutesAt.Where(home => home.Key / problem.Kinds == depot).Sum(home => home.Value)
        );
        double handled = plan
            .Days.Select((day, i) => plan.Sample.Days[i].Repeats * day.Loads.GetValueOrDefault(depot))
            .Sum();
        return others
            .Where(twin =>
                peak <= depots[twin].Capacity * CheckedLegs.SearchLeeway && !(depots[twin].MaxRoutes < routes)
            )
            .Where(twin => CostAt(twin) < CostAt(depot) && MayTakeOver(plan, depot, twin))
            .OrderBy(CostAt)
            .Select(twin => HandOver(plan, depot, twin));

        double CostAt(int row) => depots[row].OpeningCost + handled * depots[row].HandlingCost;
    }

    /// <summary>Whether the twin's site is free, and the depot's customers and vehicles may go there.</summary>
    private bool MayTakeOver(CalendarPlan plan, int depot, int twin)
    {
        var rules = problem.Rules;
        var kinds = plan.Fleet.Keys.Where(home => home / problem.Kinds == depot).Select(home => home % problem.Kinds);
        var visits = plan.Days.SelectMany(day => problem.VisitsOf(day.Stated)).Where(visit => visit.Depot == depot);
        return !plan
                .UsedDepots.Concat(plan.OpenDepots)
                .Any(open => open != depot && rules.PlaceOf(open) == rules.PlaceOf(twin))
            && kinds.All(kind => problem.Instance.Vehicles[kind].MayStartFrom(depots[twin]))
            && visits.All(visit => rules.MayServe(twin, visit.Customer));
    }

    private CalendarPlan HandOver(CalendarPlan plan, int depot, int twin)
    {
        int[] kept = [.. plan.Design.Depots.Where(row => row != depot && depots[row].Place != depots[twin].Place)];
        var design = new Design([.. kept.Append(twin).Order()], plan.Design.Plants)
        {
            Territories = plan.Design.Territories?.Select((row, customer) => TerritoryAfter(row, customer)).ToArray(),
        };
        var days = Array.ConvertAll(plan.Days, day => HandOver(day, depot, twin));
        var moved = new CalendarPlan(problem, design, plan.Sample, days);
        if (AreAlike(depots[depot], depots[twin]))
            return moved;

        // Other hours or legs change what the routes cost, and may break them.
        var random = run.NewRandom();
        var untimed = moved.With(
            Array.ConvertAll(days, day =>
                day.Loads.ContainsKey(twin) ? DayPlan.Missing with { Stated = day.Stated, Steps = day.Steps } : day
            )
        );
        return tools.Router.Construct(
            run,
            tools.InfeasibleDays(untimed) with
            {
                Prices = tools.Pricing.Kept(moved),
            },
            ref random
        );

        int TerritoryAfter(int row, int customer)
        {
            if (row == Design.NoDepot || kept.Contains(row))
                return row;
            return kept.Prepend(twin).FirstOrDefault(other => problem.Rules.MayServe(other, customer), Design.NoDepot);
        }
    }

    private bool AreAlike(DepotNode one, DepotNode other) =>
        (one.Earliest, one.Latest, one.LoadTime) == (other.Earliest, other.Latest, other.LoadTime)
        && (one.Place == other.Place || problem.Instance.Distances.Table is null);

    private DayPlan HandOver(DayPlan day, int depot, int twin)
    {
        if (!day.Loads.TryGetValue(depot, out double load))
            return day;
        int shift = (twin - depot) * problem.Kinds;
        return day with
        {
            Stated = day.Renamed(id => id == depots[depot].Id ? depots[twin].Id : id),
            Cost = day.Cost + load * (depots[twin].HandlingCost - depots[depot].HandlingCost),
            RoutesAt = day.RoutesAt.ToDictionary(
                home => home.Key + (home.Key / problem.Kinds == depot ? shift : 0),
                home => home.Value
            ),
            Loads = day.Loads.ToDictionary(each => each.Key == depot ? twin : each.Key, each => each.Value),
        };
    }
}
