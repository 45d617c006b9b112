using LrpEngine.Search;

namespace LrpEngine.Modelling;

/// <summary>What a problem of any model offers.</summary>
internal abstract record Instance
{
    public abstract ModelDefinition Definition { get; }

    public string Model => Definition.Name;

    public string? Name { get; init; }

    public Distances Distances { get; init; } = new();

    /// <summary>The user's own data, which is carried to the output.</summary>
    public IReadOnlyList<ExtraTable> Extras { get; init; } = [];

    public abstract int CustomerCount { get; }

    public abstract int DepotCount { get; }

    /// <summary>About how many stops and figures a plan has. The time to check and write it grows with them.</summary>
    public virtual int PlanSize => CustomerCount;

    /// <summary>The fields of a plan and of its routes that only this model reads.</summary>
    public virtual IReadOnlyList<string> PlanFields => [];

    /// <summary>About where more time stops paying.</summary>
    public virtual double DefaultSeconds => SecondsFor(CustomerCount);

    /// <summary>How many steps of location-routing take as long as one of its own, roughly.</summary>
    public virtual double StepWeight => 1;

    public virtual bool TakesOperators => false;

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
        if (settings.Start is null || Check(settings.Start with { Cost = null }) is not { BrokenRules.Count: 0 } start)
            return Search(settings, cancellation);
        settings.Found?.Invoke(start.Cost.Total, () => start);
        if (start.Cost.Total <= settings.TargetCost)
            return new(SolveStatus.Feasible) { Plan = start, StopReason = StopReason.TargetCost };
        var result =
            settings.Seconds <= 0 || cancellation.IsCancellationRequested
                ? new(SolveStatus.Feasible)
                {
                    StopReason = cancellation.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit,
                }
                : Search(settings with { CostToBeat = start.Cost.Total }, cancellation);
        return result.Plan?.Cost.Total < start.Cost.Total
            ? result
            : result with
            {
                Status = SolveStatus.Feasible,
                Plan = start,
                Reasons = [],
                Alternatives =
                [
                    .. result
                        .Alternatives.Where(other => !other.Sites.SequenceEqual(start.Sites))
                        .Select(other => other with { ExtraCost = other.Cost - start.Cost.Total }),
                ],
                Progress = [new(0, 0, start.Cost.Total)],
            };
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
    protected static double SecondsFor(double customers) =>
        Math.Max(Math.Clamp(0.2 * Math.Pow(customers / 20, 1.4), 0.5, 60), 3e-4 * customers);
}
