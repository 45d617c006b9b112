using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>The chains of a search over several periods, and what its phases share.</summary>
internal sealed class PeriodChains(RouteEngine engine, Horizon horizon, SearchRun run)
    : ChainPool<PeriodUnit, Tour[], Timetable>(
        run,
        PeriodWorkspace.NewRunner(engine, horizon, run.Workers.Workers, run.Options.Profile),
        horizon.Network.Customers,
        horizon.StepWeight
    )
{
    public RouteEngine Engine => engine;

    public Horizon Horizon => horizon;

    public int[] AllCustomers { get; } = [.. Enumerable.Range(0, horizon.Network.Customers)];

    public int[] AllDepots { get; } = [.. Enumerable.Range(0, horizon.Depots.Length)];

    /// <summary>A unit on the whole problem.</summary>
    public PeriodUnit NewUnit(Tour[] tours, Cooling cooling, Effort effort) =>
        Schedule(new(tours, AllCustomers, AllDepots, default, default, 0), cooling, effort);

    public override Timetable Price(Tour[] result) => Timetable.Of(horizon, result);
}
