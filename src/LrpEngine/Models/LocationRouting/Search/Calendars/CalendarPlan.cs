using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>A design, and routes for some days that keep to it. It pays only for what they use.</summary>
internal sealed class CalendarPlan : INetworkPlan
{
    private readonly CalendarProblem problem;

    /// <param name="days">One for each of the sample's.</param>
    public CalendarPlan(CalendarProblem problem, Design design, DaySample sample, DayPlan[] days)
    {
        this.problem = problem;
        Design = design;
        Sample = sample;
        Days = days;
        foreach (var (home, routes) in days.SelectMany(day => day.RoutesAt))
            Fleet[home] = Math.Max(routes, Fleet.GetValueOrDefault(home));
        UsedDepots = [.. Fleet.Keys.Select(home => home / problem.Kinds).Distinct().Order()];
        UsedPlants = [.. days.SelectMany(day => day.Plants).Distinct().Order()];
        OpenDepots = problem.Rules.Open(UsedDepots);
        Excess = days.Sum(day => day.Excess);
        Cost =
            problem.Rules.OpeningCost(OpenDepots, UsedPlants)
            + Fleet.Sum(home => home.Value * problem.OwnershipCosts[home.Key % problem.Kinds])
            + days.Select((day, i) => sample.Days[i].Repeats * day.Cost).Sum();
    }

    public Design Design { get; }

    public DaySample Sample { get; }

    public DayPlan[] Days { get; }

    /// <summary>By home, the routes of its busiest day.</summary>
    public Dictionary<int, int> Fleet { get; } = [];

    public int[] UsedDepots { get; }

    public int[] UsedPlants { get; }

    public int[] OpenDepots { get; }

    public double Cost { get; }

    public double Excess { get; }

    /// <summary>Whether it is a plan of the problem, and not only a trial of a design.</summary>
    public bool IsWhole => Sample.IsWhole && (Design.Territories is not null || !problem.HasFixedTerritories);

    /// <summary>A design whose days have yet to be routed.</summary>
    public static CalendarPlan Unrouted(CalendarProblem problem, Design design, DaySample sample) =>
        new(problem, design, sample, Array.ConvertAll(sample.Days, _ => DayPlan.Missing));

    public CalendarPlan With(DayPlan[] days) => new(problem, Design, Sample, days);

    /// <summary>On another design. A day that does not fit it has no plan, but keeps its routes as a start.</summary>
    public CalendarPlan On(Design design) =>
        new(
            problem,
            design,
            Sample,
            Array.ConvertAll(Days, day =>
                problem.Fits(day, design) ? day : DayPlan.Missing with { Stated = day.Stated }
            )
        );

    public StatedPlan ToPlan()
    {
        List<StatedRoute> routes = [];
        List<StatedTrunkRoute> trunkRoutes = [];
        foreach (var (day, plan) in Sample.Days.Zip(Days))
        {
            string id = problem.Days[day.Day].Id;
            var stated = plan.Loads.Count > 0 ? plan.Stated : DayPlan.Empty.Stated;
            routes.AddRange(stated.Routes.Select(route => route with { Day = id }));
            trunkRoutes.AddRange(stated.TrunkRoutes.Select(route => route with { Day = id }));
        }

        return new(routes)
        {
            OpenDepots = Array.ConvertAll(OpenDepots, depot => problem.Instance.Depots[depot].Id),
            TrunkRoutes = trunkRoutes,
        };
    }
}
