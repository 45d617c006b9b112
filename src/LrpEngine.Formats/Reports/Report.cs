using LrpEngine.Formats.Json;
using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Formats.Reports;

/// <summary>A checked plan with all that is known about it, ready to be written in any form.</summary>
internal sealed record Report(Instance Problem, CheckedPlan Plan)
{
    // Two sums of the same costs may differ by this share, through rounding alone.
    private const double SameCostTolerance = 1e-9;

    /// <summary>Null for a plan that was read from a file.</summary>
    public PlanOrigin? Origin { get; init; }

    public IReadOnlyList<Alternative> Alternatives { get; init; } = [];

    /// <summary>Under a budget in iterations the seconds are NaN, so that a file repeats byte for byte.</summary>
    public IReadOnlyList<Improvement> Progress { get; init; } = [];

    /// <summary>A cost that no plan can beat, if one was asked for.</summary>
    public double? LowerBound { get; init; }

    /// <summary>Set for an exact solve.</summary>
    public Proof? Proof { get; init; }

    /// <summary>Null if legs are drawn straight.</summary>
    public RoadTracks? Tracks { get; init; }

    /// <summary>A sentence on how much rests on estimates, if the problem has those beside a table.</summary>
    public string? Estimates =>
        EstimatedLegs.Describe(Problem, Plan) is [var first, .. var rest]
            ? $"{char.ToUpperInvariant(first)}{rest}."
            : null;

    /// <summary>
    /// How far the plan is above a bound. It is rounded up, so that it stays true. Null without a bound above 0.
    /// </summary>
    public double? PercentAbove(double? bound)
    {
        const double BasisPointsInOne = 1e4;
        if (bound is not > 0)
            return null;
        double basisPoints = BasisPointsInOne * (Plan.Cost.Total / bound.Value - 1);
        return Math.Ceiling(basisPoints) / 100;
    }

    /// <summary>Whether the plan was checked by the rules of a fleet, and so has their figures.</summary>
    public bool HasFleet => Plan.Routes is [FleetRoute, ..];

    public SiteIndex Sites => field ??= new(Problem, Plan);

    /// <summary>Null unless the model chooses depots and the cost is whole.</summary>
    public CostToServe? CostToServe => Plan.CostToServe?.Value;

    public IEnumerable<IPlanRow> ProgressRows => Progress.Select(point => new ProgressRow(point));

    /// <summary>The tables of a plan that only some models have, and its progress.</summary>
    public IEnumerable<PlanTable> Tables =>
        Progress.Count == 0 ? Plan.Tables : [.. Plan.Tables, new("progress", [.. ProgressRows])];

    /// <param name="method">Null for the engine's own search.</param>
    public static Report OfSearch(
        Instance instance,
        CheckedPlan plan,
        SearchResult result,
        SolveSettings settings,
        string? method = null
    )
    {
        // Under --iterations the output must repeat, so it holds no times.
        var progress = result.Progress;
        if (settings.Iterations is not null)
            progress = [.. progress.Select(point => point with { Seconds = double.NaN })];
        return new(instance, plan)
        {
            Origin = new(settings, method, result.Iterations, result.WasCancelled),
            LowerBound = result.VisitCap is null ? result.LowerBound : null,
            Alternatives = result.Alternatives,
            Progress = progress,
        };
    }

    /// <summary>A saved plan's record of its search holds only while the plan still costs what it says.</summary>
    public static Report OfSaved(Instance instance, StatedPlan saved)
    {
        var plan = instance.Check(saved with { Cost = null });
        var report = new Report(instance, plan);
        double cost = plan.Cost.Total;
        bool costsTheSame = saved.Cost is { } stated && Math.Abs(cost - stated) <= SameCostTolerance * cost;
        return costsTheSame ? report with { Alternatives = saved.Alternatives, Progress = saved.Progress } : report;
    }

    private sealed record ProgressRow(Improvement Point) : IPlanRow
    {
        public void Describe(IFieldWriter fields)
        {
            if (double.IsFinite(Point.Seconds))
                fields.Number("seconds", Math.Round(Point.Seconds, digits: 3));
            fields.Number("steps", Point.Iterations);
            fields.Number("cost", Point.Cost);
        }
    }
}
