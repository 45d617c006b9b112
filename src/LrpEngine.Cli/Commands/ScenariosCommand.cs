using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Formats;
using LrpEngine.Library;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

internal sealed class ScenariosCommand : Command
{
    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly SearchOptions search;
    private readonly ClusterOptions clusters;
    private readonly Option<string[]> output = Outputs.Option("the comparison", Outputs.ComparisonForms);
    private readonly Option<string> plans = Commands.Options.Text(
        "--plans",
        "FOLDER",
        "Where to save each scenario's plan, as JSON under its name."
    );
    private readonly Option<string> baseline = Commands.Options.Text(
        "--baseline",
        "PLAN",
        "Today's plan, which is priced as it is. [default: the problem is solved as it stands]"
    );

    public ScenariosCommand(Terminal terminal)
        : base(
            "scenarios",
            "Solves a problem as it stands and under each of its scenarios, and compares them. "
                + "--time is for each of the runs."
        )
    {
        this.terminal = terminal;
        this.AddAll(output, plans, baseline);
        input = new(this, scenarioHelp: "Solve only this scenario, beside the baseline.");
        search = new(this);
        clusters = new(this);
        SetAction(Run);
    }

    private static int ExitCodeOf(Comparison comparison)
    {
        if (comparison.Baseline is not null)
            return ExitCode.Done;
        bool isProven = comparison.Sides.All(side => side.Result?.Status == SolveStatus.Infeasible);
        return isProven ? ExitCode.Infeasible : ExitCode.NotFound;
    }

    private int Run(ParseResult parsed)
    {
        string? baselinePath = parsed.GetValue(baseline);
        string[] inputs = [input.PathOf(parsed), baselinePath ?? ""];
        using var outputs = Outputs.ForComparison(terminal, parsed.GetValue(output), inputs);
        using var cluster = clusters.Open(parsed, terminal);
        var (variants, scenarios) = ReadProblem(parsed);
        var run = new ScenarioRun(variants, scenarios);
        if (baselinePath is not null)
        {
            using var source = new PlanSource(baselinePath, input.Decoder(parsed));
            run.GivenBaseline = source.ReadUnpriced(run.Baseline);
        }
        var settings = search.Read(parsed);
        string[] taken = [.. inputs, .. outputs.All.Select(each => each.Path)];
        using var folder = parsed.GetValue(plans) is { } path ? new PlanFolder(path, run.Names, terminal, taken) : null;
        var comparison = new ScenarioSearch(terminal, variants, settings, cluster) { Folder = folder }.Solve(run);

        outputs.Write(comparison);
        new ComparisonSummary(outputs.Page, comparison).Print();
        if (outputs.Names.Length > 0)
            outputs.Page.Line($"Saved as {outputs.Names}.");
        if (folder is not null)
            outputs.Page.Line($"The plans are in {Quote.Printable(folder.Path)}.");
        if (folder is { HasFailed: true })
            return ExitCode.BadInput;
        return cluster is { IsLost: true } ? ExitCode.ClusterLost : ExitCodeOf(comparison);
    }

    /// <summary>
    /// The values that the options set hold for all runs. The baseline keeps today's network, so sites are opened,
    /// closed and freed only in the others.
    /// </summary>
    private (ProblemVariants Variants, List<StatedScenario> Scenarios) ReadProblem(ParseResult parsed)
    {
        var given = input.Given(parsed);
        var tables = input.ReadFile(parsed, given.Supplied);
        var all = ScenarioTable.Require(tables);
        var today = ScenarioTable.BaselineOf(all);
        var chosen = input.Named(parsed, tables).ConvertAll(each => each.Scenario);
        ScenarioChange[] ofSites = [.. given.Changes.Where(change => change.IsOfSites)];
        new WhatIf(tables).Apply(given.Changes.Where(change => !change.IsOfSites));

        // A fault in an option is reported under its own name, and not as that of a scenario.
        if (ofSites.Length > 0)
            new WhatIf(tables.Copy()).Apply(ofSites);
        var solved = all.Where(each => each == today || chosen.Count == 0 || chosen.Contains(each.Scenario));
        return (new(tables, terminal.Note), [.. solved.Select(each => each == today ? each : each.After(ofSites))]);
    }
}
