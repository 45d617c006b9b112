using System.CommandLine;
using System.Globalization;
using LrpEngine.Cli.Display;
using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

internal sealed class SweepCommand : Command
{
    private const int MostValues = 200;
    private const string Depots = "depots";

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
            "A setting and its values, as vehicle.capacity=100,150 or vehicle.capacity=100..200:25. With one value, it holds for all runs."
        );
        search = new(this);
        clusters = new(this);
        SetAction(Run);
    }

    /// <summary>Of a list, whose items may be ranges.</summary>
    private static string[] Values(string text, string option) =>
        [
            .. text.Split(',', StringSplitOptions.TrimEntries)
                .SelectMany(item =>
                {
                    if (!item.Contains("..", StringComparison.Ordinal))
                        return [item];
                    decimal?[] ends =
                    [
                        .. item.Split(["..", ":"], StringSplitOptions.None)
                            .Select(end =>
                                decimal.TryParse(
                                    end,
                                    NumberStyles.Float,
                                    CultureInfo.InvariantCulture,
                                    out decimal number
                                )
                                && Math.Abs(number) < 1e18m
                                    ? number
                                    : (decimal?)null
                            ),
                    ];
                    if (
                        ends is not ([{ }, { }] or [{ }, { }, > 1e-9m])
                        || ends[0] is not { } low
                        || ends[1] is not { } high
                        || high < low
                    )
                        throw new InvalidInputException(
                            option,
                            $"{Quote.Text(item)} is not a rising range, as 2..8 or 100..200:25"
                        );
                    decimal step = ends.ElementAtOrDefault(2) ?? 1;
                    return Enumerable
                        .Range(0, (int)Math.Min(MostValues, (high - low) / step) + 1)
                        .Select(i => $"{low + i * step}");
                })
                .Distinct(),
        ];

    private int Run(ParseResult parsed)
    {
        var settings = input.Settings(parsed);
        var swept = settings.FindAll(setting =>
            setting.Value.Contains(',') || setting.Value.Contains("..", StringComparison.Ordinal)
        );
        if (parsed.GetValue(depots) is { } counts)
            swept.Add((Depots, counts));
        if (swept is not [var (name, list)])
            throw new InvalidInputException(
                "sweep",
                "takes one thing to vary: --depots 2..8, or one --set with several values, as vehicle.capacity=100,150"
            );
        string option = name == Depots ? $"--depots {list}" : $"--set {name}={list}";
        string[] values = Values(list, option);
        if (values.Length > MostValues)
            throw new InvalidInputException(
                option,
                $"has more than {MostValues} values; give a step, as in 100..900:50"
            );
        using var outputs = Outputs.ForSweep(terminal, parsed.GetValue(output), input.PathOf(parsed));
        using var cluster = clusters.Open(parsed, terminal);
        var tables = input.ReadTables(parsed, settings.Except(swept));
        if (name == Depots && tables.Settings.Schema.IndexOf("depotCount.min") < 0)
            throw new InvalidInputException(
                option,
                $"a {tables.Schema.Name} problem does not choose its number of depots; vary a setting with --set"
            );
        void Set(string value) =>
            Array.ForEach<string>(name == Depots ? ["depotCount.min", "depotCount.max"] : [name], setting =>
                new WhatIf(tables).Set(setting, value, option)
            );

        // A bad value should not wait for the runs before it.
        Array.ForEach(values, Set);
        var sweep = new Sweep(
            tables.Schema.Name,
            tables.Text("name"),
            name,
            Solve(parsed, cluster, tables, name, values, Set)
        );
        outputs.Write(sweep);
        SweepChart.Print(outputs.Page, sweep);
        if (outputs.Names.Length > 0)
            outputs.Page.Line($"Saved as {outputs.Names}.");
        return cluster is { IsLost: true } ? ExitCode.ClusterLost
            : sweep.Points.Any(point => point.Cost is not null) ? ExitCode.Done
            : sweep.Points.All(point => point.Status == SolveStatus.Infeasible) ? ExitCode.Infeasible
            : ExitCode.NotFound;
    }

    private List<SweepPoint> Solve(
        ParseResult parsed,
        ClusterUse? cluster,
        ProblemTables tables,
        string name,
        string[] values,
        Action<string> set
    )
    {
        using var interruption = new Interruption();
        cluster?.Await(null, interruption.Token);
        List<SweepPoint> points = [];
        StatedPlan? last = null;
        foreach (
            string value in values.TakeWhile(_ =>
                !interruption.Token.IsCancellationRequested && cluster is not { IsLost: true }
            )
        )
        {
            set(value);
            Instance problem;
            try
            {
                problem = ProblemInput.Bind(tables, points.Count == 0 ? terminal : Terminal.Silent);
            }
            catch (InvalidInputException invalid) when (points.Count > 0)
            {
                // A value that clashes with another setting must not cost the runs before it.
                points.Add(SweepPoint.Of(value, new(SolveStatus.Infeasible) { Reasons = [invalid.Errors[0].Message] }));
                tables.Diagnostics.ForgetErrors();
                continue;
            }

            // The plan before is often still feasible, and then a looser limit can never look dearer.
            var options = search.Read(parsed) with { Start = last };
            var result = cluster?.Solve(problem, tables, options, interruption.Token)
                ?? problem.Solve(options, interruption.Token);
            if (result.WasCancelled && points.Count > 0)
                break;
            points.Add(SweepPoint.Of(value, result));
            last = result.Plan?.Source ?? last;
            terminal.Error.WriteLine(
                $"{name} {Quote.Printable(value)}: "
                    + $"{(result.Plan is { } plan ? Figure.Money(plan.Cost.Total, plan.Cost.Total) : points[^1].Outcome)}"
            );
        }
        return points;
    }
}
