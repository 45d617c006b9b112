using LrpEngine.Depots;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>Some days of a plan, to be routed.</summary>
/// <param name="Days">By their places in the plan's sample.</param>
/// <param name="Prices">From <see cref="VehiclePricing"/>.</param>
internal sealed record DayBatch(CalendarPlan Plan, int[] Days, Func<int, double[][]?> Prices)
{
    public DayBatch(CalendarPlan plan, Func<int, double[][]?> prices)
        : this(plan, [.. Enumerable.Range(0, plan.Days.Length)], prices) { }
}

/// <summary>Routes days by the core search, each as a problem of its own and on a thread of its own.</summary>
internal sealed class DayRouter(CalendarProblem problem)
{
    // So many days for each thread run between two reports. Fewer would leave threads waiting for the last.
    private const int DaysPerLane = 24;

    // Fewer days than so many for each thread are routed in turn on all threads, if they have so many orders.
    private const int FewDaysPerLane = 2;
    private const int OrdersToShare = 150;

    // Routes melt if they can have so many times the steps that made them. Otherwise they are only warmed.
    private const double StepsToMelt = 2;

    // With fewer steps for each order than these, a chain ends before its penalties have risen enough to make it
    // feasible. They then start higher, in proportion, and up to this factor.
    private const double StepsToAdapt = 300;
    private const double StiffestPenalties = 20;

    // A day that hardly counts still gets this part of the mean day's effort.
    private const double LeastEffort = 0.1;

    private readonly StepRate rate = new(problem.StepWeight);

    /// <summary>Gives each day so many steps for each order. One that there is no time for stays as it is.</summary>
    public CalendarPlan[] Route(SearchRun run, DayBatch[] batches, double stepsPerOrder, ref Rng random)
    {
        double[] orders = [.. batches.SelectMany(batch => batch.Days.Select(day => (double)OrdersOn(batch.Plan, day)))];
        var efforts = run.Budget.DivideSteps(stepsPerOrder * orders.Sum(), orders);
        return SideBySide(run, batches, efforts, mustFinish: false, ref random);
    }

    /// <summary>Gives each day first routes, even if the time is up.</summary>
    public CalendarPlan Construct(SearchRun run, DayBatch batch, ref Rng random) =>
        SideBySide(run, [batch], Array.ConvertAll(batch.Days, _ => Effort.OfSteps(0)), mustFinish: true, ref random)[0];

    /// <summary>Routes some days until the budget's progress is <paramref name="until"/>.</summary>
    /// <param name="report">Is given the plan now and then.</param>
    public CalendarPlan Pass(SearchRun run, DayBatch batch, double until, Action<CalendarPlan> report, ref Rng random)
    {
        var plan = batch.Plan;
        double left = batch.Days.Sum(day => WeightOf(plan, day));
        foreach (int[] days in Groups(batch, run.Budget.Lanes))
        {
            double[] weights = Array.ConvertAll(days, day => WeightOf(batch.Plan, day));
            double share = Math.Max(0, until - run.Budget.Progress) * Math.Min(1, weights.Sum() / left);
            left = Math.Max(0, left - weights.Sum());
            var group = new DayBatch(plan, days, batch.Prices);
            plan =
                days.Length == 1
                    ? OnAllThreads(run, group, share)
                    : SideBySide(run, [group], run.Budget.Divide(share, weights), mustFinish: false, ref random)[0];
            report(plan);
        }

        return plan;
    }

    /// <summary>The heaviest days come first, so that the threads end each group together.</summary>
    private IEnumerable<int[]> Groups(DayBatch batch, int lanes)
    {
        int[] days = [.. batch.Days.OrderByDescending(day => WeightOf(batch.Plan, day))];
        int orders = days.Sum(day => OrdersOn(batch.Plan, day));
        bool areFewAndLarge = days.Length < FewDaysPerLane * lanes && orders >= OrdersToShare * days.Length;
        return days.Chunk(areFewAndLarge ? 1 : DaysPerLane * lanes);
    }

    private int OrdersOn(CalendarPlan plan, int day) => problem.OrdersOn(plan.Sample.Days[day].Day);

    /// <summary>More steps gain ever less, so effort grows more slowly than a day's repeats.</summary>
    private double WeightOf(CalendarPlan plan, int day)
    {
        double repeats = plan.Sample.Days[day].Repeats * plan.Days.Length / problem.AllRepeats;
        return OrdersOn(plan, day) * Math.Max(LeastEffort, Math.Sqrt(repeats));
    }

    private CalendarPlan OnAllThreads(SearchRun run, DayBatch one, double share)
    {
        if (run.Budget.MustStop())
            return one.Plan;
        DayPlan[] days = [.. one.Plan.Days];
        days[one.Days[0]] = run.Part(share, part => RouteDay(part, one, one.Days[0]));
        return one.Plan.With(days);
    }

    private CalendarPlan[] SideBySide(
        SearchRun run,
        DayBatch[] batches,
        Effort[] efforts,
        bool mustFinish,
        ref Rng random
    )
    {
        var jobs = batches.SelectMany((batch, number) => batch.Days.Select(day => (Batch: number, Day: day))).ToArray();
        var routed = Array.ConvertAll(batches, batch => batch.Plan.Days.ToArray());
        ulong seed = random.NextBits();
        int taken = 0;

        // In a cluster the pool has more threads than there is room for, and a day's time would pass in a queue.
        run.Workers.ForEach(Math.Min(jobs.Length, run.Workers.ChainThreads), (_, _) =>
        {
            for (int job = Take(); job < jobs.Length && (mustFinish || !run.Budget.MustStop()); job = Take())
            {
                var (batch, day) = jobs[job];
                routed[batch][day] = run.Lane(efforts[job], seed + (ulong)job, lane =>
                    RouteDay(lane, batches[batch], day)
                );
            }
        });
        return [.. batches.Select((batch, number) => batch.Plan.With(routed[number]))];

        int Take() => Interlocked.Increment(ref taken) - 1;
    }

    private DayPlan RouteDay(SearchRun run, DayBatch batch, int place)
    {
        var design = batch.Plan.Design;
        int day = batch.Plan.Sample.Days[place].Day;
        if (!Array.TrueForAll(problem.Days[day].Orders, order => HasDepot(design, order.Customer)))
            return DayPlan.Missing;
        var before = batch.Plan.Days[place];
        var instance = problem.OnDay(day, design) with { VehiclePrices = batch.Prices(place) };
        double steps = rate.StepsIn(run.Budget);
        bool melts = steps > StepsToMelt * before.Steps;
        double penaltyFactor = Math.Clamp(StepsToAdapt * instance.CustomerCount / steps, 1, StiffestPenalties);
        var start = before.Stated.Routes.Count > 0 ? before.Renamed(id => IdIn(design, id)) : null;
        var found = NetworkSearch.SolveOneDay(instance, run, start, melts ? 0 : WarmStart.HalfWay, penaltyFactor);
        rate.Note(run.Budget);
        return Summary(instance, found) with { Steps = run.Budget.Spent + (melts ? 0 : before.Steps) };
    }

    private bool HasDepot(Design design, int customer) =>
        !problem.Rules.MustServe(customer)
        || Array.Exists(design.Depots, depot => problem.Rules.MayServe(depot, customer));

    /// <summary>Routes follow their depot to another size.</summary>
    private string IdIn(Design design, string depot) =>
        problem.Rules.DepotRows.TryGetValue(depot, out int old) && problem.Rules.RowIn(design, old) is { } row
            ? problem.Instance.Depots[row].Id
            : depot;

    private DayPlan Summary(LocationRoutingInstance instance, OneDayPlan found)
    {
        var (search, solution) = found;
        int[] kinds = instance.KindRowsOf(search);
        Dictionary<int, int> routesAt = [];
        Dictionary<int, double> loads = [];
        foreach (var route in solution.Routes)
        {
            int depot = problem.Rules.DepotRows[search.Depots[route.Depot].Id];
            int home = depot * problem.Kinds + kinds[route.Home.Vehicle];
            routesAt[home] = routesAt.GetValueOrDefault(home) + 1;
            loads[depot] = loads.GetValueOrDefault(depot) + route.Load;
        }

        var stated = found.ToPlan();
        double ownership = search.Engine.Network.Ownership?.Of(solution.Routes) ?? 0;
        return new(stated, solution.Cost - ownership, solution.Excess)
        {
            RoutesAt = routesAt,
            Loads = loads,
            Plants = [.. stated.TrunkRoutes.Select(route => problem.Rules.PlantRows[route.Plant]).Distinct()],
        };
    }
}
