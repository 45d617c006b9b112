using LrpEngine.Search;

namespace LrpEngine.Modelling.Bounds;

/// <summary>
/// A cost that no plan can beat: which problems get one, and how it shares a solve's time. <see cref="PriceAscent"/>
/// works it out.
/// </summary>
internal static class LowerBound
{
    // A round looks at every pair of customers, for every depot.
    private const int MostCustomers = 1000;
    private const int MostDepots = 200;

    // The part of a solve's time that its bound may take.
    private const double TimeShare = 0.4;

    // A small problem's default time would leave too few rounds.
    private const double LeastDefaultSeconds = 5;

    // Rounding may lift a bound above a plan by this part of its cost.
    private const double Tolerance = 1e-9;

    public static bool Takes(Instance instance) =>
        instance.Definition is IBoundedModel model && model.UnboundedRule(instance) is null && !IsTooLarge(instance);

    /// <summary>Why the problem of a file gets no bound, or null if it gets one.</summary>
    public static InvalidInputException? Refusal(Instance instance, string file, IEnumerable<ModelDefinition> models)
    {
        if (instance.Definition is not IBoundedModel own)
        {
            var bounded = models.Where(model => model is IBoundedModel).Select(model => model.Name);
            return new(
                file,
                $"this is a {instance.Model} problem, and only {string.Join(" and ", bounded)} have a lower bound",
                DiagnosticCode.Unsupported
            );
        }
        if (own.UnboundedRule(instance) is { } rule)
            return new(file, $"there is no lower bound for a problem with {rule}", DiagnosticCode.Unsupported);
        if (IsTooLarge(instance))
        {
            return new(
                file,
                "the problem is too large for a lower bound, "
                    + $"which takes up to {MostCustomers:N0} customers and {MostDepots:N0} depots",
                DiagnosticCode.TooLarge
            );
        }
        return null;
    }

    /// <summary>For a search and its bound together. The search loses none of its own default.</summary>
    public static double DefaultSeconds(Instance instance) =>
        Math.Max(LeastDefaultSeconds, instance.DefaultSeconds / (1 - TimeShare));

    /// <summary>The settings of the search that comes first.</summary>
    public static SolveSettings LeavingTime(SolveSettings settings) =>
        settings with
        {
            Seconds = (1 - TimeShare) * settings.Seconds,
        };

    /// <param name="instance">One that it <see cref="Takes"/>.</param>
    /// <param name="plan">A feasible plan. It only guides the steps.</param>
    /// <param name="seconds">Without a limit, the bound repeats on any number of threads.</param>
    public static double Of(
        Instance instance,
        CheckedPlan plan,
        double? seconds,
        int threads,
        CancellationToken cancellation = default
    )
    {
        if (!Takes(instance))
            throw new ArgumentException("The problem gets no lower bound.", nameof(instance));
        using var workers = new WorkerPool(threads);
        var clock = new BoundClock(seconds ?? double.PositiveInfinity, cancellation);
        var relaxation = ((IBoundedModel)instance.Definition).Relax(instance, clock.MustStopRounds);
        double bound = new PriceAscent(relaxation, plan, clock, workers).Run();

        double cost = plan.Cost.Total;
        if (bound <= cost * (1 + Tolerance))
            return Math.Clamp(bound, 0, cost);
        throw new InvalidOperationException($"The lower bound of {bound} is above a plan that costs {cost}.");
    }

    private static bool IsTooLarge(Instance instance) =>
        instance.CustomerCount > MostCustomers || instance.DepotCount > MostDepots;
}
