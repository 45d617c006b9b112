using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Formats.Reports;

namespace LrpEngine.Cli.Commands;

internal sealed class SweepCommand : Command
{
    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly SearchOptions search;
    private readonly ClusterOptions clusters;
    private readonly Option<string> depots = Commands.Options.Text(
        "--depots",
        "VALUES",
        "The numbers of open depots, as 2..8 or 2,4,6."
    );
    private readonly Option<string[]> output = Outputs.Option(
        "the table",
        ".html with its chart, .xlsx, .csv or .json"
    );

    public SweepCommand(Terminal terminal)
        : base("sweep", "Solves a problem for each value of a setting. --time is for each of the runs.")
    {
        this.terminal = terminal;
        Add(depots);
        Add(output);
        input = new(
            this,
            "A setting and its values, as vehicle.capacity=100,150 or vehicle.capacity=100..200:25. "
                + "With one value, it holds for all runs."
        );
        search = new(this);
        clusters = new(this);
        SetAction(Run);
    }

    private static int ExitCodeOf(Sweep sweep)
    {
        if (sweep.Points.Any(point => point.Cost is not null))
            return ExitCode.Done;
        bool isProven = sweep.Points.All(point => point.Status == SolveStatus.Infeasible);
        return isProven ? ExitCode.Infeasible : ExitCode.NotFound;
    }

    private int Run(ParseResult parsed)
    {
        var varied = FindVaried(input.Given(parsed), parsed.GetValue(depots));
        var swept = new SweptSetting(varied);
        using var outputs = Outputs.ForSweep(terminal, parsed.GetValue(output), input.PathOf(parsed));
        using var cluster = clusters.Open(parsed, terminal);
        var tables = input.ReadTables(parsed, keptBack: varied);

        // Each swept value is added to the tables' own record.
        var scenario = tables.Scenario;
        swept.Require(tables);

        var sweep = new SweepRun(terminal, tables, swept, cluster).Solve(search.Read(parsed));
        outputs.Write(sweep with { Scenario = scenario });
        SweepChart.Print(outputs.Page, sweep);
        if (outputs.Names.Length > 0)
            outputs.Page.Line($"Saved as {outputs.Names}.");
        return cluster is { IsLost: true } ? ExitCode.ClusterLost : ExitCodeOf(sweep);
    }

    private static ScenarioChange FindVaried(Scenario given, string? depotCounts)
    {
        var varied = given.Changes.Where(SweptSetting.HasSeveralValues).ToList();
        if (depotCounts is not null)
            varied.Add(ScenarioChange.Set(SweptSetting.Depots, depotCounts));
        if (varied.Count != 1)
        {
            throw new InvalidInputException(
                "sweep",
                "takes one thing to vary: --depots 2..8, or one --set with several values, as vehicle.capacity=100,150"
            );
        }
        return varied[0];
    }
}
