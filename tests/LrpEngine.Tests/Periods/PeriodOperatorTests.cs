using LrpEngine.Geometry;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Periods;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Periods;

/// <summary>The laws of every operator over several periods, with the levelling that follows it.</summary>
public sealed class PeriodOperatorTests
{
    [SeededProperty(MaxTest = 40)]
    public void Rescheduling_neighbours_keeps_the_laws(int seed, Ground ground) => Check(PeriodWorkspace.Customers, seed, ground);

    [SeededProperty(MaxTest = 40)]
    public void Rescheduling_routes_keeps_the_laws(int seed, Ground ground) => Check(PeriodWorkspace.Routes, seed, ground);

    [SeededProperty(MaxTest = 40)]
    public void Changing_depots_keeps_the_laws(int seed, Ground ground) => Check(PeriodWorkspace.Depots, seed, ground);

    [SeededProperty(MaxTest = 40)]
    public void Rerouting_visits_keeps_the_laws(int seed, Ground ground) => Check(PeriodWorkspace.Visits, seed, ground);

    [SeededProperty(MaxTest = 40)]
    public void Joining_stops_keeps_the_laws(int seed, Ground ground) => Check(PeriodWorkspace.Joins, seed, ground);

    [Fact]
    public void Every_operator_makes_moves_for_the_laws_to_judge() => Assert.All(Enumerable.Range(0, PeriodWorkspace.Levelling),
        activity => Assert.True(Moves(activity, 1, new MultiPeriodGenerator(20, 3, 4, 3).Generate()) >= 10));

    private static void Check(int activity, int seed, Ground ground) => Moves(activity, seed,
        (MultiPeriodInstance)Problems.Parse(new RandomProblem(seed).DrawPeriods(8 + seed % 12, 3, 1 + seed / 16 % 6, ground, isRoomy: true)));

    private static int Moves(int activity, int seed, MultiPeriodInstance problem)
    {
        using var workers = new WorkerPool(1);
        var search = new PeriodSearchProblem(problem, workers);
        return search.Engine.WithMetric(new Laws(search, activity, (ulong)seed));
    }

    /// <summary>Returns how many moves it made.</summary>
    private sealed class Laws(PeriodSearchProblem search, int activity, ulong seed) : IMetricUser<int>
    {
        private readonly Horizon horizon = search.Horizon;

        public int Use<TMetric>(TMetric metric) where TMetric : struct, IMetric
        {
            var work = new PeriodWorkspace<TMetric>(search.Engine, new(horizon, metric), null);
            int[] customers = [.. Enumerable.Range(0, search.Customers.Length)];
            work.Load(new([], customers, [0, 1, 2], new(1, 1), Effort.OfSteps(0), seed) { Unplanned = customers });
            var (random, made) = (new Rng(seed), 0);
            for (int step = 0; step < 120; step++)
            {
                var before = Read(work.Plan);
                bool isMade = work.TryMove(activity, work.DrawCustomer(ref random), double.MaxValue, ref random);
                double change = work.Plan.Change;
                if (!isMade || random.Chance(0.4))
                {
                    work.Undo();
                    Assert.Equal(Picture(before), Picture(Read(work.Plan)));
                    continue;
                }
                work.Commit(activity);
                made++;
                var after = Read(work.Plan);
                AssertSound(work.Plan, after);
                if (before.Tours.Concat(after.Tours).Any(tour => tour.BlockedLegs > 0)) continue;

                // Until they adapt, the penalties are the moderate prices of a plan's excess.
                double scale = Math.Abs(horizon.BaseCost) + before.Cost + before.Excess + 1e3;
                Problems.AssertClose(after.Cost + after.Excess - before.Cost - before.Excess, change, scale);
                Problems.AssertClose(after.Cost, work.Plan.Cost + horizon.BaseCost, 1e3 * scale);
            }
            return made;
        }

        private static string Picture(Timetable plan) => string.Join(';', plan.Tours.Select(tour =>
            $"{tour.Depot} {tour.Period} {string.Join(' ', tour.Stops)} {string.Join(' ', tour.Quantities)}"));

        private Timetable Read<TMetric>(WorkingTimetable<TMetric> plan) where TMetric : struct, IMetric
        {
            var copy = new BestTours();
            copy.Reset(search.Customers.Length * horizon.Periods);
            copy.Record(plan);
            return Timetable.Of(horizon, copy.ToTours(search.Engine));
        }

        /// <summary>Only the limits that have a penalty may be broken, and the chain knows whether they are.</summary>
        private void AssertSound<TMetric>(WorkingTimetable<TMetric> plan, Timetable read) where TMetric : struct, IMetric
        {
            var broken = search.Problem.Check(search.ToPlan(read)).BrokenRules;
            Assert.DoesNotContain(broken, rule =>
                rule.Contains("customer", StringComparison.Ordinal) || rule.Contains("maxRoutes", StringComparison.Ordinal));
            Assert.Equal(broken.Count == 0, plan.IsFeasible);
            for (int slot = 0; slot < plan.Store.Slots; slot++)
            {
                double load = 0;
                foreach (int customer in plan.Store.CustomersOf(slot))
                {
                    Assert.Equal(slot, plan.SlotOf(customer, plan.PeriodOf[slot]));
                    load += plan.QuantitiesOf(customer)[plan.PeriodOf[slot]];
                }
                Problems.AssertClose(load, plan.Store.Routes[slot].Load, 1);
            }
        }
    }
}
