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

namespace LrpEngine.Baselines;

/// <summary>A rival to the engine's own search.</summary>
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
    // Stands for no limit, and still counts in clock ticks.
    private const double Forever = 1e8;

    public static readonly Method[] All =
    [
        Published("liu-lin-h1", ReorderPointInstance.ModelName, rival =>
            new StagedSearch(rival, usesTabu: true, usesAnnealing: true).Run()
        ),
        Published("liu-lin-h2", ReorderPointInstance.ModelName, rival => new TwoPhase(rival).Run()),
        Published("liu-lin-h3", ReorderPointInstance.ModelName, rival =>
            new StagedSearch(rival, usesTabu: false, usesAnnealing: true).Run()
        ),
        Published("liu-lin-h4", ReorderPointInstance.ModelName, rival =>
            new StagedSearch(rival, usesTabu: true, usesAnnealing: false).Run()
        ),
        Published("sajjadi", MultiProductInstance.ModelName, rival => new ModularAnnealing(rival).Run()),
        new("sequential", [ReorderPointInstance.ModelName, MultiProductInstance.ModelName], false, Sequential.Solve),
        OfGuerrero("guerrero", hybrid => hybrid.Run()),
        OfGuerrero("sequential", hybrid => hybrid.RunSequential()),
        OfSetak("setak-ga", run => new Genetic(run).Run()),
        OfSetak("setak-ts", run => new Tabu(run).Run()),
    ];

    /// <summary>Why it cannot take a problem of its model, if it cannot.</summary>
    public Func<Instance, string?> Objection { get; private init; } = _ => null;

    public static Method? Find(string? name, string model) =>
        Array.Find(All, method => method.Name == name && method.Models.Contains(model));

    private static SolveSettings Unlimited(SolveSettings options) =>
        options with
        {
            Seconds = options.Seconds ?? Forever,
            Iterations = null,
        };

    private static Method OfGuerrero(string name, Func<Hybrid, Timetable> search) =>
        new(name, [MultiPeriodInstance.ModelName], true, (problem, options, cancellation) =>
            MultiPeriodSolver.Solve(
                (MultiPeriodInstance)problem,
                Unlimited(options),
                (numbered, run) => search(new(new(numbered.Engine, numbered.Horizon, run))),
                cancellation
            )
        )
        {
            Objection = problem =>
                Hybrid.Objection(problem.CustomerCount, problem.DepotCount, ((MultiPeriodInstance)problem).Periods),
        };

    private static Method OfSetak(string name, Func<OrderRun, RefillPlan> search) =>
        new(name, [RefillInstance.ModelName], true, (problem, options, cancellation) =>
            RefillSolver.Solve(
                (RefillInstance)problem,
                Unlimited(options),
                (numbered, run) => search(new(numbered.Network, run)),
                cancellation
            )
        );

    private static Method Published(string name, string model, Func<RivalRun, Solution> search) =>
        new(name, [model], true, (problem, options, cancellation) =>
            DepotSolver.Solve(
                (DepotInstance)problem,
                Unlimited(options),
                (numbered, run) =>
                    numbered.Customers.Length == 0
                        ? DepotChoice.Whole(numbered.Engine).Price([])
                        : search(new(numbered.Engine, run)),
                cancellation
            )
        );
}
