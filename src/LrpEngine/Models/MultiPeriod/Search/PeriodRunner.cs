using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>A unit's tours get the best quantities for them.</summary>
internal sealed class PeriodRunner(RouteEngine engine, Horizon horizon, int workers, Profile? profile)
    : UnitRunner<PeriodUnit, Tour[]>(workers)
{
    // In units of Circulation.Work. Over hundreds of periods, the flows would otherwise take far longer than the
    // chains.
    private const double LeastWork = 1e6;
    private const double WorkPerStep = 200;

    public RouteEngine Engine => engine;

    public Horizon Horizon => horizon;

    protected override PeriodWorkspace NewWorkspace() => PeriodWorkspace.New(engine, horizon, profile);

    protected override Tour[] Polish(PeriodUnit unit, Tour[] found, long steps, Budget budget) =>
        BestQuantities.For(
            horizon,
            found,
            (long)(LeastWork + WorkPerStep * steps * horizon.StepWeight),
            budget.MustStop
        );
}
