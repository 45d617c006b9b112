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
internal sealed class MipSolver
{
    // The solvers' tolerances are absolute, so a typical cost is scaled to this.
    private const double ScaledCost = 1e4;

    // Often enough that Ctrl-C seems immediate.
    private const int PollMilliseconds = 20;

    // A tenth of the gap that counts as closed.
    private const double Gap = SearchResult.ProofTolerance / 10;

    private readonly LinearModel model;
    private readonly Scaling scaling;
    private readonly double costFactor;

    /// <param name="ceiling">The cost of a known solution, or infinity.</param>
    public MipSolver(LinearModel model, double ceiling)
    {
        this.model = model;
        scaling = new(model, ceiling);
        double typicalCost = ceiling is > 0 and < double.PositiveInfinity ? ceiling : MedianCost();
        costFactor = ScaledCost / typicalCost;
    }

    /// <param name="start">A solution with all its variables.</param>
    public MipResult Solve(Values? start, Budget budget)
    {
        using var solver = Create("SCIP");
        var variables = Load(solver, fixedWhole: null);
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, Gap);
        solver.SetSolverSpecificParametersAsString(ScipSettings.Text(hasStart: start is not null));
        if (start is not null)
            solver.SetHint(new(variables), [.. variables.Select((_, i) => start[new(i)] / scaling.UnitOf(i))]);
        var status = Run(solver, parameters, budget);
        var result = status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE
            ? new(Read(variables), BoundOf(solver), IsFinished: status == Solver.ResultStatus.OPTIMAL)
            : WithoutSolution(status, budget);
        if (scaling.IsSound)
            return result;
        return result with { Doubt = "the problem's numbers differ too much in size for the solver" };
    }

    /// <summary>
    /// The best other variables for the whole ones of a solution; null if there are none, or the time ran out.
    /// </summary>
    public Values? Complete(Values whole, Budget budget)
    {
        using var solver = Create("GLOP");
        var variables = Load(solver, whole);
        using var parameters = new MPSolverParameters();
        return Run(solver, parameters, budget) == Solver.ResultStatus.OPTIMAL ? Read(variables) : null;
    }

    private static Solver Create(string name) =>
        Solver.CreateSolver(name) ?? throw new InvalidOperationException($"OR-Tools has no {name} solver.");

    private static Solver.ResultStatus Run(Solver solver, MPSolverParameters parameters, Budget budget)
    {
        if (budget.MustStop())
            return Solver.ResultStatus.NOT_SOLVED;
        solver.SetTimeLimit((long)Math.Clamp(1000 * budget.SecondsLeft, 1, int.MaxValue));
        var poll = new Timer(_ => InterruptIfCancelled(solver, budget), null, PollMilliseconds, PollMilliseconds);
        var status = solver.Solve(parameters);

        // Waits for a running callback, which must not outlive the solver.
        poll.DisposeAsync().AsTask().Wait();
        return status;
    }

    private static void InterruptIfCancelled(Solver solver, Budget budget)
    {
        if (budget.WasCancelled)
            solver.InterruptSolve();
    }

    private static MipResult WithoutSolution(Solver.ResultStatus status, Budget budget)
    {
        if (status == Solver.ResultStatus.INFEASIBLE)
            return new(Best: null, Bound: double.PositiveInfinity, IsFinished: true);

        // OR-Tools calls it abnormal if SCIP is stopped before its first solution.
        if (status == Solver.ResultStatus.NOT_SOLVED || budget.MustStop())
            return new(Best: null, Bound: 0, IsFinished: false);
        return new(Best: null, Bound: 0, IsFinished: true, Doubt: "the solver failed on the model");
    }

    private double BoundOf(Solver solver) => Math.Max(0, solver.Objective().BestBound() / costFactor);

    private Values Read(Variable[] variables) =>
        new([.. variables.Select((variable, i) => variable.SolutionValue() * scaling.UnitOf(i))]);

    /// <summary>Of the variables that cost anything, in the solver's units.</summary>
    private double MedianCost()
    {
        var costs = model.Columns.Select((column, i) => column.Cost * scaling.UnitOf(i));
        double[] sorted = [.. costs.Where(cost => cost > 0).Order()];
        return sorted.Length > 0 ? sorted[sorted.Length / 2] : 1;
    }

    /// <summary>Gives the scaled model to a solver, and returns its variable for each column.</summary>
    private Variable[] Load(Solver solver, Values? fixedWhole)
    {
        var objective = solver.Objective();
        var variables = new Variable[model.Columns.Count];
        foreach (var (i, column) in model.Columns.Index())
        {
            variables[i] = LoadVariable(solver, i, fixedWhole);
            if (column.Cost != 0 && !scaling.IsUnused[i])
                objective.SetCoefficient(variables[i], costFactor * scaling.UnitOf(i) * column.Cost);
        }
        foreach (var (constraint, factor) in model.Rows.Zip(scaling.RowFactors))
            LoadConstraint(solver, variables, constraint, factor);
        return variables;
    }

    private Variable LoadVariable(Solver solver, int index, Values? fixedWhole)
    {
        var column = model.Columns[index];
        if (scaling.IsUnused[index])
            return solver.MakeNumVar(0, 0, "");
        if (column.IsWhole && fixedWhole is not null)
        {
            double value = Math.Round(fixedWhole[new(index)]);
            return solver.MakeNumVar(value, value, "");
        }
        double unit = scaling.UnitOf(index);
        return solver.MakeVar(column.Least / unit, column.Most / unit, column.IsWhole, "");
    }

    private void LoadConstraint(Solver solver, Variable[] variables, Constraint constraint, double factor)
    {
        double limit = factor * constraint.Limit;
        double least = constraint.Sense == Sense.AtMost ? double.NegativeInfinity : limit;
        double most = constraint.Sense == Sense.AtLeast ? double.PositiveInfinity : limit;
        using var row = solver.MakeConstraint(least, most);
        foreach (var term in constraint.Terms)
        {
            int column = term.Variable.Index;
            if (!scaling.IsUnused[column])
                row.SetCoefficient(variables[column], factor * term.Factor * scaling.UnitOf(column));
        }
    }
}
