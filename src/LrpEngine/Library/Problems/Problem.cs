using LrpEngine.Library;

namespace LrpEngine;

/// <summary>
/// A problem of one of the six models: a few settings and a few tables, named as in its files. It cannot be changed, so
/// any number of threads may solve it at once; use <c>with</c> to ask "what if?".
/// </summary>
public abstract record Problem
{
    private protected Problem() { }

    /// <summary>The model's name in files, such as <c>location-routing</c>.</summary>
    public abstract string Model { get; }

    /// <summary>It is carried to saved plans.</summary>
    public string? Name { get; init; }

    /// <summary>What a plan's page calls the currency and the units.</summary>
    public UnitNames? Units { get; init; }

    /// <summary>Where a plan's page gets streets from, if its reader asks for them.</summary>
    public StreetMap? StreetMap { get; init; }

    /// <summary>How legs are measured.</summary>
    public DistanceRule? Distance { get; init; }

    /// <summary>Road distances, in place of those between the sites' positions.</summary>
    public IReadOnlyList<Road> Distances
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<Road>([]);

    /// <summary>The same as a dense matrix. Give this or <see cref="Distances"/>.</summary>
    public DistanceMatrix? Matrix { get; init; }

    /// <summary>Named what-ifs. They change nothing until they are applied or solved.</summary>
    public IReadOnlyList<Scenario> Scenarios
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<Scenario>([]);

    /// <summary>The changes that <see cref="Apply"/> has made.</summary>
    internal Scenario Applied { get; init; } = Scenario.None;

    /// <summary>
    /// The problem with a scenario's changes. Its plans have that as their <see cref="Plan.Scenario"/>.
    /// </summary>
    /// <exception cref="InvalidInputException">The problem has faults, or a change does not fit it.</exception>
    public Problem Apply(Scenario scenario) => Invariant.Run(() => ScenarioMapping.Apply(this, scenario));

    /// <summary>Searches for a cheap plan, on the caller's thread and others that end with the call.</summary>
    /// <param name="options">Without any, it uses all cores for a time that suits the problem's size.</param>
    /// <param name="cancellationToken">
    /// Ends the search early. The result then has the best plan so far, and nothing is thrown.
    /// </param>
    /// <exception cref="InvalidInputException">
    /// The problem has faults, or its model lacks what the options ask for.
    /// </exception>
    /// <exception cref="Operators.OperatorException">An added operator failed.</exception>
    public SolveResult Solve(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        SolveCall.Run(this, options?.Progress, call => call.Search(options ?? new(), cancellationToken));

    /// <summary>
    /// Runs <see cref="Solve"/> on a thread of its own. Cancelling it completes the task with the best plan so far.
    /// </summary>
    /// <inheritdoc cref="Solve"/>
    public Task<SolveResult> SolveAsync(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        SolveCall.OnOwnThread(() => Solve(options, cancellationToken));

    /// <summary>
    /// Measures what each operator is worth, built-in or added: solves the problem for several seeds with all of them,
    /// and then without each in turn.
    /// </summary>
    /// <param name="options">They hold for each of the solves, but for the seed. No bound is sought.</param>
    /// <param name="ablation">The seeds, and the operators to leave out.</param>
    /// <param name="cancellationToken">Ends it early, with the operators so far.</param>
    /// <exception cref="InvalidInputException">The problem has faults, or its search lacks an operator.</exception>
    /// <exception cref="ArgumentException">The options have a target, or a rule on stalling.</exception>
    public Ablation Ablate(
        SolveOptions? options = null,
        AblationOptions? ablation = null,
        CancellationToken cancellationToken = default
    ) => AblationCall.Run(this, options ?? new(), ablation ?? new(), cancellationToken);

    /// <summary>
    /// Prices a plan from nothing, and lists every rule that it breaks. The plan's own scenario is not applied.
    /// </summary>
    /// <exception cref="InvalidInputException">The problem has faults.</exception>
    public PlanCheck Check(Plan plan) =>
        Invariant.Run(() =>
        {
            var found = ProblemMapping.Bind(this).Check(PlanMapping.ToStated(plan));
            var broken = found.BrokenRules.Select(rule => new Diagnostic(DiagnosticCode.BrokenRule, "", default, rule));
            return new PlanCheck { Plan = PlanMapping.FromChecked(found, Applied), BrokenRules = [.. broken] };
        });

    /// <summary>
    /// Solves the problem as it stands, which is the baseline, and then under each of its <see cref="Scenarios"/>.
    /// </summary>
    /// <param name="options">They hold for each of the searches.</param>
    /// <param name="cancellationToken">Ends the search early. The scenarios that are left then have no plan.</param>
    /// <exception cref="InvalidInputException">The problem or one of its scenarios has faults.</exception>
    public PlanComparison SolveScenarios(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        ComparisonMapping.Solve(this, options ?? new(), cancellationToken);

    /// <summary>Runs <see cref="SolveScenarios"/> on a thread of its own.</summary>
    /// <inheritdoc cref="SolveScenarios"/>
    public Task<PlanComparison> SolveScenariosAsync(
        SolveOptions? options = null,
        CancellationToken cancellationToken = default
    ) => SolveCall.OnOwnThread(() => SolveScenarios(options, cancellationToken));

    /// <summary>
    /// Sets some plans against the first. Each is priced under its own <see cref="Plan.Scenario"/>, unless this problem
    /// comes from <see cref="Apply"/>: then that holds for all. No plan is held to the customers' depots.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The problem has faults, or a plan's scenario does not fit it.
    /// </exception>
    public PlanComparison Compare(params IEnumerable<Plan> plans) =>
        Invariant.Run(() => ComparisonMapping.Compare(this, plans));

    /// <summary>The problem's errors, or else its notes and warnings. It does not say whether a plan exists.</summary>
    public IReadOnlyList<Diagnostic> Validate() =>
        Invariant.Run(() =>
        {
            try
            {
                var tables = ProblemMapping.ToTables(this);
                Models.ModelCatalog.Bind(tables);
                return Frozen.List(tables.Diagnostics.Notes);
            }
            catch (InvalidInputException invalid)
            {
                return invalid.Errors;
            }
        });
}
