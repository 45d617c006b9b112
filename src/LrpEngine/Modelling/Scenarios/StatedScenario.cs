using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>
/// A scenario from a problem's table, from a saved plan or from a program, with where its faults lie.
/// </summary>
/// <param name="file">Empty for one that no file holds.</param>
internal sealed class StatedScenario(Scenario scenario, string file = "")
{
    public Scenario Scenario => scenario;

    /// <summary>That of each change, where it is known.</summary>
    public IReadOnlyList<Place> Places { get; init; } = [];

    /// <summary>The end of an error.</summary>
    public string Advice { get; init; } = "";

    /// <summary>With some changes before its own.</summary>
    public StatedScenario After(IReadOnlyList<ScenarioChange> earlier) =>
        new(scenario with { Changes = [.. earlier, .. scenario.Changes] }, file)
        {
            Places = [.. earlier.Select(_ => default(Place)), .. Places],
        };

    /// <summary>Each change is made by itself, so a later one overrules an earlier one.</summary>
    /// <exception cref="InvalidInputException">A change does not fit the problem.</exception>
    public void ApplyTo(ProblemTables tables)
    {
        foreach (var (index, change) in scenario.Changes.Index())
        {
            try
            {
                new WhatIf(tables).Apply(change);
            }
            catch (InvalidInputException misfit)
            {
                string message = $"{Quote.Printable($"{change}")}: {misfit.Errors[0].Message}{Advice}";
                var place = Places.ElementAtOrDefault(index);
                throw new InvalidInputException([new(DiagnosticCode.BadValue, file, place, message)]);
            }
        }
        if (scenario.Name is { } name)
            tables.Scenario = tables.Scenario with
            {
                Name = tables.Scenario.Name is { } earlier ? $"{earlier} + {name}" : name,
            };
    }
}
