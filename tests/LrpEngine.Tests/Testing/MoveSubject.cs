using System.Text.Json;
using LrpEngine.Geometry;
using LrpEngine.Library;
using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Models.Refill;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Search;
using LrpEngine.Testing;
using LrpEngine.Testing.Laws;

namespace LrpEngine.Tests.Testing;

/// <summary>An operator of the multi-period, refill or supply-chain search, as the kit's laws see it.</summary>
/// <param name="state">
/// The committed plan, and what the search says it costs with penalties. Until they adapt, those are its excess.
/// </param>
internal sealed class MoveSubject(
    Instance problem,
    MoveWorkspace work,
    int activity,
    Func<(StatedPlan Plan, double Price)> state
) : Subject
{
    // Penalties let a chain break other rules, but none that these words name.
    private static readonly string[] Unbreakable = ["customer", "count", "maxRoutes"];

    /// <summary>What the checker's cost has and the chain's lacks.</summary>
    private double BaseCost { get; init; }

    public static Func<Subject>? OfPeriods(Instance given, int activity)
    {
        var problem = (MultiPeriodInstance)given;
        if (
            new MultiPeriodInfeasibility(problem).Reasons().Any()
            || !problem.Depots.All(MultiPeriodInfeasibility.CanOpen)
        )
            return null;
        using var workers = new WorkerPool(1);
        var search = new PeriodSearchProblem(problem, workers);
        return () => search.Engine.WithMetric(new PeriodMaker(search, activity));
    }

    public static Func<Subject> OfRefills(Instance problem, int activity)
    {
        using var workers = new WorkerPool(1);
        var search = new RefillSearchProblem((RefillInstance)problem, workers);
        return () =>
        {
            var work = search.NewWorkspace(null);
            work.Load(
                new(
                    FirstTours.Of(search.Network, [.. Enumerable.Range(0, problem.CustomerCount)]),
                    new(1, 1),
                    Effort.OfSteps(0),
                    0
                )
            );
            return new MoveSubject(problem, work, activity, () =>
                work.Current() is var plan ? (search.ToPlan(plan), plan.Cost + plan.Excess) : default
            );
        };
    }

    public static Func<Subject>? OfSupply(Instance given, int activity)
    {
        // With a price on every shortage, the checker gives the whole of a change.
        var hard = (SupplyChainInstance)given;
        var problem = hard with
        {
            Demands = [.. hard.Demands.Select(demand => demand with { ShortageCost = demand.ShortageCost ?? 500 })],
        };
        using var workers = new WorkerPool(1);
        var search = new SupplySearchProblem(problem, workers);
        return search.Demands.Length == 0 || problem.Sites.Length < 2
            ? null
            : () =>
            {
                var work = search.NewWorkspace(null);
                work.Load(
                    new(
                        RouteExchange.Draft(search.Network, []) with
                        {
                            IsDraft = true,
                        },
                        new(1, 1),
                        Effort.OfSteps(0),
                        0
                    )
                );
                return new MoveSubject(problem, work, activity, () =>
                    search.ToPlan(work.Current()) is var plan ? (plan, problem.Check(plan).Cost.Total) : default
                );
            };
    }

    public override double? TryMove(ref Rng random) =>
        work.TryMove(activity, work.DrawCustomer(ref random), 1e12, ref random) ? work.Change : null;

    public override void Commit() => work.Commit(activity);

    public override void Undo() => work.Undo();

    /// <summary>The first operator of each model gives the others new states to work on.</summary>
    public override bool Perturb(int step, ref Rng random)
    {
        if (step % 4 != 3 || activity == 0)
            return false;
        if (work.TryMove(0, work.DrawCustomer(ref random), 1e12, ref random))
            work.Commit(0);
        else
            work.Undo();
        return true;
    }

    public override Reading Read()
    {
        var (plan, price) = state();
        var found = problem.Check(plan);
        string? fault = found.BrokenRules.FirstOrDefault(rule =>
            problem is SupplyChainInstance || Unbreakable.Any(rule.Contains)
        );
        Require(fault is null, Law.EveryCustomerOnce, $"{fault}");
        Require(
            work.IsFeasible == (found.BrokenRules.Count == 0),
            Law.CachedTotals,
            "the chain is wrong about whether it is feasible"
        );
        double scale = 1e5 + Math.Abs(BaseCost) + Math.Abs(price);
        if (found.IsWhole && (work.IsFeasible || problem is RefillInstance))
            RequireClose(found.Cost.Total, work.Cost + BaseCost, 10 * scale, Law.CachedTotals, "the cost");
        return new(JsonSerializer.Serialize(plan), found.IsWhole || problem is RefillInstance ? price : null, scale);
    }

    public override Plan ToPlan() => PlanMapping.FromChecked(problem.Check(state().Plan));

    private sealed class PeriodMaker(PeriodSearchProblem search, int activity) : IMetricUser<Subject>
    {
        public Subject Use<TMetric>(TMetric metric)
            where TMetric : struct, IMetric
        {
            var horizon = search.Horizon;
            var work = new PeriodWorkspace<TMetric>(search.Engine, new(search.Horizon, metric), null);
            int[] customers = [.. Enumerable.Range(0, search.Customers.Length)];

            // A chain only ever gets one size of a site.
            var network = horizon.Network;
            int[] depots = [.. Enumerable.Range(0, search.Depots.Length).Select(network.LargestAt).Distinct().Order()];
            work.Load(new([], customers, depots, new(1, 1), Effort.OfSteps(0), 0) { Unplanned = customers });
            return new MoveSubject(search.Problem, work, activity, Current) { BaseCost = horizon.BaseCost };

            (StatedPlan, double) Current()
            {
                RequireLoads(work.Plan);
                var copy = new BestTours();
                copy.Reset(customers.Length * horizon.Periods);
                copy.Record(work.Plan);
                var plan = Timetable.Of(horizon, copy.ToTours(search.Engine));
                return (search.ToPlan(plan), plan.Cost + plan.Excess);
            }
        }

        private static void RequireLoads<TMetric>(WorkingTimetable<TMetric> plan)
            where TMetric : struct, IMetric
        {
            for (int slot = 0; slot < plan.Store.Slots; slot++)
            {
                int period = plan.PeriodOf[slot];
                var customers = plan.Store.CustomersOf(slot).ToArray();
                Require(
                    customers.All(customer => plan.SlotOf(customer, period) == slot),
                    Law.CachedTotals,
                    "a visit is booked on another route"
                );
                double load = customers.Sum(customer => plan.QuantitiesOf(customer)[period]);
                RequireClose(load, plan.Store.Routes[slot].Load, 1, Law.CachedTotals, "a route's load");
            }
        }
    }
}
