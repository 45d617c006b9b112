using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>
/// Mends a plan whose design some days do not fit. They first get longer chains. Then the worst of them is solved with
/// every depot and plant to choose from, and the design takes on what it needs.
/// </summary>
internal sealed class Recovery(CalendarTools tools, SearchRun run)
{
    // For each order: the steps of a first try at a day, and of a choice of its depots. They double with each try.
    private const double MendingSteps = 60;
    private const double WideningSteps = 600;

    // The most of the budget that one such try may take.
    private const double MostShare = 0.1;
    private const int MostTries = 5;

    private readonly CalendarProblem problem = tools.Problem;
    private readonly DesignRules rules = tools.Problem.Rules;
    private Rng random = run.NewRandom();

    /// <summary>The days that some design had to be widened for.</summary>
    public List<int> HardDays { get; } = [];

    /// <summary>The plan that came nearest to feasible.</summary>
    public CalendarPlan Mend(CalendarPlan plan)
    {
        Dictionary<int, int> settled = [];
        var best = plan;
        for (int tries = 0; tries < MostTries && !best.IsFeasible && !run.Budget.IsOver; tries++)
        {
            double effort = 1 << tries;
            if (tries > 0)
                plan = Widened(plan, effort, settled);
            var batch = tools.InfeasibleDays(plan);
            double steps = effort * MendingSteps * batch.Days.Sum(day => problem.OrdersOn(plan.Sample.Days[day].Day));
            plan = tools.Router.Pass(
                run,
                batch,
                Math.Min(1, run.Budget.Progress + ShareOf(steps)),
                _ => { },
                ref random
            );
            best = plan.Beats(best) ? plan : best;
        }

        return best;
    }

    private double ShareOf(double steps) =>
        Math.Min(Math.Min(MostShare, 1 - run.Budget.Progress), steps / run.Budget.ExpectedStepsOf(problem.StepWeight));

    /// <param name="settled">Gains the depots that the day's customers turn out to need.</param>
    private CalendarPlan Widened(CalendarPlan plan, double effort, Dictionary<int, int> settled)
    {
        int worst = Enumerable.Range(0, plan.Days.Length).MaxBy(day => plan.Days[day].Excess);
        int day = plan.Sample.Days[worst].Day;
        HardDays.Add(day);
        var free = WithEveryChoice(day, plan.Design);
        double share = ShareOf(effort * WideningSteps * problem.OrdersOn(day));
        var found = run.Part(share, part => NetworkSearch.SolveOneDay(free, part, start: null));
        var stated = found.ToPlan();
        var needed = rules.Of(stated with { OpenDepots = [] });
        var design = rules.Allowed(
            [.. needed.Depots, .. plan.Design.Depots],
            [.. needed.Plants, .. plan.Design.Plants]
        );
        foreach (var (customer, depot) in problem.VisitsOf(stated))
            settled[customer] = depot;
        DayPlan[] days = [.. plan.Days];
        days[worst] = DayPlan.Missing with { Stated = stated };

        // Days that fail even so may need more room than any one of them shows.
        bool isStuck = design.SitesKey == plan.Design.SitesKey && HardDays.Count(hard => hard == day) > 1;
        return tools.Move(plan.With(days), isStuck ? rules.Widest() : design, settled);
    }

    /// <summary>What the design has is paid for, and other days may need it, so no depot may shrink.</summary>
    private LocationRoutingInstance WithEveryChoice(int day, Design design)
    {
        var whole = problem.Instance.OnDay(day);
        return whole with
        {
            RouteRepeats = Math.Max(whole.RouteRepeats, problem.LeastRepeats),
            FewestDepots = 0,
            Depots =
            [
                .. whole.Depots.Select(
                    (depot, row) => rules.RowIn(design, row) is { } open ? InPlaceOf(open, row) : depot
                ),
            ],
            Plants =
            [
                .. whole.Plants.Select(
                    (plant, row) => design.Plants.Contains(row) ? plant with { OpeningCost = 0 } : plant
                ),
            ],
        };
    }

    private DepotNode InPlaceOf(int open, int row)
    {
        var depot = problem.Instance.Depots[row];
        return depot with
        {
            OpeningCost = Math.Max(0, depot.OpeningCost - problem.Instance.Depots[open].OpeningCost),
            Status = rules.Throughput[row] < rules.Throughput[open] ? SiteStatus.Excluded : depot.Status,
        };
    }
}
