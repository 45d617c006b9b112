using LrpEngine.Exact.Formulations;
using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Modelling.Bounds;
using LrpEngine.Search;

namespace LrpEngine.Exact;

/// <summary>
/// An exact solve: a short search for a start, the mixed-integer model, and what may be claimed after it.
/// </summary>
/// <param name="file">For errors.</param>
/// <param name="visits">The least cap on a supply chain's visits.</param>
internal sealed class ExactSearch(Instance problem, string file, int? visits)
{
    public const double DefaultSeconds = 60;
    public const int MostVisits = 20;

    // SCIP looks at the clock too seldom in a larger model, and would hardly raise its bound. A file can go to a
    // stronger solver.
    private const long MostEntries = 1_500_000;
    private const long MostExportedEntries = 20_000_000;

    // The search for a start takes this part of the time at most, and these steps for each customer.
    private const double StartShare = 0.15;
    private const long StartSteps = 5_000;

    // Above this, SCIP may not finish, and the bound of --bound is far above its own. That gets the same part of the
    // time.
    private const int FewCustomers = 12;

    // Set aside for ending SCIP, and for the exact quantities of its plan.
    private const double EndSeconds = 0.05;
    private const double EndSecondsPerVariable = 2e-5;

    /// <exception cref="InvalidInputException">The problem is too large.</exception>
    public SearchResult Solve(SolveSettings options, CancellationToken cancellation)
    {
        var budget = new Budget(options.Seconds ?? DefaultSeconds, cancellation);
        var start = Start(options with { Seconds = StartShare * budget.SecondsLeft }, MostEntries, cancellation);
        if (start.Status == SolveStatus.Infeasible)
            return start;
        var result = start with { StopReason = StopReason.TimeLimit, LowerBound = 0 };
        double relaxed = 0.0;
        try
        {
            using var timed = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            timed.CancelAfter(TimeSpan.FromSeconds(Math.Min(budget.SecondsLeft, int.MaxValue / 1000)));
            var formulation = Formulate(start, MostEntries, timed.Token);
            if (
                start.Plan is not null
                && problem.CustomerCount > FewCustomers
                && LowerBound.Refusal(problem, file) is null
            )
                relaxed = LowerBound.Of(
                    problem,
                    start.Plan,
                    StartShare * budget.SecondsLeft,
                    options.Threads,
                    cancellation
                );
            result = Improve(start, formulation, budget, cancellation);
        }
        catch (OperationCanceledException)
        {
            // The start is all that there is.
        }

        if (result.Status == SolveStatus.Feasible && relaxed > result.LowerBound)
            result = result.WithBound(relaxed);
        if (result.Plan is { } plan && plan != start.Plan)
            options.Found?.Invoke(plan.Cost.Total, () => plan);
        return result.StopReason == StopReason.TimeLimit && budget.WasCancelled
            ? result with
            {
                StopReason = StopReason.Cancelled,
            }
            : result;
    }

    /// <summary>
    /// The model that a solve would use; null, with the reasons, if a quick proof shows that the problem is infeasible.
    /// </summary>
    /// <exception cref="InvalidInputException">The problem is too large.</exception>
    public (Formulation? Model, SearchResult Start) ForExport(CancellationToken cancellation)
    {
        // Only a supply chain's model depends on a good start.
        var start = Start(
            new() { Iterations = problem is Models.SupplyChain.SupplyChainInstance ? null : 0 },
            MostExportedEntries,
            cancellation
        );
        return (
            start.Status == SolveStatus.Infeasible ? null : Formulate(start, MostExportedEntries, cancellation),
            start
        );
    }

    public void Write(Stream stream, Formulation formulation, ModelFormat format) =>
        ModelFile.Write(
            stream,
            formulation.Model,
            format,
            $"A {problem.Model} problem{(formulation.VisitCap is { } cap ? $", among plans {Proof.CapText(cap)}" : "")}."
        );

    private SearchResult Start(SolveSettings options, long mostEntries, CancellationToken cancellation)
    {
        // Every model has an entry for each pair of customers, or fewer customers than that allows.
        if (Math.Pow(problem.CustomerCount, 2) > mostEntries)
            throw TooLarge($"it has {problem.CustomerCount:N0} customers");
        long steps = options.Iterations ?? StartSteps * problem.CustomerCount;
        return problem.Solve(options with { Iterations = steps }, cancellation) with { Alternatives = [] };
    }

    private Formulation Formulate(SearchResult start, long mostEntries, CancellationToken stop)
    {
        try
        {
            return Formulation.Of(problem, new(mostEntries, stop), start.Plan?.Source, visits);
        }
        catch (ModelTooLargeException refusal)
        {
            throw TooLarge(refusal.Message);
        }
    }

    private InvalidInputException TooLarge(string cause) =>
        new(file, $"the problem is too large for an exact model: {cause}", DiagnosticCode.TooLarge);

    private SearchResult Improve(
        SearchResult start,
        Formulation formulation,
        Budget budget,
        CancellationToken cancellation
    )
    {
        var model = formulation.Model;
        var plan = start.Plan;
        var solver = new MipSolver(model, plan?.Cost.Total ?? double.PositiveInfinity);
        var branching = new Budget(
            budget.SecondsLeft - EndSeconds - EndSecondsPerVariable * model.Columns.Count,
            cancellation
        );
        var hint = plan is null ? null : new Values(new double[model.Columns.Count]);
        if (plan is not null && hint is not null)
            formulation.Encode(plan, hint);
        var found = solver.Solve(hint is null ? null : solver.Complete(hint, branching), branching);

        // This is quick, and worth doing after an interruption too.
        if (
            found.Best is { } best
            && problem.Check(formulation.Decode(solver.Complete(best, new(budget.SecondsLeft)) ?? best)) is var exact
            && exact is { BrokenRules.Count: 0 }
            && !(exact.Cost.Total >= plan?.Cost.Total * (1 - 1e-12))
        )
            plan = exact;
        return Judge(
            plan is null ? start : start with { Status = SolveStatus.Feasible, Plan = plan, Reasons = [] },
            found,
            formulation.VisitCap
        );
    }

    /// <summary>Claims no more than the checker's plan and the solver's bound show together.</summary>
    private static SearchResult Judge(SearchResult result, MipResult found, int? cap)
    {
        result = result with { StopReason = found.IsFinished ? StopReason.Exhausted : StopReason.TimeLimit };
        bool isAbovePlan = found.Bound > result.Plan?.Cost.Total * (1 + SearchResult.ProofTolerance) + 1e-12;
        if ((found.Doubt ?? (isAbovePlan ? "the solver's bound is above a checked plan" : null)) is { } doubt)
            return result with { Caveats = [$"there is no proof and no bound, as {doubt}"] };
        if (double.IsInfinity(found.Bound))
        {
            return cap is { } most
                ? result with
                {
                    VisitCap = cap,
                    Reasons = [$"there is no plan {Proof.CapText(most)}", .. result.Reasons],
                }
                : result with
                {
                    Status = SolveStatus.Infeasible,
                    StopReason = StopReason.Proof,
                    Reasons = ["its mixed-integer model has no solution"],
                };
        }

        result = result.WithBound(found.Bound) with
        {
            VisitCap = cap,
            Caveats = cap is { } limit ? [$"the bound holds only among plans {Proof.CapText(limit)}"] : [],
        };
        return result.Status == SolveStatus.Optimal ? result with { StopReason = StopReason.Proof }
            : found.IsFinished
                ? result with
                {
                    Caveats =
                    [
                        .. result.Caveats,
                        "the solver's best solution does not pass the checker at its cost, so there is no proof",
                    ],
                }
            : result;
    }
}
