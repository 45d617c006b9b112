using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Exact;
using LrpEngine.Formats;
using LrpEngine.Library;
using LrpEngine.Modelling;

namespace LrpEngine.Cli.Commands;

internal sealed class SolveCommand : Command
{
    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly SearchOptions search;
    private readonly ClusterOptions clusters;
    private readonly OsrmOptions osrm;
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
        this.AddAll(start, methodName, visits, bound);
        osrm = new(this);
        clusters = new(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        string path = input.PathOf(parsed);
        string? startPath = parsed.GetValue(start);
        var settings = search.Read(parsed);
        var server = osrm.Read(parsed);
        using var outputs = Outputs.ForPlan(terminal, parsed.GetValue(output), path, startPath ?? "");
        using var interruption = new Interruption();
        using var overrun = Overrun.Watch(path, settings.Seconds, terminal, hasStart: startPath is not null);
        using var cluster = clusters.Open(parsed, terminal);
        var solver = ReadProblem(parsed, outputs, cluster);
        var roads = RoadDrawing.For(server, solver.Instance, outputs, terminal);

        // The exact method proves a bound of its own.
        bool wantsBound = parsed.GetValue(bound) && !solver.Method.IsExact;
        var bounded = wantsBound ? new BoundedSearch(solver.Instance, path) : null;
        if (startPath is not null)
            settings = settings with { Start = ReadStart(startPath, solver, input.Decoder(parsed), overrun) };
        int? clusterThreads = cluster?.Await(settings.Seconds - terminal.Seconds, interruption.Token);
        settings = WithDefaults(settings, solver, bounded);

        var run = new SolveRun(terminal, path, solver, settings, outputs)
        {
            Threads = clusterThreads ?? settings.Threads,
            Overrun = overrun,
            Roads = roads,
            Cancellation = interruption.Token,
        };
        int exit = bounded is null ? run.Solve() : run.SolveWithBound(bounded);
        return roads is { HasFailed: true } ? ExitCode.NoRoads : exit;
    }

    private Solver ReadProblem(ParseResult parsed, Outputs outputs, ClusterUse? cluster)
    {
        var tables = input.ReadTables(parsed);
        var instance = ProblemInput.Bind(tables, terminal);
        outputs.Require(instance);
        return new(instance, tables, ChooseMethod(parsed, instance, isInCluster: cluster is not null), cluster);
    }

    /// <exception cref="InvalidInputException">
    /// The method does not go with the problem, or with the other options.
    /// </exception>
    private MethodChoice ChooseMethod(ParseResult parsed, Instance instance, bool isInCluster)
    {
        string path = input.PathOf(parsed);
        int? cap = MethodChoice.VisitsFor(instance, path, parsed.GetWhole(visits));
        var method = new MethodChoice(parsed.GetValue(methodName), path, instance) { Visits = cap };
        if (cap is not null && !method.IsExact)
            throw new InvalidInputException("--visits", "is for --method exact");
        if (isInCluster && method.Rival is not null)
            throw new InvalidInputException("--cluster", $"runs the engine's chains, not --method {method.Rival}");
        if (method.StopsByItself && search.HasChainOptions(parsed.CommandResult))
        {
            throw new InvalidInputException(
                path,
                $"--method {method.Rival} has its own search and stopping rule, so it takes no --iterations or --search"
            );
        }
        return method;
    }

    private SolveSettings WithDefaults(SolveSettings settings, Solver solver, BoundedSearch? bounded)
    {
        if (solver.Method.IsExact)
            return TimedSolve.WithDefaultTime(settings, ExactSearch.DefaultSeconds, terminal);
        if (solver.Method.StopsByItself)
            return settings with { Threads = 1 };
        double seconds = bounded?.DefaultSeconds ?? solver.Instance.DefaultSeconds;
        return TimedSolve.WithDefaultTime(settings, seconds, terminal);
    }

    private StatedPlan ReadStart(string path, Solver solver, TextDecoder decoder, Overrun? overrun)
    {
        if (solver.Method is { Rival: { } rival, IsExact: false })
            throw new InvalidInputException(path, $"--method {rival} makes its own start, so it takes no --start");
        using var source = new PlanSource(path, decoder);
        var plan = source.ReadUnpriced(solver.Instance);
        var found = solver.Instance.Check(plan);
        var broken = found.BrokenRules;
        if (broken.Count == 0)
        {
            terminal.Error.WriteLine($"The start is feasible, and costs {Figure.Money(found.Cost.Total)}.");
            return plan;
        }

        string others = broken.Count > 1 ? $", and {broken.Count - 1:N0} more" : "";
        terminal.Error.WriteLine($"note: the start will be repaired, as {broken[0]}{others}");
        overrun?.Arm();
        return plan;
    }
}
