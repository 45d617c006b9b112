namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>
/// Ways to charge one day for the vehicles that all days share. Each gives a day's
/// <see cref="LocationRoutingInstance.VehiclePrices"/> by its place in a sample, or null where keeping them is free.
/// </summary>
internal sealed class VehiclePricing(CalendarProblem problem)
{
    /// <summary>As if every day used every vehicle. For first routes, unless the design suggests a fleet.</summary>
    public Func<int, double[][]?> First(CalendarPlan plan) =>
        plan.Design.Fleet is { } fleet
            ? Beyond(plan, fleet)
            : day => ByHome(plan.Design, (_, cost) => [cost / problem.AllRepeats]);

    /// <summary>
    /// A home's nth vehicle is paid for in equal parts by the days that use it. One that few need is dear, so they give
    /// it up if they can, and it grows dearer for those who are left (slope scaling).
    /// </summary>
    public Func<int, double[][]?> Shared(CalendarPlan plan) => Shared(plan, lendsIdle: false);

    /// <summary>
    /// The same, but a vehicle that stands idle on a day is free there. It may then take the place of another kind.
    /// </summary>
    public Func<int, double[][]?> SharedOrIdle(CalendarPlan plan) => Shared(plan, lendsIdle: true);

    /// <summary>The plan's vehicles are there for nothing, and a day pays in full for any more.</summary>
    public Func<int, double[][]?> Kept(CalendarPlan plan) => Beyond(plan, plan.Fleet);

    /// <summary>By home, the days that use its first vehicle, its second and so on.</summary>
    private static Dictionary<int, int[]> Users(CalendarPlan plan)
    {
        var users = plan.Fleet.ToDictionary(home => home.Key, home => new int[home.Value]);
        foreach (var (day, routed) in plan.Sample.Days.Zip(plan.Days))
        {
            foreach (var (home, routes) in routed.RoutesAt)
            {
                for (int n = 0; n < routes; n++)
                    users[home][n] += day.Count;
            }
        }

        return users;
    }

    private Func<int, double[][]?> Shared(CalendarPlan plan, bool lendsIdle)
    {
        var users = problem.HasOwnership ? Users(plan) : [];
        return day => ByHome(plan.Design, (home, cost) => Prices(day, home, cost / RepeatsOf(plan, day)));

        double[] Prices(int day, int home, double whole)
        {
            int own = plan.Days[day].RoutesAt.GetValueOrDefault(home);
            int count = plan.Sample.Days[day].Count;
            int[] sharers = users.GetValueOrDefault(home, []);
            var used = sharers.Take(own).Select(days => whole * count / days);
            var idle = sharers.Skip(own).Select(days => lendsIdle ? 0 : whole * count / (days + count));
            return [.. used, .. idle, whole];
        }
    }

    private Func<int, double[][]?> Beyond(CalendarPlan plan, Dictionary<int, int> fleet) =>
        day =>
            ByHome(plan.Design, (home, cost) =>
                [.. new double[fleet.GetValueOrDefault(home)], cost / RepeatsOf(plan, day)]
            );

    private double RepeatsOf(CalendarPlan plan, int day) =>
        Math.Max(problem.LeastRepeats, plan.Sample.Days[day].Repeats);

    /// <param name="pricesAt">Is given a home, and what one of its vehicles costs to keep.</param>
    private double[][]? ByHome(Design design, Func<int, double, double[]> pricesAt) =>
        problem.HasOwnership
            ?
            [
                .. design.Depots.SelectMany(depot =>
                    problem.OwnershipCosts.Select((cost, kind) => pricesAt(depot * problem.Kinds + kind, cost))
                ),
            ]
            : null;
}
