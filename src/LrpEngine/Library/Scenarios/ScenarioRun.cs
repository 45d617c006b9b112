using LrpEngine.Modelling;

namespace LrpEngine.Library;

/// <summary>Solves a problem as it stands, which is the baseline, and then under each of some scenarios.</summary>
internal sealed class ScenarioRun
{
    // A plan is better only if it saves more than rounding could.
    private const double LeastGain = 1e-9;

    private static readonly SearchResult Interrupted = new(SolveStatus.NotFound) { StopReason = StopReason.Cancelled };

    private readonly StatedScenario[] scenarios;
    private readonly Instance[] problems;

    /// <summary>Binds all scenarios now, so that a fault in one need not wait for the searches before it.</summary>
    /// <param name="named">One of them may say what the baseline is.</param>
    /// <exception cref="InvalidInputException">The problem or a scenario has faults.</exception>
    public ScenarioRun(ProblemVariants variants, IReadOnlyList<StatedScenario> named)
    {
        var baseline = ScenarioTable.BaselineOf(named) ?? new(new() { Name = ScenarioTable.Baseline });
        scenarios = [baseline, .. named.Where(each => each != baseline)];
        problems = Array.ConvertAll(scenarios, variants.Under);
    }

    public Instance Baseline => problems[0];

    /// <summary>A plan that is taken for the baseline as it is.</summary>
    public StatedPlan? GivenBaseline { get; set; }

    /// <summary>Told of each side when it has been solved, and again if it takes over another's plan.</summary>
    public Action<int, ScenarioPlan> Solved { get; set; } = (_, _) => { };

    public IEnumerable<string> Names => scenarios.Select(each => each.Scenario.Name ?? "");

    /// <summary>
    /// A scenario whose search is cancelled, unless it is the first, has no plan, nor have those after it.
    /// </summary>
    public Comparison Solve(Func<StatedScenario, Instance, SearchResult> search, CancellationToken cancellation)
    {
        List<ScenarioPlan> sides = [];
        bool isStopped = false;
        foreach (var (index, name) in Names.Index())
        {
            var problem = problems[index];
            var result = index == 0 && GivenBaseline is not null ? null : Search(index);
            var plan = result is null && GivenBaseline is { } given ? problem.Check(given) : result?.Plan;
            sides.Add(new(name, problem, plan) { Result = result });
            Solved(index, sides[index]);
        }
        if (!isStopped)
            ShareBetterPlans(sides);
        return new(sides);

        // Each starts afresh. From the baseline's plan it would lean towards the baseline's depots.
        SearchResult Search(int index)
        {
            isStopped |= index > 0 && cancellation.IsCancellationRequested;
            if (isStopped)
                return Interrupted;
            var result = search(scenarios[index], problems[index]);
            isStopped = result.WasCancelled;
            return isStopped && index > 0 ? Interrupted : result;
        }
    }

    /// <summary>
    /// A plan that was found for one scenario may be feasible and cheaper in another. Without this, the luck of a
    /// search would pass for the effect of a change.
    /// </summary>
    private void ShareBetterPlans(List<ScenarioPlan> sides)
    {
        StatedPlan[] found = [.. sides.Select(side => side.Plan?.Source).OfType<StatedPlan>()];
        for (int index = 0; index < sides.Count; index++)
        {
            var side = sides[index];
            if (side.Result is not { Status: SolveStatus.Feasible or SolveStatus.NotFound } result)
                continue;
            var others = found.Where(plan => !ReferenceEquals(plan, side.Plan?.Source));
            var priced = others.Select(plan => side.Problem.Check(plan with { Cost = null }));
            var best = priced.Where(plan => plan.BrokenRules.Count == 0).MinBy(plan => plan.Cost.Total);
            if (best is null || best.Cost.Total >= side.Plan?.Cost.Total * (1 - LeastGain))
                continue;
            var taken = new SearchResult(SolveStatus.Feasible)
            {
                Plan = best,
                StopReason = result.StopReason,
                Iterations = result.Iterations,
            };
            sides[index] = side with { Plan = best, Result = taken };
            Solved(index, sides[index]);
        }
    }
}
