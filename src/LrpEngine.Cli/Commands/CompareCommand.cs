using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

internal sealed class CompareCommand : Command
{
    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly SavedOptions savedOptions;
    private readonly Option<string[]> output = Outputs.Option("the comparison", Outputs.ComparisonForms);
    private readonly Argument<string> baseline = Commands.Options.PlanFile("BASELINE");
    private readonly Argument<string[]> others = new("PLAN")
    {
        Description = "Any number of plans to set against it.",
        Arity = ArgumentArity.OneOrMore,
    };

    public CompareCommand(Terminal terminal)
        : base(
            "compare",
            "Shows what changes from one plan to others. Each is priced under the what-if options that it was "
                + "solved with, unless some are given here."
        )
    {
        this.terminal = terminal;
        Add(output);
        input = new(this);
        savedOptions = new(this, input) { FreesCustomers = true };
        Add(baseline);
        Add(others);
        SetAction(Run);
    }

    /// <summary>That of its scenario or of its file, or its path where those do not tell the plans apart.</summary>
    private static string[] NamesOf(List<PlanSource> sources, bool byScenario)
    {
        var names = sources.ConvertAll(source =>
            (byScenario ? source.Scenario.Name : null)
            ?? Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(source.Path))
        );
        bool IsClear(string name) => name.Length > 0 && names.Count(other => other == name) == 1;
        return [.. names.Zip(sources, (name, source) => IsClear(name) ? name : source.Path)];
    }

    private int Run(ParseResult parsed)
    {
        string[] paths = [parsed.GetRequiredValue(baseline), .. parsed.GetRequiredValue(others)];
        using var outputs = Outputs.ForComparison(terminal, parsed.GetValue(output), [input.PathOf(parsed), .. paths]);
        var comparison = Read(paths, parsed);
        outputs.Write(comparison);
        if (comparison.Sides.Count == 2)
            new PairSummary(outputs.Page, comparison).Print();
        else
            new ComparisonSummary(outputs.Page, comparison).Print();
        if (outputs.Names.Length > 0)
            outputs.Page.Line($"Saved as {outputs.Names}.");
        return comparison.Sides.All(side => side.IsFeasible) ? ExitCode.Done : ExitCode.Infeasible;
    }

    private Comparison Read(string[] paths, ParseResult parsed)
    {
        List<PlanSource> sources = [];
        try
        {
            foreach (string path in paths)
                sources.Add(new(path, input.Decoder(parsed)));
            var problems = savedOptions.ProblemsOf(sources, parsed, terminal);
            bool areOwn = savedOptions.AreUsed(parsed);
            string[] names = NamesOf(sources, areOwn);
            return new(
                sources.Select(
                    (source, i) => new ScenarioPlan(names[i], problems[i], Price(source, problems[i], areOwn))
                )
            );
        }
        finally
        {
            sources.ForEach(source => source.Dispose());
        }
    }

    /// <summary>The cost that a plan states is no fault, as it may come from other data.</summary>
    private CheckedPlan Price(PlanSource source, Instance problem, bool isUnderOwnOptions)
    {
        var stated = source.Read(problem);
        var plan = problem.Check(stated with { Cost = null });
        if (isUnderOwnOptions && stated.Cost is { } cost && !PlanChecker.IsSameCost(cost, plan.Cost.Total))
        {
            terminal.Error.WriteLine(
                $"note: {Quote.Printable(source.Path)} states a cost of {Figure.Money(cost)}, "
                    + $"but costs {Figure.Money(plan.Cost.Total)} with these data and "
                    + Figure.Options(problem.Scenario)
            );
        }
        return plan;
    }
}
