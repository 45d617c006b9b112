using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Library;

/// <summary>The caller's problems under a scenario.</summary>
internal static class ScenarioMapping
{
    /// <exception cref="InvalidInputException">The problem has faults, or a change does not fit it.</exception>
    public static Problem Apply(Problem problem, Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        var stated = new StatedScenario(scenario);
        var variants = new ProblemVariants(ProblemMapping.ToTables(problem, scenario.Supplied), _ => { });
        variants.Under(stated);
        var changed = variants.TablesUnder(stated);

        // A matrix that no change touches stays one, as a row for each leg would take many times the memory.
        var matrix = scenario.Changes.Any(IsOfDistances) ? null : problem.Matrix;
        if (matrix is not null)
            changed["distances"].RemoveRows(_ => true);
        return ProblemMapping.FromTables(changed) with { Matrix = matrix };
    }

    /// <summary>The problem that a plan is priced on.</summary>
    /// <param name="own">That of the plan.</param>
    /// <exception cref="InvalidInputException">The problem has faults, or a change does not fit it.</exception>
    public static Instance Bind(Problem problem, Scenario own)
    {
        var scenario = For(problem, own);
        ProblemTables tables = ProblemMapping.ToTables(problem, scenario.Supplied);
        return new ProblemVariants(tables, _ => { }).Under(new(scenario));
    }

    /// <summary>What is still to be changed for a plan. A scenario that the problem is under holds for any.</summary>
    public static Scenario For(Problem problem, Scenario own) => problem.Applied == Scenario.None ? own : Scenario.None;

    private static bool IsOfDistances(ScenarioChange change) =>
        change.Name.StartsWith("distances.", StringComparison.Ordinal);
}
