using LrpEngine.Exact.Formulations;
using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Modelling.Bounds;
using LrpEngine.Search;

namespace LrpEngine.Exact;

/// <summary>An exact solve: a short search for a start, and then the mixed-integer model.</summary>
/// <param name="file">For errors.</param>
/// <param name="visits">The least cap on a vehicle's visits to one site, where the model has one.</param>
internal sealed class ExactSearch(Instance instance, string file, int? visits)
{
    public const double DefaultSeconds = 60;
    public const int MostVisits = 20;

    // SCIP looks at the clock too seldom in a larger model, and would hardly raise its bound.
    private const long MostEntries = 1_500_000;

    // A file can go to a stronger solver.
    private const long MostExportedEntries = 20_000_000;

    // The most of the time that the search for a start may take. The Lagrangian bound gets as much of what is left.
    private const double StartShare = 0.15;
    private const long StartStepsPerCustomer = 5_000;

    // Above this, SCIP may not finish, and the Lagrangian bound is far above its own.
    private const int FewCustomers = 12;

    // Set aside for ending SCIP, and for the exact quantities of its plan.
    private const double EndSeconds = 0.05;
    private const double EndSecondsPerVariable = 2e-5;

    // A timer counts milliseconds in an int.
    private const int LongestTimerSeconds = int.MaxValue / 1000;

    // A plan that saves a smaller part than this is the start again, summed in another order.
    private const double LeastSaving = 1e-12;

    private readonly ExactModel exactModel = ExactModel.Of(instance, file);

    /// <exception cref="InvalidInputException">The problem is too large.</exception>
    public SearchResult Solve(SolveSettings settings, CancellationToken cancellation)
    {
        var budget = new Budget(settings.Seconds ?? DefaultSeconds, cancellation);
        var start = Start(settings with { Seconds = StartShare * budget.SecondsLeft }, MostEntries, cancellation);
        if (start.Status == SolveStatus.Infeasible)
            return start;

        var result = Improve(start, settings.Threads, budget, cancellation);
        if (result.Plan is { } plan && plan != start.Plan)
            settings.Found?.Invoke(plan.Cost.Total, () => plan);
        if (result.StopReason == StopReason.TimeLimit && budget.WasCancelled)
            return result with { StopReason = StopReason.Cancelled };
        return result;
    }

    /// <summary>
    /// The model that a solve would use; null, with the reasons, if a quick proof shows that the problem is infeasible.
    /// </summary>
    /// <exception cref="InvalidInputException">The problem is too large.</exception>
    public (Formulation? Model, SearchResult Start) ForExport(CancellationToken cancellation)
    {
        // Only a cap on visits depends on a good start.
        var settings = new SolveSettings { Iterations = exactModel.CapsVisits ? null : 0 };
        var start = Start(settings, MostExportedEntries, cancellation);
        if (start.Status == SolveStatus.Infeasible)
            return (null, start);
        return (Formulate(start, MostExportedEntries, cancellation), start);
    }

    public void Write(Stream stream, Formulation formulation, ModelFormat format)
    {
        string scope = formulation.VisitCap is { } cap ? $", among plans {Proof.CapText(cap)}" : "";
        ModelFile.Write(stream, formulation.Model, format, $"A {instance.Model} problem{scope}.");
    }

    private SearchResult Start(SolveSettings settings, long mostEntries, CancellationToken cancellation)
    {
        // Every model has an entry for each pair of customers, or fewer customers than that allows.
        if (Math.Pow(instance.CustomerCount, 2) > mostEntries)
            throw TooLarge($"it has {instance.CustomerCount:N0} customers");
        if (instance.CustomerCount > exactModel.MostCustomers)
            throw TooLarge($"it has more than {exactModel.MostCustomers} customers");
        long steps = settings.Iterations ?? StartStepsPerCustomer * instance.CustomerCount;
        return instance.Solve(settings with { Iterations = steps }, cancellation) with { Alternatives = [] };
    }

    /// <summary>Looks for a better plan than the start, which need not have one, and for a bound.</summary>
    public SearchResult Improve(SearchResult start, int threads, Budget budget, CancellationToken cancellation)
    {
        var result = start with { StopReason = StopReason.TimeLimit, LowerBound = 0 };
        double lagrangian = 0;
        try
        {
            using var timed = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            timed.CancelAfter(TimeSpan.FromSeconds(Math.Min(budget.SecondsLeft, LongestTimerSeconds)));
            var formulation = Formulate(start, MostEntries, timed.Token);
            if (start.Plan is not null && instance.CustomerCount > FewCustomers && LowerBound.Takes(instance))
                lagrangian = LowerBound.Of(
                    instance,
                    start.Plan,
                    StartShare * budget.SecondsLeft,
                    threads,
                    cancellation
                );
            result = BranchAndBound(start, formulation, budget, cancellation);
        }
        catch (OperationCanceledException)
        {
            // The start is all that there is.
        }

        bool raisesBound = result.Status == SolveStatus.Feasible && lagrangian > result.LowerBound;
        return raisesBound ? result.WithBound(lagrangian) : result;
    }

    private Formulation Formulate(SearchResult start, long mostEntries, CancellationToken stop)
    {
        try
        {
            return exactModel.Formulate(instance, new(mostEntries, stop), start.Plan?.Source, visits);
        }
        catch (ModelTooLargeException refusal)
        {
            throw TooLarge(refusal.Message);
        }
    }

    private InvalidInputException TooLarge(string cause) =>
        new(file, $"the problem is too large for an exact model: {cause}", DiagnosticCode.TooLarge);

    private SearchResult BranchAndBound(
        SearchResult start,
        Formulation formulation,
        Budget budget,
        CancellationToken cancellation
    )
    {
        int variables = formulation.Model.Columns.Count;
        var solver = new MipSolver(formulation.Model, start.Plan?.Cost.Total ?? double.PositiveInfinity);
        var branching = new Budget(budget.SecondsLeft - EndSeconds - EndSecondsPerVariable * variables, cancellation);
        Values? hint = null;
        if (start.Plan is not null)
        {
            var wholeVariables = new Values(new double[variables]);
            formulation.Encode(start.Plan, wholeVariables);
            hint = solver.Complete(wholeVariables, branching);
        }
        var found = solver.Solve(hint, branching);

        var plan = start.Plan;
        if (found.Best is { } best)
        {
            // Exact quantities come quickly, and are worth finding after an interruption too.
            var values = solver.Complete(best, new(budget.SecondsLeft)) ?? best;
            var decoded = instance.Check(formulation.Decode(values));
            bool savesNothing = decoded.Cost.Total >= plan?.Cost.Total * (1 - LeastSaving);
            if (decoded.BrokenRules.Count == 0 && !savesNothing)
                plan = decoded;
        }
        var result = plan is null ? start : start with { Status = SolveStatus.Feasible, Plan = plan, Reasons = [] };
        return ExactVerdict.On(result, found, formulation.VisitCap);
    }
}
