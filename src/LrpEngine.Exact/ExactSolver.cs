using LrpEngine.Library;

namespace LrpEngine.Exact;

/// <summary>Proves plans of small problems optimal, with mixed-integer models.</summary>
public static class ExactSolver
{
    /// <summary>Returns the best plan found, with a lower bound. The status is optimal only if the two meet.</summary>
    /// <param name="cancellationToken">
    /// Ends it early. The result then has the best plan and bound so far, and nothing is thrown.
    /// </param>
    /// <exception cref="InvalidInputException">
    /// The problem has faults, or is too large (<see cref="DiagnosticCode.TooLarge"/>).
    /// </exception>
    public static SolveResult Solve(
        Problem problem,
        ExactOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new();
        var start = new SolveOptions
        {
            TimeLimit = options.TimeLimit,
            Start = options.Start,
            Threads = options.Threads,
            Seed = options.Seed,
        };
        return SolveCall.Run(problem, options.Progress, call =>
            new ExactSearch(call.Instance, "", options.VisitCap).Solve(call.Settings(start), cancellationToken)
        );
    }

    /// <summary>Runs <see cref="Solve"/> on a thread of its own.</summary>
    /// <inheritdoc cref="Solve"/>
    public static Task<SolveResult> SolveAsync(
        Problem problem,
        ExactOptions? options = null,
        CancellationToken cancellationToken = default
    ) => SolveCall.OnOwnThread(() => Solve(problem, options, cancellationToken));

    /// <summary>Writes the problem's model for another solver. Its objective is a plan's cost.</summary>
    /// <param name="options">Only <see cref="ExactOptions.VisitCap"/> is read.</param>
    /// <exception cref="InvalidInputException">
    /// The problem has faults, is too large, or is infeasible by a quick proof.
    /// </exception>
    /// <exception cref="OperationCanceledException">It was cancelled before anything was written.</exception>
    public static void Export(
        Problem problem,
        Stream destination,
        ModelFormat format,
        ExactOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(destination);
        Argument.Require(format, Enum.IsDefined(format), "one of its named values", nameof(format));
        Invariant.Run(() =>
        {
            var search = new ExactSearch(ProblemMapping.Bind(problem), "", options?.VisitCap);
            var (model, start) = search.ForExport(cancellationToken);
            if (model is null)
                throw new InvalidInputException("", start.Reasons[0].Text, DiagnosticCode.Infeasible);
            search.Write(destination, model, format);
        });
    }
}
