using System.Diagnostics.Metrics;

namespace LrpEngine.Search;

/// <summary>
/// The engine's counters for <c>dotnet-counters</c> and OpenTelemetry. They are told of whole work units, never of
/// single steps.
/// </summary>
internal static class SearchMetrics
{
    public const string MeterName = "LrpEngine";

    private static readonly Meter Meter = new(MeterName);
    private static readonly Counter<long> Solves = Meter.CreateCounter<long>("lrp.solves", "{solve}", "Solves started");
    private static readonly Counter<long> Units = Meter.CreateCounter<long>(
        "lrp.work_units",
        "{unit}",
        "Work units run"
    );
    private static readonly Counter<long> Steps = Meter.CreateCounter<long>(
        "lrp.steps",
        "{step}",
        "Steps that chains have taken"
    );
    private static readonly Counter<long> Improvements = Meter.CreateCounter<long>(
        "lrp.improvements",
        "{plan}",
        "New best plans"
    );
    private static readonly Gauge<double> BestCost = Meter.CreateGauge<double>(
        "lrp.best_cost",
        description: "The cost of the latest new best plan"
    );

    public static void SolveStarted() => Solves.Add(1);

    public static void UnitEnded(long steps)
    {
        Units.Add(1);
        Steps.Add(steps);
    }

    public static void Improved(double cost)
    {
        Improvements.Add(1);
        BestCost.Record(cost);
    }
}
