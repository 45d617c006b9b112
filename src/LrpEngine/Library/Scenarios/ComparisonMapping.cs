using LrpEngine.Modelling;

namespace LrpEngine.Library;

/// <summary>Between the caller's comparisons and the engine's.</summary>
internal static class ComparisonMapping
{
    /// <exception cref="InvalidInputException">
    /// The problem has faults, or a plan's scenario does not fit it.
    /// </exception>
    public static PlanComparison Compare(Problem problem, IEnumerable<Plan> plans)
    {
        ArgumentNullException.ThrowIfNull(plans);
        Plan[] all = [.. plans];
        if (all.Length == 0 || all.Contains(null))
            throw new ArgumentException("There must be a plan, and none may be null.", nameof(plans));
        var scenarios = Array.ConvertAll(all, plan => ScenarioMapping.For(problem, plan.Scenario));
        var tables = ProblemMapping.ToTables(problem, ProblemVariants.SuppliedByAll(scenarios));
        var variants = new ProblemVariants(tables, _ => { }) { FreesCustomers = true };
        return new(new(all.Select(SideOf)));

        ScenarioPlan SideOf(Plan plan, int index)
        {
            var instance = variants.Under(new(scenarios[index]));
            return new(
                scenarios[index].Name ?? $"Plan {index + 1}",
                instance,
                instance.Check(PlanMapping.ToStated(plan))
            );
        }
    }

    /// <exception cref="InvalidInputException">The problem or one of its scenarios has faults.</exception>
    public static PlanComparison Solve(Problem problem, SolveOptions options, CancellationToken cancellation)
    {
        var report = SolveCall.InCallersCulture(options.Progress);
        return Invariant.Run(() =>
        {
            var tables = ProblemMapping.ToTables(problem);
            var run = new ScenarioRun(new(tables, _ => { }), ScenarioTable.Read(tables));
            return new PlanComparison(run.Solve(Search, cancellation));

            SearchResult Search(StatedScenario scenario, Instance instance) =>
                new SolveCall(tables, instance, report).Search(options, cancellation);
        });
    }

    public static ComparedPlan Of(ScenarioPlan side, Comparison comparison)
    {
        var code = side switch
        {
            { Plan: not null } => DiagnosticCode.BrokenRule,
            { Result.Status: SolveStatus.Infeasible } => DiagnosticCode.Infeasible,
            _ => DiagnosticCode.NotFound,
        };
        var compared = new ComparedPlan
        {
            Name = side.Name,
            Scenario = side.Scenario,
            IsFeasible = side.IsFeasible,
            Diagnostics = [.. side.Faults.Select(fault => new Diagnostic(code, "", default, fault))],
        };
        if (comparison.DifferenceOf(side) is not { } difference)
            return compared;
        return compared with
        {
            Plan = PlanMapping.FromChecked(difference.After, side.Scenario),
            CostChange = difference.Total.Change,
            CostChanges = comparison.CostParts.ToDictionary(part => part, part => difference.CostOf(part).Change),
            Opened = [.. difference.SitesThat(SiteFate.Opens).Select(site => site.Name)],
            Closed = [.. difference.SitesThat(SiteFate.Closes).Select(site => site.Name)],
            Relocated = difference
                .SitesThat(SiteFate.Moves)
                .ToDictionary(site => site.Id, site => site.Destination?.Distance ?? 0),
            Moves = difference.Moves,
        };
    }
}
