using LrpEngine.Search;

namespace LrpEngine.Modelling;

/// <summary>What a problem of any model offers.</summary>
internal abstract record Instance
{
    // The default time grows as a power of the customers, as does the time after which a search gains little.
    private const double ReferenceCustomers = 20;
    private const double SecondsAtReference = 0.2;
    private const double SecondsExponent = 1.4;

    // It stays within what a user waits for, unless the problem is so large that each customer would hardly be tried.
    private const double LeastSeconds = 0.5;
    private const double UsualMostSeconds = 60;
    private const double LeastSecondsPerCustomer = 3e-4;

    public abstract ModelDefinition Definition { get; }

    public string Model => Definition.Name;

    public string? Name { get; init; }

    /// <summary>The what-if options that it was changed by, and their name. Its plans record them.</summary>
    public Scenario Scenario { get; init; } = Scenario.None;

    public Presentation Presentation { get; init; } = new();

    public Distances Distances { get; init; } = new();

    /// <summary>Whether the problem states a clock time, so that its times count in hours.</summary>
    public bool HasClockTimes { get; init; }

    /// <summary>The user's own data, which is carried to the output.</summary>
    public IReadOnlyList<ExtraTable> Extras { get; init; } = [];

    public abstract int CustomerCount { get; }

    /// <summary>How many deliveries the search must place: one for each customer, unless there are days.</summary>
    public virtual int OrderCount => CustomerCount;

    public abstract int DepotCount { get; }

    /// <summary>About how many stops and figures a plan has. The time to check and write it grows with them.</summary>
    public virtual int PlanSize => CustomerCount;

    /// <summary>The fields of a plan and of its routes that only this model reads.</summary>
    public virtual IReadOnlyList<string> PlanFields => [];

    /// <summary>About where more time stops paying.</summary>
    public virtual double DefaultSeconds => SecondsFor(CustomerCount);

    /// <summary>How many steps of location-routing take as long as one of its own, roughly.</summary>
    public virtual double StepWeight => 1;

    /// <summary>What the profile calls the operators that only this model has, and their other work.</summary>
    public virtual IReadOnlyList<string> OwnActivities => [];

    /// <summary>
    /// Whether the client of a cluster prices the routes that a worker returns. If not, it takes the worker's cost, and
    /// the checker must confirm it.
    /// </summary>
    public virtual bool RepricesRemoteRoutes => false;

    /// <summary>All sites, table by table.</summary>
    public abstract IEnumerable<MapSite> MapSites();

    /// <summary>
    /// A cancelled solve returns the best plan so far. None returns a plan that is dearer than a feasible start.
    /// </summary>
    public SearchResult Solve(SolveSettings settings, CancellationToken cancellation = default)
    {
        if (FeasibleStart(settings) is not { } start)
            return Search(settings, cancellation);
        settings.Found?.Invoke(start.Cost.Total, () => start);
        if (start.Cost.Total <= settings.TargetCost)
            return new(SolveStatus.Feasible) { Plan = start, StopReason = StopReason.TargetCost };
        var result = SearchToBeat(start, settings, cancellation);
        return result.Plan?.Cost.Total < start.Cost.Total ? result : KeepingStart(result, start);
    }

    /// <summary>Prices a plan from nothing, and lists every rule that it breaks.</summary>
    public abstract CheckedPlan Check(StatedPlan plan);

    /// <summary>
    /// What a worker of a cluster needs to run this problem's work units, numbered as its client numbers it. The
    /// model's own comes first. One for a problem that the search derives is made only if a unit asks for it.
    /// </summary>
    public abstract IReadOnlyList<Lazy<IUnitServer>> UnitServers(int threads);

    protected abstract SearchResult Search(SolveSettings settings, CancellationToken cancellation);

    /// <summary>0.5 s at least, 5 s for 200 customers, a minute from 1,200, and five minutes for a million.</summary>
    protected static double SecondsFor(double customers)
    {
        double fitted = SecondsAtReference * Math.Pow(customers / ReferenceCustomers, SecondsExponent);
        return Math.Max(Math.Clamp(fitted, LeastSeconds, UsualMostSeconds), LeastSecondsPerCustomer * customers);
    }

    private static SearchResult KeepingStart(SearchResult result, CheckedPlan start)
    {
        double cost = start.Cost.Total;
        var others = result.Alternatives.Where(other => !other.Sites.SequenceEqual(start.Sites));
        return result with
        {
            Status = SolveStatus.Feasible,
            Plan = start,
            Reasons = [],
            Alternatives = [.. others.Select(other => other with { ExtraCost = other.Cost - cost })],
            Progress = [new(0, 0, cost)],
        };
    }

    private CheckedPlan? FeasibleStart(SolveSettings settings)
    {
        if (settings.Start is null)
            return null;

        // The problem may have changed, so the cost that the plan states is no fault.
        var start = Check(settings.Start with { Cost = null });
        return start.BrokenRules.Count == 0 ? start : null;
    }

    private SearchResult SearchToBeat(CheckedPlan start, SolveSettings settings, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
            return new(SolveStatus.Feasible) { StopReason = StopReason.Cancelled };
        if (settings.Seconds <= 0)
            return new(SolveStatus.Feasible) { StopReason = StopReason.TimeLimit };
        return Search(settings with { CostToBeat = start.Cost.Total }, cancellation);
    }
}
