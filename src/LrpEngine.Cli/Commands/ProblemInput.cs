using System.CommandLine;
using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>A verb's problem: its file, and the options that change it without an edit.</summary>
internal sealed class ProblemInput
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "The problem: a workbook, a folder of CSV files, JSON, or a benchmark file.",
    };
    private readonly Option<string[]> open = Repeated("--open", "ID", "A depot, plant or facility that must be open.");
    private readonly Option<string[]> close = Repeated(
        "--close",
        "ID",
        "A depot, site, plant or facility that may not be used. Its customers are freed."
    );
    private readonly Option<string[]> set;
    private readonly Option<string[]> scenario;
    private readonly EncodingOption encoding;
    private readonly Option<bool> unpin = new("--unpin")
    {
        Description = "Free the customers from the depots that their rows name.",
    };

    public ProblemInput(
        Command command,
        string setHelp =
            "A setting or a column, as vehicle.capacity=150, customers.demand*=1.2 or depots.capacity+=50.",
        string scenarioHelp = "Make the changes of a scenario in the problem's table of scenarios."
    )
    {
        set = Repeated("--set", "NAME=VALUE", setHelp);
        scenario = Repeated("--scenario", "NAME", scenarioHelp);
        command.Add(file);
        command.AddAll(open, close, set, unpin, scenario);
        encoding = new(command);
    }

    /// <summary>Prints the notes on the tables too.</summary>
    public static Instance Bind(ProblemTables tables, Terminal terminal)
    {
        var file = ProblemSource.Of(tables);
        foreach (var note in file.Notes)
            terminal.Note(note);
        return file.Problem;
    }

    public string PathOf(ParseResult parsed) => parsed.GetRequiredValue(file);

    /// <summary>For the plans that the verb reads too.</summary>
    public TextDecoder Decoder(ParseResult parsed) => encoding.Decoder(parsed);

    public bool HasWhatIfOptions(ParseResult parsed) =>
        Given(parsed).Changes.Count > 0 || parsed.GetValue(scenario) is [_, ..];

    /// <summary>The changes of all options but <c>--scenario</c>, in the order in which they are made.</summary>
    public Scenario Given(ParseResult parsed)
    {
        string[] opened = parsed.GetValue(open) ?? [];
        string[] closed = parsed.GetValue(close) ?? [];
        if (opened.Intersect(closed).FirstOrDefault() is { } both)
            throw new InvalidInputException($"--close {both}", "is also given to --open");
        ScenarioChange[] unpinned = parsed.GetValue(unpin) ? [ScenarioChange.Unpin] : [];
        return new()
        {
            Changes =
            [
                .. (parsed.GetValue(set) ?? []).Select(ParseSetting),
                .. unpinned,
                .. opened.Select(ScenarioChange.Open),
                .. closed.Select(ScenarioChange.Close),
            ],
        };
    }

    /// <summary>Those of the problem's scenarios that <c>--scenario</c> names.</summary>
    public List<StatedScenario> Named(ParseResult parsed, ProblemTables tables)
    {
        if (parsed.GetValue(scenario) is not [_, ..] names)
            return [];
        var all = ScenarioTable.Require(tables);
        return [.. names.Select(name => Find(all, name)).Distinct()];
    }

    public Instance Read(ParseResult parsed, Terminal terminal) => Bind(ReadTables(parsed), terminal);

    /// <summary>
    /// With the changes of all options. Those of a named scenario come first, so the others overrule them.
    /// </summary>
    /// <param name="keptBack">A change not to make: the one that a sweep varies.</param>
    /// <param name="isForCopy">See <see cref="ReadOptions.IsForCopy"/>.</param>
    public ProblemTables ReadTables(ParseResult parsed, ScenarioChange? keptBack = null, bool isForCopy = false)
    {
        var given = Given(parsed);
        var tables = ReadFile(parsed, given.Supplied, isForCopy);
        Named(parsed, tables).ForEach(named => named.ApplyTo(tables));
        new WhatIf(tables).Apply(given.Changes.Where(change => change != keptBack));
        return tables;
    }

    /// <summary>Without any change.</summary>
    /// <param name="supplied">See <see cref="ReadOptions.Supplied"/>.</param>
    public ProblemTables ReadFile(ParseResult parsed, IEnumerable<string> supplied, bool isForCopy = false)
    {
        var options = new ReadOptions { Supplied = [.. supplied], IsForCopy = isForCopy };
        var tables = ProblemSource.ReadTables(PathOf(parsed), Decoder(parsed), options);

        // The file's own faults come first: binding throws them.
        if (tables.Diagnostics.ErrorCount > 0)
            ProblemSource.Of(tables);
        return tables;
    }

    private static ScenarioChange ParseSetting(string text) =>
        ScenarioChange.TryParseSetting(text)
        ?? throw new InvalidInputException($"--set {text}", "should be a name and a value, as in vehicle.capacity=150");

    private static StatedScenario Find(List<StatedScenario> all, string name)
    {
        if (all.Find(each => name.Equals(each.Scenario.Name, StringComparison.OrdinalIgnoreCase)) is { } found)
            return found;
        string names = Display.Figure.List(all.Select(each => each.Scenario.Name ?? ""));
        throw new InvalidInputException($"--scenario {name}", $"is not in the problem, which has {names}");
    }

    private static Option<string[]> Repeated(string name, string value, string description) =>
        new(name) { Description = $"{description} It may be repeated.", HelpName = value };
}
