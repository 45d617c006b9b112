using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Operators;
using LrpEngine.Search;

namespace LrpEngine.Testing.Laws;

/// <summary>An operator of a chain over several periods, which starts from a greedy plan.</summary>
internal static class PeriodSubject
{
    /// <summary>A maker of equal subjects, or null if the problem has no plan to start from.</summary>
    public static Func<Subject>? Of(MultiPeriodInstance problem, int activity, params AddedOperator[] added)
    {
        bool isInfeasible = new MultiPeriodInfeasibility(problem).Reasons().Any();
        if (isInfeasible || !problem.Depots.All(MultiPeriodInfeasibility.CanOpen))
            return null;
        using var workers = new WorkerPool(1);
        var search = new PeriodSearchProblem(problem, workers);
        return () => search.Engine.WithMetric(new Maker(search, activity, MoveSubject.SettingsWith(added)));
    }

    private sealed class Maker(PeriodSearchProblem search, int activity, SearchSettings settings) : IMetricUser<Subject>
    {
        public Subject Use<TMetric>(TMetric metric)
            where TMetric : struct, IMetric
        {
            var work = new PeriodWorkspace<TMetric>(search.Engine, new(search.Horizon, metric), settings);
            int[] customers = [.. Enumerable.Range(0, search.Customers.Length)];

            // A chain only ever gets one size of a site.
            var largest = Enumerable.Range(0, search.Depots.Length).Select(search.Horizon.Network.LargestAt);
            int[] depots = [.. largest.Distinct().Order()];
            work.Load(new([], customers, depots, new(1, 1), Effort.OfSteps(0), 0) { Unplanned = customers });
            return new PeriodSubject<TMetric>(search, work, depots, activity);
        }
    }
}

/// <inheritdoc cref="PeriodSubject"/>
internal sealed class PeriodSubject<TMetric>(
    PeriodSearchProblem search,
    PeriodWorkspace<TMetric> work,
    int[] depots,
    int activity
) : MoveSubject(search.Problem, work, activity)
    where TMetric : struct, IMetric
{
    private readonly PeriodSearchProblem search = search;
    private readonly WorkingTimetable<TMetric> plan = work.Plan;

    protected override double BaseCost => search.Horizon.BaseCost;

    protected override (StatedPlan Plan, double Price) Current()
    {
        RequireLoads();
        var copy = new BestTours();
        copy.Reset(search.Customers.Length * plan.Periods);
        copy.Record(plan);
        var timetable = Timetable.Of(search.Horizon, copy.ToTours(search.Engine));
        return (search.ToPlan(timetable), timetable.Cost + timetable.Excess);
    }

    /// <summary>An infeasible state is held only to the changes in its price.</summary>
    protected override bool IsCostedAlike(CheckedPlan found) => HasPrice(found) && plan.IsFeasible;

    /// <summary>Where too few depots are in use, a plan may open a size of a site that the chain lacks.</summary>
    protected override bool HasPrice(CheckedPlan found) =>
        found.IsWhole && !(found.Source.OpenDepots ?? []).Except(depots.Select(depot => search.Depots[depot].Id)).Any();

    private void RequireLoads()
    {
        for (int slot = 0; slot < plan.Store.Slots; slot++)
        {
            int period = plan.PeriodOf[slot];
            int[] customers = [.. plan.Store.CustomersOf(slot)];
            bool areBooked = Array.TrueForAll(customers, customer => plan.SlotOf(customer, period) == slot);
            Require(areBooked, Law.CachedTotals, "a visit is booked on another route");
            double load = customers.Sum(customer => plan.QuantitiesOf(customer)[period]);
            RequireClose(load, plan.Store.Routes[slot].Load, 1, Law.CachedTotals, "a route's load");
        }
    }
}
