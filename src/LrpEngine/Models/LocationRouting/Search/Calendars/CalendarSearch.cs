using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>
/// The search over days. It takes a first design from one day that stands for all, and routes every day on it. It then
/// races designs on a few days, and spends the rest of its budget on every day's routes.
/// </summary>
internal sealed class CalendarSearch
{
    // A day that stands for all gets so many steps for each order, within these parts of the budget.
    private const double StandInSteps = 1500;
    private const double LeastStandInShare = 0.03;
    private const double MostStandInShare = 0.3;

    // It leaves the first plan the time of so many steps for each order, with a margin, even if it then gets none.
    private const double FirstPlanSteps = 10;

    // The races take this part of what is left. They take more, up to the second, where the routes would still have so
    // many steps for each order.
    private const double LeastRaceShare = 0.22;
    private const double MostRaceShare = 0.85;
    private const double AmpleSteps = 3000;

    // The days that stand for the usual ones in a race.
    private const int FewestStrata = 4;
    private const int MostStrata = 24;

    // The passes over all days before the last one, as parts of what the races leave. The first soon gives a fair plan
    // on the chosen design. The others settle how many vehicles are kept.
    private static readonly double[] EarlyPasses = [0.05];
    private static readonly double[] EarlyPassesWithOwnership = [0.1, 0.12, 0.14, 0.14];

    // One of them lends idle vehicles. That entrenches the dearest ones, so the passes after it do not.
    private const int LendingPass = 1;

    // A pass takes at least so many steps for each order. Only with time for so many passes is any spent on other work.
    private const double LeastPassSteps = 8;
    private const double PassesToSpare = 3;
    private const int MendingPasses = 4;

    // So many orders can be routed again after the time is up, and nobody notices.
    private const int FewOrders = 2000;

    private readonly CalendarProblem problem;
    private readonly SearchRun run;
    private readonly Aggregator<CalendarPlan> aggregator;
    private readonly List<Design> suggested = [];
    private readonly CalendarTools tools;
    private readonly Recovery recovery;
    private readonly TwinChoice twins;
    private Rng random;

    private CalendarSearch(CalendarProblem problem, SearchRun run)
    {
        this.problem = problem;
        this.run = run;
        aggregator = new(run);
        random = run.NewRandom();
        var peak = run.Phase("design for the peak day", () => SolveStandIn(problem.Workload.Peak));
        tools = new(problem, peak.Solution.Routes, run.Workers);
        recovery = new(tools, run);
        twins = new(tools, run);
    }

    private Budget Budget => run.Budget;

    /// <summary>About how many the whole budget has.</summary>
    private double Steps => Math.Max(1, Budget.ExpectedStepsOf(problem.StepWeight));

    private CalendarPlan Best => aggregator.Best ?? throw new InvalidOperationException("There is no plan yet.");

    /// <inheritdoc cref="NetworkSearch.Solve"/>
    public static CalendarPlan Solve(LocationRoutingInstance instance, SearchRun run, StatedPlan? start)
    {
        var problem = new CalendarProblem(instance);
        if (problem.AllDays.Days.Length > 0)
            return new CalendarSearch(problem, run).Solve(start);
        var idle = new CalendarPlan(problem, problem.Rules.Allowed([], []), problem.AllDays, []);
        new Aggregator<CalendarPlan>(run).Offer(idle);
        return idle;
    }

    private CalendarPlan Solve(StatedPlan? start)
    {
        double began = Budget.Progress;
        var plan = run.Phase("first plan", () => FirstPlan(start));

        // The first plan tells what a pass takes to set up. That of a few orders tells only how long compiling took.
        int orders = problem.OrdersIn(problem.AllDays);
        double setUp = orders > FewOrders || Budget.Repeats ? Budget.Progress - began : 0;
        double leastPass = setUp + LeastPassSteps * orders / Steps;

        // A new design is of no use without the time to route every day on it.
        if (1 - Budget.Progress > PassesToSpare * leastPass)
            plan = ChooseDesign(plan);
        run.Phase("route every day", () => ImproveRoutes(plan, leastPass));
        return Best;
    }

    /// <summary>Suggests the best designs for one day that stands for all.</summary>
    private OneDayPlan SolveStandIn(int day)
    {
        var standIn = problem.Workload.StandIn(day);
        double wanted = StandInSteps * standIn.CustomerCount / Steps;
        double share = Math.Clamp(wanted, LeastStandInShare, MostStandInShare) * (1 - Budget.Progress);
        if (aggregator.Best is null && !Budget.Repeats)
            share = Math.Clamp(
                1 - Budget.Progress - FirstPlanSteps * problem.OrdersIn(problem.AllDays) / Steps,
                0,
                share
            );
        var runnersUp = new RunnersUp();
        var best = run.Part(share, part => NetworkSearch.SolveOneDay(standIn, part, start: null), runnersUp: runnersUp);
        var plans = runnersUp.Solutions.Cast<OneDayPlan>().Prepend(best);
        suggested.AddRange(plans.Select(plan => problem.Rules.Of(plan.ToPlan())));
        return best;
    }

    private CalendarPlan FirstPlan(StatedPlan? start)
    {
        var plan = start is { Routes.Count: > 0 } ? StartFrom(start) : Unrouted(suggested[0]);
        plan = Finish(Construct(plan));

        // Without the time to mend it, the design with most room is the best hope.
        if (!plan.IsFeasible && problem.Rules.Widest() is var widest && widest.SitesKey != plan.Design.SitesKey)
            Finish(Construct(Unrouted(widest)));
        return Best;
    }

    private CalendarPlan Unrouted(Design design) =>
        tools.Move(CalendarPlan.Unrouted(problem, design, problem.AllDays), design);

    /// <summary>An earlier plan's design, and its routes as a start for each day that it has.</summary>
    private CalendarPlan StartFrom(StatedPlan start)
    {
        var routes = start.Routes.ToLookup(route => route.Day);
        var trunkRoutes = start.TrunkRoutes.ToLookup(route => route.Day);
        var days = Array.ConvertAll(problem.AllDays.Days, day =>
        {
            string id = problem.Days[day.Day].Id;
            var stated = new StatedPlan([.. routes[id]]) { TrunkRoutes = [.. trunkRoutes[id]] };

            // Nobody knows what went into it, so it is never melted.
            return DayPlan.Missing with
            {
                Stated = stated,
                Steps = routes.Contains(id) ? double.PositiveInfinity : 0,
            };
        });
        var design = problem.Rules.Of(start);
        if (problem.HasFixedTerritories)
        {
            var settled = problem.VisitsOf(start).DistinctBy(visit => visit.Customer).ToDictionary();
            var kept = tools.Territories.For(design, settled: settled);
            design = kept.Fits ? kept.Design : tools.Territories.For(design, [(start, 1)]).Design;
        }

        return new(problem, design, problem.AllDays, days);
    }

    private CalendarPlan Construct(CalendarPlan plan) =>
        tools.Router.Construct(run, new(plan, tools.Pricing.First(plan)), ref random);

    /// <summary>Mends a plan, gives it the cheapest sizes, and offers it.</summary>
    private CalendarPlan Finish(CalendarPlan plan)
    {
        plan = twins.Improve(
            recovery.Mend(plan),
            mayRoute: !Budget.MustStop() || problem.OrdersIn(plan.Sample) <= FewOrders
        );
        aggregator.Offer(plan, isRival: false);
        return plan;
    }

    private void Report(CalendarPlan plan) => Report(plan, isRival: false);

    private void Report(CalendarPlan plan, bool isRival)
    {
        if (plan is { IsWhole: true, IsFeasible: true })
            aggregator.Offer(plan.Beats(Best) ? twins.Improve(plan, mayRoute: false) : plan, isRival);
    }

    /// <summary>The plan to go on from. On a new design, its days have yet to be routed.</summary>
    private CalendarPlan ChooseDesign(CalendarPlan plan)
    {
        int usual = problem.Workload.UsualDay;
        if (usual != problem.Workload.Peak && problem.Rules.Depots.Length + problem.Rules.Plants.Length > 2)
            run.Phase("design for a usual day", () => SolveStandIn(usual));

        double orders = problem.OrdersIn(problem.AllDays);
        double left = 1 - Budget.Progress;
        double steps = left * Steps;
        double share = Math.Clamp(1 - AmpleSteps * orders / steps, LeastRaceShare, MostRaceShare);
        double affordable = share * steps / DesignRace.LeastStepsFor(orders / plan.Days.Length);
        var failed = tools.InfeasibleDays(plan).Days.Take(1).Select(day => plan.Sample.Days[day].Day);
        int strata = (int)Math.Clamp(affordable / 2, FewestStrata, MostStrata);
        var sample = DaySample.Of(problem.Workload, strata, recovery.HardDays.Union(failed));
        var champion = run.Phase("race designs", () =>
            run.Part(share * left, part =>
                new DesignRace(tools, sample, part, Report).Run(plan, suggested, repeatsDesigns: share > LeastRaceShare)
            )
        );
        if (champion is null || (!champion.IsFeasible && Best.IsFeasible))
            return Best;
        return (champion.IsWhole ? champion : Best).On(champion.Design with { Fleet = champion.Fleet });
    }

    /// <param name="leastPass">The part of the budget that a pass over all days needs to be worth making.</param>
    private void ImproveRoutes(CalendarPlan plan, double leastPass)
    {
        double left = 1 - Budget.Progress;
        foreach (var (pass, part) in (problem.HasOwnership ? EarlyPassesWithOwnership : EarlyPasses).Index())
        {
            double share = Math.Max(part * left, leastPass);
            if (plan.IsFeasible && 1 - Budget.Progress < PassesToSpare * share)
                break;
            var prices = pass switch
            {
                _ when pass == 0 || !plan.IsFeasible => tools.Pricing.First(plan),
                LendingPass => tools.Pricing.SharedOrIdle(plan),
                _ => tools.Pricing.Shared(plan),
            };
            plan = Finish(Pass(plan, prices, Math.Min(1, Budget.Progress + share)));
            plan = plan.IsFeasible ? plan : Best;
        }

        // No pass breaks a feasible plan. One that is not keeps half of the time for being mended, again and again.
        for (int tries = 0; tries < MendingPasses && !Best.IsFeasible; tries++)
            Finish(Pass(Best, tools.Pricing.Kept(Best), (1 + Budget.Progress) / 2));
        Finish(Pass(Best, tools.Pricing.Kept(Best), until: 1));
    }

    private CalendarPlan Pass(CalendarPlan plan, Func<int, double[][]?> prices, double until) =>
        Budget.IsOver ? plan : tools.Router.Pass(run, new(plan, prices), until, Report, ref random);
}
