using Google.OrTools.LinearSolver;
using LrpEngine.Search;

namespace LrpEngine.Baselines.Guerrero;

internal readonly record struct Term(Variable Variable, double Factor = 1);

/// <summary>A mixed-integer model to minimise with SCIP.</summary>
internal sealed class ScipModel : IDisposable
{
    // Often enough that Ctrl-C seems immediate.
    private const int PollMilliseconds = 50;

    private readonly Solver solver = Solver.CreateSolver("SCIP")
        ?? throw new InvalidOperationException("OR-Tools has no SCIP solver.");

    /// <summary>Whether a binary variable is 1 in the solution, which the solver gives only roughly.</summary>
    public static bool IsSet(Variable binary) => binary.SolutionValue() > 0.5;

    public Variable Binary(double cost, bool isForced = false) =>
        Priced(solver.MakeIntVar(isForced ? 1 : 0, 1, ""), cost);

    public Variable Whole(double most, double cost) => Priced(solver.MakeIntVar(0, most, ""), cost);

    public Variable Real(double most, double cost) => Priced(solver.MakeNumVar(0, most, ""), cost);

    public void Between(double least, double most, IEnumerable<Term> terms)
    {
        var row = solver.MakeConstraint(least, most);
        foreach (var (variable, factor) in terms)
            row.SetCoefficient(variable, factor);
    }

    public void AtMost(double most, IEnumerable<Term> terms) => Between(double.NegativeInfinity, most, terms);

    public void AtLeast(double least, IEnumerable<Term> terms) => Between(least, double.PositiveInfinity, terms);

    public void Equal(double value, IEnumerable<Term> terms) => Between(value, value, terms);

    /// <summary>Whether it found a solution in the time.</summary>
    public bool Solve(double seconds, Budget budget)
    {
        double milliseconds = 1000 * Math.Min(seconds, budget.SecondsLeft);
        solver.SetTimeLimit((long)Math.Clamp(milliseconds, 1, int.MaxValue));
        solver.SetSolverSpecificParametersAsString("misc/catchctrlc = FALSE");
        var poll = new Timer(_ => InterruptIfCancelled(budget), null, PollMilliseconds, PollMilliseconds);
        var status = solver.Solve();

        // Waits for a running callback, which must not outlive the solver.
        poll.DisposeAsync().AsTask().Wait();
        return status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
    }

    public void Dispose() => solver.Dispose();

    private void InterruptIfCancelled(Budget budget)
    {
        if (budget.WasCancelled)
            solver.InterruptSolve();
    }

    private Variable Priced(Variable variable, double cost)
    {
        solver.Objective().SetCoefficient(variable, cost);
        return variable;
    }
}
