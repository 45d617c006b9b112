using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Operators;
using LrpEngine.Search;

namespace LrpEngine.Testing.Laws;

/// <summary>
/// An operator of a supply chain's search, which starts from a greedy plan. Every shortage gets a price, so that the
/// checker gives the whole of a change.
/// </summary>
internal sealed class SupplySubject(
    SupplyChainInstance problem,
    SupplySearchProblem search,
    SupplyWorkspace work,
    int activity
) : MoveSubject(problem, work, activity)
{
    // For a unit, where the problem has none. Most demands are then worth meeting.
    private const double ShortageCost = 500;

    private readonly SupplyChainInstance problem = problem;
    private readonly SupplyWorkspace work = work;

    /// <summary>A maker of equal subjects, or null if the problem leaves nothing to route.</summary>
    public static Func<Subject>? Of(SupplyChainInstance given, int activity, params AddedOperator[] added)
    {
        var demands = given.Demands.Select(demand =>
            demand with
            {
                ShortageCost = demand.ShortageCost ?? ShortageCost,
            }
        );
        var problem = given with { Demands = [.. demands] };
        using var workers = new WorkerPool(1);
        var search = new SupplySearchProblem(problem, workers);
        if (search.Demands.Length == 0 || problem.Sites.Length < 2)
            return null;
        var empty = RouteExchange.Draft(search.Network, []) with { IsDraft = true };
        return () =>
        {
            var work = search.NewWorkspace(SettingsWith(added));
            work.Load(new(empty, new(1, 1), Effort.OfSteps(0), 0));
            return new SupplySubject(problem, search, work, activity);
        };
    }

    protected override (StatedPlan Plan, double Price) Current()
    {
        var plan = search.ToPlan(work.Current());
        return (plan, problem.Check(plan).Cost.Total);
    }

    protected override bool MayBreak(string rule) => false;
}
