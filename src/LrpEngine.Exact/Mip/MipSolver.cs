using Google.OrTools.LinearSolver;
using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Exact.Mip;

/// <param name="Best">Null if none was found.</param>
/// <param name="Bound">Infinite if the model has no solution.</param>
/// <param name="IsFinished">Whether the solver had nothing left to try.</param>
/// <param name="Doubt">Why the bound must not be used, if it must not.</param>
internal sealed record MipResult(Values? Best, double Bound, bool IsFinished, string? Doubt = null);

/// <summary>
/// Solves a <see cref="LinearModel"/> with OR-Tools: SCIP for the branching, and GLOP for exact quantities.
/// </summary>
/// <param name="ceiling">The cost of a known solution, or infinity.</param>
internal sealed class MipSolver(LinearModel model, double ceiling)
{
    private const double ScaledCost = 1e4;
    private const int PollMilliseconds = 20;

    // A tenth of the gap that counts as closed.
    private const double Gap = SearchResult.ProofTolerance / 10;

    // Ctrl-C belongs to the host. On these models plain branching proves several times sooner than cuts, probing and
    // restarts do, and multi-aggregation has given a wrong optimum.
    private static readonly string[] Parameters =
    [
        "misc/catchctrlc = FALSE",
        "numerics/feastol = 1e-7",
        "separating/maxrounds = 0",
        "separating/maxroundsroot = 0",
        "presolving/donotmultaggr = TRUE",
        "presolving/maxrestarts = 0",
        "propagating/probing/maxprerounds = 0",
        "branching/pscost/priority = 100000",
    ];

    // The slow ones. They seldom beat the engine's start.
    private static readonly string[] NoHeuristics = Array.ConvertAll(
        [
            "alns",
            "rens",
            "rins",
            "crossover",
            "gins",
            "feaspump",
            "farkasdiving",
            "conflictdiving",
            "distributiondiving",
            "fracdiving",
            "guideddiving",
            "linesearchdiving",
            "pscostdiving",
            "veclendiving",
            "adaptivediving",
            "objpscostdiving",
            "rootsoldiving",
            "locks",
            "clique",
            "vbounds",
            "shiftandpropagate",
            "intshifting",
        ],
        (string name) => $"heuristics/{name}/freq = -1"
    );

    private readonly Scaling scaling = new(model, ceiling);

    /// <summary>What costs are multiplied by, since the solvers' tolerances are absolute.</summary>
    private double Scale => field > 0 ? field : field = ScaledCost / TypicalCost();

    /// <param name="start">A solution with all its variables.</param>
    public MipResult Solve(Values? start, Budget budget)
    {
        using var solver = Load("SCIP", null, out var variables);
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, Gap);
        solver.SetSolverSpecificParametersAsString(
            string.Join('\n', start is null ? Parameters : [.. Parameters, .. NoHeuristics])
        );
        if (start is not null)
            solver.SetHint(new(variables), [.. variables.Select((_, i) => start[new(i)] / scaling.UnitOf(i))]);
        MipResult result = Run(solver, parameters, budget) switch
        {
            Solver.ResultStatus.INFEASIBLE => new(null, double.PositiveInfinity, true),
            var status and (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE) => new(
                Read(variables),
                Math.Max(0, solver.Objective().BestBound() / Scale),
                status == Solver.ResultStatus.OPTIMAL
            ),
            Solver.ResultStatus.NOT_SOLVED => new(null, 0, false),

            // OR-Tools calls it abnormal if SCIP is stopped before its first solution.
            _ when budget.MustStop() => new(null, 0, false),
            _ => new(null, 0, true, "the solver failed on the model"),
        };
        return scaling.IsSound
            ? result
            : result with
            {
                Doubt = "the problem's numbers differ too much in size for the solver",
            };
    }

    /// <summary>
    /// The best other variables for the whole ones of a solution; null if there are none, or the time ran out.
    /// </summary>
    public Values? Complete(Values whole, Budget budget)
    {
        using var solver = Load("GLOP", whole, out var variables);
        using var parameters = new MPSolverParameters();
        return Run(solver, parameters, budget) == Solver.ResultStatus.OPTIMAL ? Read(variables) : null;
    }

    private static Solver.ResultStatus Run(Solver solver, MPSolverParameters parameters, Budget budget)
    {
        if (budget.MustStop())
            return Solver.ResultStatus.NOT_SOLVED;
        solver.SetTimeLimit((long)Math.Clamp(1000 * budget.SecondsLeft, 1, int.MaxValue));
        var watch = new Timer(
            _ => _ = budget.WasCancelled && solver.InterruptSolve(),
            null,
            PollMilliseconds,
            PollMilliseconds
        );
        var status = solver.Solve(parameters);
        watch.DisposeAsync().AsTask().Wait();
        return status;
    }

    private Values Read(Variable[] variables) =>
        new([.. variables.Select((variable, i) => variable.SolutionValue() * scaling.UnitOf(i))]);

    /// <summary>The known solution's, or else the median cost of a variable.</summary>
    private double TypicalCost()
    {
        if (ceiling is > 0 and < double.PositiveInfinity)
            return ceiling;
        double[] costs =
        [
            .. model.Columns.Select((column, i) => column.Cost * scaling.UnitOf(i)).Where(cost => cost > 0).Order(),
        ];
        return costs.Length > 0 ? costs[costs.Length / 2] : 1;
    }

    private Solver Load(string name, Values? fixedWhole, out Variable[] variables)
    {
        var solver = Solver.CreateSolver(name)
            ?? throw new InvalidOperationException($"OR-Tools has no {name} solver.");
        var objective = solver.Objective();
        variables = new Variable[model.Columns.Count];
        foreach (var (i, column) in model.Columns.Index())
        {
            double unit = scaling.UnitOf(i);
            double? value =
                scaling.IsUnused[i] ? 0
                : column.IsWhole ? fixedWhole?[new(i)]
                : null;
            variables[i] = value is { } given
                ? solver.MakeNumVar(Math.Round(given), Math.Round(given), "")
                : solver.MakeVar(column.Least / unit, column.Most / unit, column.IsWhole, "");
            if (column.Cost != 0 && !scaling.IsUnused[i])
                objective.SetCoefficient(variables[i], Scale * unit * column.Cost);
        }

        foreach (var ((_, terms, sense, given), factor) in model.Rows.Zip(scaling.RowFactors))
        {
            double limit = factor * given;
            double none = double.PositiveInfinity;
            using var row = solver.MakeConstraint(
                sense == Sense.AtMost ? -none : limit,
                sense == Sense.AtLeast ? none : limit
            );
            foreach (var (i, size) in terms.Select(term => (term.Variable.Index, term.Factor)))
            {
                if (!scaling.IsUnused[i])
                    row.SetCoefficient(variables[i], factor * size * scaling.UnitOf(i));
            }
        }

        return solver;
    }
}
