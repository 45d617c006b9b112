using FsCheck;
using FsCheck.Fluent;
using LrpEngine.Library;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Search;
using LrpEngine.Testing.Drawing;

namespace LrpEngine.Testing;

/// <summary>A problem, and a plan for it.</summary>
public sealed record ProblemAndPlan
{
    /// <summary>A valid problem.</summary>
    public required Problem Problem { get; init; }

    /// <summary>It serves every customer, but need not be feasible.</summary>
    public required Plan Plan { get; init; }

    internal int Seed { get; init; }
}

/// <summary>
/// FsCheck generators with shrinkers. Problems lie in the plane, on the globe or in a table of one-way and missing
/// roads, and have every optional field now and then. They are valid, but some are infeasible.
/// </summary>
public static class Arbitraries
{
    private const int MostCustomers = 36;
    private const int PlanIterations = 200;

    /// <summary>
    /// Problems of one model. A smaller one has fewer sites, products, vehicles, periods or optional fields.
    /// </summary>
    /// <typeparam name="TProblem">
    /// A model's type; or a base type, such as <see cref="Problem"/>, for all models that derive from it.
    /// </typeparam>
    public static Arbitrary<TProblem> Problems<TProblem>()
        where TProblem : Problem =>
        Arb.From(Cases(typeof(TProblem), isRoomy: false).Select(each => (TProblem)each.Problem), problem =>
            Shrinker.Shrink(problem).Cast<TProblem>()
        );

    /// <summary>
    /// Problems with plans. In location-routing, reorder-point and multi-product the routes are random, and may break
    /// limits on loads, durations and roads. In the other models they come from a very short search, and are feasible.
    /// </summary>
    /// <inheritdoc cref="Problems{TProblem}"/>
    public static Arbitrary<ProblemAndPlan> Plans<TProblem>()
        where TProblem : Problem =>
        Arb.From(
            Cases(typeof(TProblem), isRoomy: true)
                .Select(each => WithPlan(each.Problem, each.Seed).ToArray())
                .Where(found => found.Length > 0)
                .Select(found => found[0]),
            given => Shrinker.Shrink(given.Problem).SelectMany(problem => WithPlan(problem, given.Seed))
        );

    /// <summary>The number of customers grows with FsCheck's size.</summary>
    internal static Gen<(Problem Problem, int Seed)> Cases(Type model, bool isRoomy) =>
        Gen.Sized(size =>
            from seed in Gen.Choose(0, int.MaxValue - 1)
            from customers in Gen.Choose(1, Math.Clamp(4 + size / 3, 1, MostCustomers))
            from ground in Gen.Elements(Enum.GetValues<Ground>())
            from type in Gen.Elements(
                Models.ModelCatalog.All.Select(entry => entry.PublicType).Where(model.IsAssignableFrom)
            )
            select (Draw(type, seed, customers, ground, isRoomy), seed)
        );

    /// <summary>
    /// Whether every customer has a depot that may give it a route, and no quick proof says that the problem is
    /// infeasible.
    /// </summary>
    internal static bool HasRoutes(DepotInstance problem) =>
        problem.Served().Length > 0 && !Infeasibility.Reasons(problem).Any();

    private static Problem Draw(Type model, int seed, int customers, Ground ground, bool isRoomy)
    {
        var depotModel = new DepotDice(seed, customers, 2 + seed % 4, ground, isRoomy);
        var fleet = new FleetDice(seed, ground);
        return model.Name switch
        {
            nameof(LocationRoutingProblem) => depotModel.LocationRouting(),
            nameof(ReorderPointProblem) => depotModel.ReorderPoint(),
            nameof(MultiProductProblem) => depotModel.MultiProduct(),
            nameof(MultiPeriodProblem) => depotModel.MultiPeriod(1 + seed / 4 % 6),
            nameof(RefillProblem) => fleet.Refill(customers, 1 + seed % 4),
            _ => fleet.SupplyChain(2 + customers / 3, 1 + seed % 3, 1 + seed / 3 % 4),
        };
    }

    /// <summary>None, if the problem has no such plan.</summary>
    private static IEnumerable<ProblemAndPlan> WithPlan(Problem problem, int seed)
    {
        var plan = Invariant.Run(() =>
        {
            if (ProblemMapping.Bind(problem) is not DepotInstance { TakesOperators: true } depotModel)
                return problem
                    .Solve(
                        new()
                        {
                            IterationLimit = PlanIterations,
                            Threads = 1,
                            Seed = seed,
                        }
                    )
                    .Plan;
            if (!HasRoutes(depotModel))
                return null;
            using var workers = new WorkerPool(1);
            var search = new DepotSearchProblem(depotModel, workers);
            return RandomRoutes.ToPlan(depotModel, search, RandomRoutes.Of(search, seed));
        });
        return plan is null
            ? []
            :
            [
                new()
                {
                    Problem = problem,
                    Plan = plan,
                    Seed = seed,
                },
            ];
    }
}
