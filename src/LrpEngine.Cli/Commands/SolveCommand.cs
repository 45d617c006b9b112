using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Exact;
using LrpEngine.Formats;
using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;
using LrpEngine.Modelling.Bounds;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

internal sealed class SolveCommand : Command
{
    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly SearchOptions search;
    private readonly ClusterOptions clusters;
    private readonly Option<string[]> output = Outputs.Option("the plan", Outputs.PlanForms);
    private readonly Option<string> start = Commands.Options.Text(
        "--start",
        "PLAN",
        "A plan to begin from. The result is never dearer, if that one is feasible."
    );
    private readonly Option<string> methodName = Commands.Options.Checked(
        "--method",
        "NAME",
        $"{MethodChoice.Help}. [default: engine]",
        MethodChoice.Help,
        MethodChoice.IsKnown
    );
    private readonly Option<string> visits = MethodChoice.VisitsOption();
    private readonly Option<bool> bound = new("--bound") { Description = "Also find a cost that no plan can beat." };

    public SolveCommand(Terminal terminal)
        : base("solve", "Finds a cheap plan. Ctrl-C stops early, with the best plan so far.")
    {
        this.terminal = terminal;
        Add(output);
        search = new(this);
        input = new(this);
        Add(start);
        Add(methodName);
        Add(visits);
        Add(bound);
        clusters = new(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var path = input.PathOf(parsed);
        var startPath = parsed.GetValue(start);
        var options = search.Read(parsed);
        using var outputs = Outputs.ForPlan(terminal, parsed.GetValue(output), path, startPath ?? "");
        using var interruption = new Interruption();
        using var overrun = Overrun.Watch(path, options.Seconds, terminal, hasStart: startPath is not null);
        using var cluster = clusters.Open(parsed, terminal);
        var (problem, tables) = Read(parsed, keepsTables: cluster is not null);
        outputs.Require(problem);
        var method = Choose(parsed, path, problem, isInCluster: cluster is not null);
        bool isBounded = parsed.GetValue(bound) && !method.IsExact;
        if (isBounded && LowerBound.Refusal(problem, path) is { } refusal)
            throw refusal;
        if (startPath is not null)
            options = options with { Start = ReadStart(startPath, problem, method, input.Decoder(parsed), overrun) };
        int threads = cluster?.Await(options.Seconds - terminal.Seconds, interruption.Token) ?? options.Threads;
        double defaultSeconds = isBounded ? LowerBound.DefaultSeconds(problem) : problem.DefaultSeconds;
        options =
            method.IsExact ? TimedSolve.WithDefaultTime(options, ExactSearch.DefaultSeconds, terminal)
            : method.StopsByItself ? options with { Threads = 1 }
            : TimedSolve.WithDefaultTime(options, defaultSeconds, terminal);

        SearchResult result;
        using (
            var progress = new ProgressDisplay(
                terminal,
                problem,
                options with
                {
                    Threads = cluster is null ? options.Threads : threads,
                }
            )
        )
        using (var checkpoints = new Checkpoints(problem, outputs))
        {
            var watched = options with
            {
                Found = checkpoints.Offer,
                Improved = improvement =>
                {
                    overrun?.Dispose();
                    progress.Show(improvement);
                },
            };
            watched = isBounded ? LowerBound.LeavingTime(Remaining(watched)) : Remaining(watched);
            result =
                tables is not null && cluster is not null
                    ? cluster.Solve(problem, tables, watched, interruption.Token)
                    : method.Solve(watched, interruption.Token);
        }
        overrun?.Dispose();
        foreach (string caveat in result.Caveats)
            terminal.Error.WriteLine($"note: {caveat}");
        if (result.Plan is not { } plan)
            return TimedSolve.ReportFailure(path, result, terminal);
        if (method.Rival is null)
            TimedSolve.WarnIfShort(problem, result, threads, terminal);
        var report = ReportOf(problem, plan, result, options, method);
        if (!isBounded)
            return Finish(outputs, report);

        // Whatever befalls the bound must not cost the plan.
        Checkpoints.Save(outputs, report);
        try
        {
            report = report with
            {
                LowerBound = LowerBound.Of(
                    problem,
                    plan,
                    Remaining(options).Seconds,
                    options.Threads,
                    interruption.Token
                ),
            };
        }
        finally
        {
            Finish(outputs, report);
        }
        return ExitCode.Done;

        SolveSettings Remaining(SolveSettings whole) =>
            TimedSolve.Remaining(whole, problem, terminal.Seconds + outputs.SecondsFor(problem));
    }

    private static Report ReportOf(
        Instance problem,
        CheckedPlan plan,
        SearchResult result,
        SolveSettings options,
        MethodChoice method
    ) =>
        new(problem, plan)
        {
            Origin = new(options, method.Rival, result.Iterations, result.WasCancelled),
            Proof = method.IsExact ? Proof.Of(result) : null,
            LowerBound = result.VisitCap is null ? result.LowerBound : null,
            Alternatives = result.Alternatives,
            Progress = options.Iterations is null
                ? result.Progress
                : [.. result.Progress.Select(point => point with { Seconds = double.NaN })],
        };

    /// <exception cref="InvalidInputException">
    /// The method does not go with the problem, or with the other options.
    /// </exception>
    private MethodChoice Choose(ParseResult parsed, string path, Instance problem, bool isInCluster)
    {
        int? cap = MethodChoice.VisitsFor(problem, path, parsed.GetWhole(visits));
        var method = new MethodChoice(parsed.GetValue(methodName), path, problem) { Visits = cap };
        if (cap is not null && !method.IsExact)
            throw new InvalidInputException("--visits", "is for --method exact");
        if (isInCluster && method.Rival is not null)
            throw new InvalidInputException("--cluster", $"runs the engine's chains, not --method {method.Rival}");
        if (!method.StopsByItself || !search.Steers(parsed.CommandResult))
            return method;
        throw new InvalidInputException(
            path,
            $"--method {method.Rival} has its own search and stopping rule, so it takes no --iterations or --search"
        );
    }

    /// <summary>Only a cluster needs the tables, and those of a large problem take much memory.</summary>
    private (Instance, ProblemTables?) Read(ParseResult parsed, bool keepsTables)
    {
        var tables = input.ReadTables(parsed, input.Settings(parsed));
        return (ProblemInput.Bind(tables, terminal), keepsTables ? tables : null);
    }

    private StatedPlan ReadStart(
        string path,
        Instance problem,
        MethodChoice method,
        TextDecoder decoder,
        Overrun? overrun
    )
    {
        if (method is { Rival: not null, IsExact: false })
            throw new InvalidInputException(
                path,
                $"--method {method.Rival} makes its own start, so it takes no --start"
            );
        var plan = PlanSource.ReadUnpriced(path, problem, decoder);
        var found = problem.Check(plan);
        terminal.Error.WriteLine(
            found.BrokenRules is [var first, ..]
                ? $"note: the start will be repaired, as {first}{(found.BrokenRules.Count > 1 ? $", and {found.BrokenRules.Count - 1:N0} more" : "")}"
                : $"The start is feasible, and costs {Figure.Money(found.Cost.Total, found.Cost.Total)}."
        );
        if (found.BrokenRules.Count > 0)
            overrun?.Arm();
        return plan;
    }

    private int Finish(Outputs outputs, Report report)
    {
        outputs.Write(report);
        var page = outputs.Page;
        PlanSummary.Print(page, report);
        page.Line(
            $"{(report.Origin is { WasCancelled: true } ? "Interrupted after" : "Searched")} "
                + $"{report.Origin?.Iterations:N0} steps in {terminal.Seconds:F2} s. The plan is checked"
                + (
                    outputs.All.Count == 0 ? "; --out FILE saves it."
                    : outputs.Names.Length == 0 ? "."
                    : $", and saved as {outputs.Names}."
                )
        );
        return ExitCode.Done;
    }
}
