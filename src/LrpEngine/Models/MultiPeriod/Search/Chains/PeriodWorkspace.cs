using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>One thread's memory for running work units of several periods.</summary>
internal abstract class PeriodWorkspace(SearchSettings? settings, Horizon horizon)
    : MoveWorkspace(
        settings,
        ActivityNames,
        horizon.Scales.Step,
        horizon.Network.Neighbours,
        horizon.Network.Customers
    ),
        IUnitWorkspace<PeriodUnit, Tour[]>
{
    // The activities, in the order of their names: the operators, and then what follows a move.
    public const int Customers = 0;
    public const int Routes = 1;
    public const int Depots = 2;
    public const int Visits = 3;
    public const int Joins = 4;
    public const int Windows = 5;
    public const int Levelling = 6;

    // In units of Circulation.Work. Over hundreds of periods, the flows would otherwise take far longer than the
    // chains.
    private const double LeastFlowWork = 1e6;
    private const double FlowWorkPerStep = 200;

    /// <summary>What the profile calls the operators, and what follows each.</summary>
    public static readonly string[] ActivityNames =
    [
        "reschedule neighbours",
        "reschedule routes",
        "change depots",
        "reroute visits",
        "2-opt and 2-opt*",
        "reschedule a window",
        "level loads",
        "commit or undo",
    ];

    /// <summary>Whether the loaded unit has only a part of some depot's tours.</summary>
    protected bool SharesDepot { get; set; }

    public static PeriodWorkspace New(RouteEngine engine, Horizon horizon, SearchSettings? settings) =>
        engine.WithMetric(new Maker(engine, horizon, settings));

    public static UnitRunner<PeriodUnit, Tour[]> NewRunner(
        RouteEngine engine,
        Horizon horizon,
        int workers,
        SearchSettings? settings
    ) => new(workers, () => New(engine, horizon, settings), new PeriodCodec(engine, horizon));

    public abstract void Load(PeriodUnit unit, Budget? budget = null);

    public abstract Tour[] Finish();

    /// <summary>A unit's tours get the best quantities for them, as far as the work allows.</summary>
    public Tour[] Polish(Tour[] found, long steps, Budget budget)
    {
        // A flow needs every visit of its customers.
        if (SharesDepot)
            return found;
        long work = (long)(LeastFlowWork + FlowWorkPerStep * steps * horizon.StepWeight);
        return BestQuantities.For(horizon, found, work, budget.MustStop);
    }

    private sealed class Maker(RouteEngine engine, Horizon horizon, SearchSettings? settings)
        : IMetricUser<PeriodWorkspace>
    {
        public PeriodWorkspace Use<TMetric>(TMetric metric)
            where TMetric : struct, IMetric => new PeriodWorkspace<TMetric>(engine, new(horizon, metric), settings);
    }
}
