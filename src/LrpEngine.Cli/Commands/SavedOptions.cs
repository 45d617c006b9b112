using System.CommandLine;
using LrpEngine.Formats;
using LrpEngine.Library;
using LrpEngine.Modelling;

namespace LrpEngine.Cli.Commands;

/// <summary>
/// Puts a problem under the what-if options that each of some plans was solved with. Options that the verb is given
/// itself hold for all plans instead.
/// </summary>
internal sealed class SavedOptions
{
    private readonly ProblemInput input;
    private readonly Option<bool> ignore = new("--ignore-saved-options")
    {
        Description = "Use the problem as it stands, without the what-if options that a plan was solved with.",
    };

    public SavedOptions(Command command, ProblemInput input)
    {
        this.input = input;
        command.Add(ignore);
    }

    /// <inheritdoc cref="ProblemVariants.FreesCustomers"/>
    public bool FreesCustomers { get; init; }

    /// <summary>Whether each plan is priced under its own.</summary>
    public bool AreUsed(ParseResult parsed) => !parsed.GetValue(ignore) && !input.HasWhatIfOptions(parsed);

    /// <summary>One for each plan. It prints the notes on the tables too.</summary>
    public Instance[] ProblemsOf(IReadOnlyList<PlanSource> plans, ParseResult parsed, Terminal terminal)
    {
        bool areUsed = AreUsed(parsed);
        StatedScenario[] scenarios = [.. plans.Select(plan => areUsed ? StatedIn(plan) : new(Scenario.None))];
        var tables = areUsed
            ? input.ReadFile(parsed, ProblemVariants.SuppliedByAll([.. scenarios.Select(each => each.Scenario)]))
            : input.ReadTables(parsed);
        var variants = new ProblemVariants(tables, terminal.Note) { FreesCustomers = FreesCustomers };
        return Array.ConvertAll(scenarios, variants.Under);
    }

    private StatedScenario StatedIn(PlanSource plan) =>
        new(plan.Scenario, plan.Path) { Advice = $" (the plan was solved with this option; {ignore.Name} drops it)" };
}
