using System.Text.Json;
using LrpEngine.Library;
using LrpEngine.Modelling;
using LrpEngine.Operators;
using LrpEngine.Search;

namespace LrpEngine.Testing.Laws;

/// <summary>
/// An operator or a ruin rule of a model with a search of its own, judged by that model's checker. Its penalties stay
/// at their first values.
/// </summary>
/// <param name="activity">The operator's number in the profile.</param>
internal abstract class MoveSubject(Instance problem, MoveWorkspace work, int activity) : Subject
{
    // Every so many steps the plan is stirred: by the model's first operator, which removes and inserts, or by a split.
    // Without splits, few small plans would have two routes to move between.
    private const int StepsBetweenStirs = 3;
    private const double SplitChance = 0.5;
    private const int Rebuilding = 0;

    // Rounding is judged against sums of at least this size, as a small cost may be the difference of large ones.
    private const double LeastScale = 1e5;

    // The cost has the rounding of all steps so far, and a change that of one.
    private const double DriftFactor = 10;

    // Penalties let a chain break other rules, but none that these words name.
    private static readonly string[] Unbreakable = ["customer", "count", "maxRoutes"];

    /// <summary>What the checker's cost has and the chain's lacks.</summary>
    protected virtual double BaseCost => 0;

    /// <summary>That of a user's operator: after the model's own activities, and the split that stirs.</summary>
    public static int AddedActivity(Instance problem) => problem.OwnActivities.Count + 1;

    public static SearchSettings SettingsWith(AddedOperator[] added) =>
        new() { Operators = [AddedOperator.Move(new SplitAfter()), .. added] };

    public override double? TryMove(ref Rng random)
    {
        int customer = work.DrawCustomer(ref random);
        return work.TryMove(activity, customer, DrawThreshold(ref random), ref random) ? work.Change : null;
    }

    public override void Commit() => work.Commit(activity);

    public override void Undo() => work.Undo();

    public override bool Perturb(int step, ref Rng random)
    {
        if (step % StepsBetweenStirs != 0)
            return false;
        int stirring = random.Chance(SplitChance) ? work.FirstAdded : Rebuilding;
        int customer = work.DrawCustomer(ref random);
        if (work.TryMove(stirring, customer, DrawThreshold(ref random), ref random))
            work.Commit(stirring);
        else
            work.Undo();
        return true;
    }

    public override Reading Read()
    {
        var (plan, price) = Current();
        var found = problem.Check(plan);
        string? fault = found.BrokenRules.FirstOrDefault(rule => !MayBreak(rule));
        Require(fault is null, Law.EveryCustomerOnce, $"{fault}");
        bool isFeasible = found.BrokenRules.Count == 0;
        Require(work.IsFeasible == isFeasible, Law.CachedTotals, "the chain is wrong about whether it is feasible");
        double scale = LeastScale + Math.Abs(BaseCost) + Math.Abs(price);
        if (IsCostedAlike(found))
            RequireClose(found.Cost.Total, work.Cost + BaseCost, DriftFactor * scale, Law.CachedTotals, "the cost");
        return new(JsonSerializer.Serialize(plan), HasPrice(found) ? price : null, scale);
    }

    public override Plan ToPlan() => PlanMapping.FromChecked(problem.Check(Current().Plan));

    /// <summary>The committed plan, and its cost with penalties, from nothing.</summary>
    protected abstract (StatedPlan Plan, double Price) Current();

    /// <summary>Whether a chain may break a rule, as the checker words it, at a penalty.</summary>
    protected virtual bool MayBreak(string rule) => !Unbreakable.Any(rule.Contains);

    /// <summary>Whether the chain and the checker must agree on a plan's cost.</summary>
    protected virtual bool IsCostedAlike(CheckedPlan found) => found.IsWhole;

    /// <summary>False where a missing road leaves the price open.</summary>
    protected virtual bool HasPrice(CheckedPlan found) => found.IsWhole;

    private readonly struct SplitAfter : IOperator
    {
        public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
            where TMoves : struct, IMoves
        {
            if (a.Position < a.RouteSize)
                moves.OfferSplit(new(a, a.Head), new(a, a.After));
        }
    }
}
