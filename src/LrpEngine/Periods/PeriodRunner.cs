using LrpEngine.Location;
using LrpEngine.Search;

namespace LrpEngine.Periods;

/// <summary>A unit's tours get the best quantities for them.</summary>
internal sealed class PeriodRunner(RouteEngine engine, Horizon horizon, int workers, Profile? profile) : UnitRunner<PeriodUnit, Tour[]>(workers)
{
    public RouteEngine Engine => engine;

    public Horizon Horizon => horizon;

    protected override PeriodWorkspace NewWorkspace() => PeriodWorkspace.New(engine, horizon, profile);

    protected override Tour[] Polish(PeriodUnit unit, Tour[] found, Budget budget) => BestQuantities.For(horizon, found, 0, budget.MustStop);
}
