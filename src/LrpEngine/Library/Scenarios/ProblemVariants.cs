using LrpEngine.Modelling;
using LrpEngine.Models;
using LrpEngine.Tables;

namespace LrpEngine.Library;

/// <summary>One problem under several scenarios. Its own tables stay as they are.</summary>
/// <param name="note">Told once of each note and warning.</param>
internal sealed class ProblemVariants(ProblemTables tables, Action<Diagnostic> note)
{
    private readonly Dictionary<Scenario, Instance> bound = [];
    private readonly HashSet<string> told = [];

    /// <summary>
    /// For plans that are compared. A redesign frees the customers that the file ties to today's depots, and that is
    /// the point of comparing.
    /// </summary>
    public bool FreesCustomers { get; init; }

    /// <summary>
    /// The settings and columns that each of some scenarios gives, so that the problem may lack them.
    /// </summary>
    public static string[] SuppliedByAll(IReadOnlyList<Scenario> scenarios) =>
        [.. scenarios.Take(1).SelectMany(first => first.Supplied).Where(name => scenarios.All(Supplies(name)))];

    /// <exception cref="InvalidInputException">A change does not fit the problem.</exception>
    public ProblemTables TablesUnder(StatedScenario stated)
    {
        if (stated.Scenario == Scenario.None && !FreesCustomers)
            return tables;
        var changed = tables.Copy();
        stated.ApplyTo(changed);
        if (FreesCustomers)
            new SiteChanges(changed).Free(_ => true);
        return changed;
    }

    /// <exception cref="InvalidInputException">The problem has faults, or gets them from the changes.</exception>
    public Instance Under(StatedScenario stated)
    {
        if (bound.TryGetValue(stated.Scenario, out var known))
            return known;
        var changed = TablesUnder(stated);
        var instance = Bind(changed, stated.Scenario);
        foreach (var each in changed.Diagnostics.Notes.Where(each => told.Add($"{each}")))
            note(each);
        bound.Add(stated.Scenario, instance);
        return instance;
    }

    private static Func<Scenario, bool> Supplies(string name) => scenario => scenario.Supplied.Contains(name);

    /// <summary>A fault may be in no cell of the file, so it names the scenario.</summary>
    private static Instance Bind(ProblemTables changed, Scenario scenario)
    {
        try
        {
            return ModelCatalog.Bind(changed);
        }
        catch (InvalidInputException invalid) when (scenario.Changes.Count > 0)
        {
            string under = $"under the scenario {Quote.Text(scenario.Name ?? scenario.Summary)}";
            throw new InvalidInputException([
                .. invalid.Errors.Select(each => new Diagnostic(
                    each.Code,
                    each.File,
                    each.Place,
                    $"{each.Message} ({under})"
                )),
            ]);
        }
    }
}
