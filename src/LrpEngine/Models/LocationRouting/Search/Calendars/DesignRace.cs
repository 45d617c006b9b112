using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>
/// Chooses the design on a sample of days. In each race some designs get new routes and short chains, and the best get
/// longer ones. The winner becomes the champion if it beats the last, and the next race is among its neighbours.
/// </summary>
/// <param name="run">It takes all of this run's budget, unless it runs out of designs.</param>
/// <param name="offer">Is given the plans of each heat, and whether they are past the first.</param>
internal sealed class DesignRace(CalendarTools tools, DaySample sample, SearchRun run, Action<CalendarPlan, bool> offer)
{
    // A race has so many heats. Each has this part of the last one's field, and so many times its steps.
    private const int Heats = 3;
    private const int Narrowing = 3;
    private const int Finalists = 2;
    private const int MostEntrants = 18;

    // The first heat's steps for each order leave time for so many races, within these bounds. A small day settles
    // sooner: after so many steps for each pair of its orders.
    private const int UsualRaces = 3;
    private const double LeastSteps = 15;
    private const double MostSteps = 150;
    private const double StepsPerPair = 5;

    // Setting up a day takes about as long as so many steps for each order.
    private const double SetUpSteps = 5;

    // Where races are many, this part of them go on from a finalist, so that the search leaves its champion's valley.
    private const double FinalistChance = 0.4;

    // And after so many, every design may run again, since one short chain can miss a small day's best routes.
    private const int RacesToForget = 2;

    private readonly CalendarProblem problem = tools.Problem;
    private readonly Challengers challengers = new(tools.Problem, tools.Serving, tools.Territories, sample);
    private readonly int orders = tools.Problem.OrdersIn(sample);
    private Rng random = run.NewRandom();
    private double firstSteps;

    /// <summary>The steps that so many orders need for the usual races at their shortest.</summary>
    public static double LeastStepsFor(double orders) => UsualRaces * MostEntrants * Heats * LeastSteps * orders;

    /// <summary>The champion; null if there was no time for a race, or nothing to choose.</summary>
    /// <param name="first">A plan whose design enters the first race, as do <paramref name="suggested"/>.</param>
    /// <param name="repeatsDesigns">Whether there is time to spare, so that designs may run again.</param>
    public CalendarPlan? Run(CalendarPlan first, IEnumerable<Design> suggested, bool repeatsDesigns)
    {
        double steps = run.Budget.ExpectedStepsOf(problem.StepWeight);
        double most = Math.Clamp(StepsPerPair * orders / sample.Days.Length, LeastSteps, MostSteps);
        firstSteps = Math.Clamp(LeastSteps * steps / LeastStepsFor(orders), LeastSteps, most);
        List<CalendarPlan> finalists = [];
        CalendarPlan? champion = null;
        for (int races = 0; Affordable(steps) is >= Finalists and int entrants; races++)
        {
            if (repeatsDesigns && races % RacesToForget == 0)
                challengers.Forget();
            bool wanders = repeatsDesigns && finalists.Count > 0 && random.Chance(FinalistChance);
            var parent = wanders ? finalists[random.Below(finalists.Count)] : champion ?? first;
            var field = challengers.Around(
                parent,
                races == 0 ? suggested.Prepend(first.Design) : [],
                entrants,
                ref random
            );
            if (races == 0 && field.Count < Finalists)
                break;
            long spent = run.Budget.Spent;
            finalists = Race(field);
            if (finalists.Count > 0 && (champion is null || finalists.Best().Beats(champion)))
                champion = finalists.Best();
            bool mayGoOn = run.Budget.Spent > spent || (repeatsDesigns && races % RacesToForget != 0);
            if (!mayGoOn)
                break;

            // With time to spare, the pace so far is mostly that of compiling, and a race that is cut short is no loss.
            if (!run.Budget.Repeats && !repeatsDesigns)
                steps = run.Budget.Spent * (1 + SetUpSteps / firstSteps) / run.Budget.Progress;
        }

        return champion;
    }

    private int Affordable(double steps)
    {
        double each = Heats * orders * (firstSteps + SetUpSteps);
        return (int)Math.Min(MostEntrants, steps * (1 - run.Budget.Progress) / each);
    }

    /// <summary>The finalists; none if the time ran out in the first heat.</summary>
    private List<CalendarPlan> Race(List<Design> designs)
    {
        var field = Heat(WithTerritories(designs), tools.Pricing.First, firstSteps);
        if (run.Budget.MustStop())
            return [];
        for (int heat = 1; heat < Heats; heat++)
        {
            var leaders = Leaders(field, Math.Max(Finalists, field.Length / Narrowing), heat);
            Func<CalendarPlan, Func<int, double[][]?>> pricing =
                heat + 1 < Heats ? tools.Pricing.Shared : tools.Pricing.Kept;
            var improved = Heat(leaders, pricing, firstSteps * Math.Pow(Narrowing, heat));

            // Those that the time cut short would lose to the others.
            if (run.Budget.MustStop())
                return [.. leaders];
            field = [.. leaders.Zip(improved, (before, after) => before.Beats(after) ? before : after)];
        }

        return [.. field];
    }

    /// <summary>A design that lacks territories is first routed without, and its routes vote for them.</summary>
    private CalendarPlan[] WithTerritories(List<Design> designs)
    {
        var plans = designs.Select(design => CalendarPlan.Unrouted(problem, design, sample));
        if (!problem.HasFixedTerritories)
            return [.. plans];
        var voters = Heat([.. plans.Where(plan => plan.Design.Territories is null)], tools.Pricing.First, firstSteps);
        var voted =
            from plan in voters
            let choice = tools.Territories.For(plan.Design, tools.Territories.VotesOf(plan))
            where choice.Fits || sample.IsWhole
            select CalendarPlan.Unrouted(problem, choice.Design, sample);
        return [.. plans.Where(plan => plan.Design.Territories is not null), .. voted];
    }

    private CalendarPlan[] Heat(CalendarPlan[] field, Func<CalendarPlan, Func<int, double[][]?>> pricing, double steps)
    {
        var batches = Array.ConvertAll(field, plan => new DayBatch(plan, pricing(plan)));
        var routed = tools.Router.Route(run, batches, steps, ref random);
        foreach (var plan in routed)
            offer(plan, steps > firstSteps);
        return routed;
    }

    /// <summary>
    /// A design that only just holds the peak takes long to become feasible, so its excess is priced, higher in each
    /// heat. The plan with least excess always stays in.
    /// </summary>
    private CalendarPlan[] Leaders(CalendarPlan[] field, int count, int heat)
    {
        double perExcess = Math.Pow(Narrowing, heat - 1) * problem.AllRepeats / sample.Days.Length;
        CalendarPlan[] leaders = [.. field.OrderBy(plan => plan.Cost + perExcess * plan.Excess).Take(count)];
        if (leaders.Length > 0 && !leaders.Contains(field.Best()))
            leaders[^1] = field.Best();
        return leaders;
    }
}
