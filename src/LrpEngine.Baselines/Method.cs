using LrpEngine.Baselines.Guerrero;
using LrpEngine.Baselines.LiuLin;
using LrpEngine.Baselines.Sajjadi;
using LrpEngine.Baselines.Setak;
using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.Refill;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Search;
using LrpEngine.Tables;

namespace LrpEngine.Baselines;

/// <summary>A rival to the engine's own search. A line in <see cref="All"/> offers it to the command.</summary>
/// <param name="StopsByItself">
/// Whether it has its own stopping rule, which only a time limit cuts short. It then runs on one thread.
/// </param>
internal sealed record Method(
    string Name,
    string[] Models,
    bool StopsByItself,
    Func<Instance, SolveSettings, CancellationToken, SearchResult> Solve
)
{
    /// <summary>A constant, so that the command can show it without loading this assembly.</summary>
    public const string NamesInHelp =
        "liu-lin-h1 to -h4, sajjadi, guerrero, setak-ga, setak-ts or sequential, "
        + "with -printed at the end for a paper's method to the letter";

    // Stands for no limit, and still counts in clock ticks.
    private const double UnlimitedSeconds = 1e8;

    public static readonly Method[] All =
    [
        .. OfPapers(isPrinted: false),
        new(
            "sequential",
            [ReorderPointInstance.ModelName, MultiProductInstance.ModelName],
            StopsByItself: false,
            Sequential.Solve
        ),
        .. OfPapers(isPrinted: true).Select(method => method with { Name = $"{method.Name}-printed" }),
    ];

    private Func<Instance, string?> OwnObjection { get; init; } = _ => null;

    /// <summary>Why it cannot take a problem of its model, if it cannot.</summary>
    public string? Objection(Instance instance) => SizesIn(instance) ?? OwnObjection(instance);

    public static Method? Find(string? name, string model) =>
        Array.Find(All, method => method.Name == name && method.Models.Contains(model));

    public static Method OfLiuAndLin(string name, StageRules rules) =>
        ForReorderPoint(name, run => new StagedSearch(run, rules).Run());

    /// <summary>H2 and the genetic algorithm do not depart from their papers, and are the same either way.</summary>
    private static Method[] OfPapers(bool isPrinted)
    {
        return
        [
            OfLiuAndLin("liu-lin-h1", Read(StageRules.H1)),
            ForReorderPoint("liu-lin-h2", run => new TwoPhase(run).Run()),
            OfLiuAndLin("liu-lin-h3", Read(StageRules.H3)),
            OfLiuAndLin("liu-lin-h4", Read(StageRules.H4)),
            ForDepotModel("sajjadi", MultiProductInstance.ModelName, run => new ModularAnnealing(run, isPrinted).Run()),
            ForMultiPeriod("guerrero", isPrinted, hybrid => hybrid.Run()),
            ForMultiPeriod("sequential", isPrinted, hybrid => hybrid.RunSequential()),
            ForRefill("setak-ga", run => new Genetic(run).Run()),
            ForRefill("setak-ts", run => new Tabu(run, isPrinted).Run()),
        ];

        StageRules Read(StageRules rules) => isPrinted ? rules.AsPrinted() : rules;
    }

    /// <summary>
    /// A method that keeps its paper's stopping rule, and so gets no default time and no count of steps.
    /// </summary>
    private static Method Published<TInstance>(
        string name,
        string model,
        Func<TInstance, SolveSettings, CancellationToken, SearchResult> solve
    )
        where TInstance : Instance
    {
        return new(name, [model], StopsByItself: true, SolveUnlimited);

        SearchResult SolveUnlimited(Instance instance, SolveSettings settings, CancellationToken cancellation)
        {
            var unlimited = settings with { Seconds = settings.Seconds ?? UnlimitedSeconds, Iterations = null };
            return solve((TInstance)instance, unlimited, cancellation);
        }
    }

    /// <summary>No paper's method knows that only one row of a site may open.</summary>
    private static string? SizesIn(Instance instance)
    {
        var usable = (instance as DepotInstance)?.Depots.Where(depot => depot.Status != SiteStatus.Excluded) ?? [];
        return usable.GroupBy(depot => depot.Place).FirstOrDefault(sizes => sizes.Count() > 1) is { Key: var site }
            ? $"site {Quote.Text(site)} has several sizes, which this method cannot choose among; keep one of them"
            : null;
    }

    private static Method ForReorderPoint(string name, Func<RivalRun, Solution> search) =>
        ForDepotModel(name, ReorderPointInstance.ModelName, search);

    private static Method ForDepotModel(string name, string model, Func<RivalRun, Solution> search)
    {
        return Published<DepotInstance>(name, model, (instance, settings, cancellation) =>
            DepotSolver.Solve(instance, settings, Search, cancellation)
        );

        Solution Search(DepotSearchProblem problem, SearchRun run)
        {
            if (problem.Customers.Length == 0)
                return DepotChoice.Whole(problem.Engine).Price([]);
            return search(new RivalRun(problem.Engine, run));
        }
    }

    private static Method ForMultiPeriod(string name, bool isPrinted, Func<Hybrid, Timetable> search)
    {
        var method = Published<MultiPeriodInstance>(
            name,
            MultiPeriodInstance.ModelName,
            (instance, settings, cancellation) => MultiPeriodSolver.Solve(instance, settings, Search, cancellation)
        );
        return method with { OwnObjection = instance => TooLargeForHybrid((MultiPeriodInstance)instance) };

        Timetable Search(PeriodSearchProblem problem, SearchRun run) =>
            search(new Hybrid(new GuerreroRun(problem.Engine, problem.Horizon, run, isPrinted)));
    }

    private static string? TooLargeForHybrid(MultiPeriodInstance instance) =>
        Hybrid.Objection(instance.CustomerCount, instance.DepotCount, instance.Periods);

    private static Method ForRefill(string name, Func<SetakRun, RefillPlan> search)
    {
        return Published<RefillInstance>(name, RefillInstance.ModelName, (instance, settings, cancellation) =>
            RefillSolver.Solve(instance, settings, Search, cancellation)
        );

        RefillPlan Search(RefillSearchProblem problem, SearchRun run) => search(new SetakRun(problem.Network, run));
    }
}
