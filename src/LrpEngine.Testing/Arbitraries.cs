using FsCheck;
using FsCheck.Fluent;
using LrpEngine.Library;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.MultiPeriod;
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

/// <summary>A drawn problem, and the seed for its plan and for the steps from that.</summary>
internal sealed record DrawnCase(Problem Problem, int Seed)
{
    public IEnumerable<DrawnCase> Shrink() => Shrinker.Shrink(Problem).Select(simpler => new DrawnCase(simpler, Seed));
}

/// <summary>
/// FsCheck generators with shrinkers. Problems lie in the plane, on the globe or in a table of one-way and missing
/// roads, and have every optional field now and then. They are valid, but some are infeasible.
/// </summary>
public static class Arbitraries
{
    private const int MostCustomers = 36;
    private const int PlanIterations = 200;

    // At FsCheck's size 0 a problem has up to so many customers, and then one more for every few steps of the size.
    private const int CustomersAtFirst = 4;
    private const int SizePerCustomer = 3;

    /// <summary>
    /// Problems of one model. A smaller one has fewer sites, products, vehicles, periods, days or optional fields.
    /// </summary>
    /// <typeparam name="TProblem">
    /// A model's type; or a base type, such as <see cref="Problem"/>, for all models that derive from it.
    /// </typeparam>
    public static Arbitrary<TProblem> Problems<TProblem>()
        where TProblem : Problem
    {
        var problems = Cases(typeof(TProblem), isRoomy: false).Select(each => (TProblem)each.Problem);
        return Arb.From(problems, problem => Shrinker.Shrink(problem).Cast<TProblem>());
    }

    /// <summary>
    /// Problems with plans. In location-routing, reorder-point and multi-product the routes are random, and may break
    /// limits on loads, times, counts and roads. In the other models they come from a very short search, and are
    /// feasible.
    /// </summary>
    /// <inheritdoc cref="Problems{TProblem}"/>
    public static Arbitrary<ProblemAndPlan> Plans<TProblem>()
        where TProblem : Problem
    {
        var plans = Cases(typeof(TProblem), isRoomy: true).Select(WithPlan).Where(found => found is not null);
        return Arb.From(plans.Select(found => found!), ShrinkWithPlans);
    }

    /// <summary>The number of customers grows with FsCheck's size.</summary>
    /// <param name="model">A model's type, or a base type.</param>
    internal static Gen<DrawnCase> Cases(Type model, bool isRoomy)
    {
        RandomModel[] models = model.IsAbstract
            ? Array.FindAll(RandomModels.All, each => model.IsAssignableFrom(each.Type))
            : [RandomModels.Of(model)];
        return Gen.Sized(size =>
            from seed in Gen.Choose(0, int.MaxValue - 1)
            from customers in Gen.Choose(1, Math.Clamp(CustomersAtFirst + size / SizePerCustomer, 1, MostCustomers))
            from ground in Gen.Elements(Enum.GetValues<Ground>())
            from chosen in Gen.Elements(models)
            select new DrawnCase(chosen.Draw(new(seed, customers, ground, isRoomy)), seed)
        );
    }

    private static IEnumerable<ProblemAndPlan> ShrinkWithPlans(ProblemAndPlan given) =>
        new DrawnCase(given.Problem, given.Seed).Shrink().Select(WithPlan).OfType<ProblemAndPlan>();

    /// <summary>Null if the problem has no such plan.</summary>
    private static ProblemAndPlan? WithPlan(DrawnCase drawn)
    {
        if (Invariant.Run(() => PlanFor(drawn.Problem, drawn.Seed)) is not { } plan)
            return null;
        return new()
        {
            Problem = drawn.Problem,
            Plan = plan,
            Seed = drawn.Seed,
        };
    }

    private static Plan? PlanFor(Problem problem, int seed)
    {
        var bound = ProblemMapping.Bind(problem);
        if (bound is LocationRoutingInstance { HasNetworkRules: true } network)
            return RandomNetworks.PlanFor(network, seed);
        if (bound is LocationRoutingInstance { HasFleetRules: true } fleet)
            return RandomDays.PlanFor(fleet, seed);
        if (bound is DepotInstance instance and not MultiPeriodInstance)
            return RandomRoutes.PlanFor(instance, seed);
        var options = new SolveOptions
        {
            IterationLimit = PlanIterations,
            Threads = 1,
            Seed = seed,
        };
        return problem.Solve(options).Plan;
    }
}
