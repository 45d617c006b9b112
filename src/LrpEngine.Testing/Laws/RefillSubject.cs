using LrpEngine.Modelling;
using LrpEngine.Models.Refill;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Operators;
using LrpEngine.Search;

namespace LrpEngine.Testing.Laws;

/// <summary>An operator of a refill chain, which starts from the customers in the search's order.</summary>
internal sealed class RefillSubject(RefillSearchProblem search, RefillWorkspace work, int activity)
    : MoveSubject(search.Problem, work, activity)
{
    private readonly RefillSearchProblem search = search;
    private readonly RefillWorkspace work = work;

    /// <summary>A maker of equal subjects.</summary>
    public static Func<Subject> Of(RefillInstance problem, int activity, params AddedOperator[] added)
    {
        using var workers = new WorkerPool(1);
        var search = new RefillSearchProblem(problem, workers);
        var tours = FirstTours.Of(search.Network, [.. Enumerable.Range(0, problem.CustomerCount)]);
        return () =>
        {
            var work = search.NewWorkspace(SettingsWith(added));
            work.Load(new(tours, new(1, 1), Effort.OfSteps(0), 0));
            return new RefillSubject(search, work, activity);
        };
    }

    protected override (StatedPlan Plan, double Price) Current()
    {
        var plan = work.Current();
        return (search.ToPlan(plan), plan.Cost + plan.Excess);
    }

    /// <summary>A refill plan's excess has a price for each missing road.</summary>
    protected override bool HasPrice(CheckedPlan found) => true;
}
