using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// Runs work units of several periods on the threads of a solve, each in its thread's workspace, and feeds the
/// aggregator.
/// </summary>
internal sealed class PeriodChains(RouteEngine engine, Horizon horizon, SearchRun run)
    : ChainPool<PeriodUnit, Timetable>(run)
{
    // A first plan of so many customers × periods takes a moment, and is finished even if the time is up.
    private const int MostCellsFinished = 20_000;

    private readonly PeriodRunner runner = new(engine, horizon, run.Workers.Workers, run.Options.Profile);

    public RouteEngine Engine => engine;

    public Horizon Horizon => horizon;

    public int[] AllCustomers { get; } = [.. Enumerable.Range(0, horizon.Network.Customers)];

    public int[] AllDepots { get; } = [.. Enumerable.Range(0, horizon.Depots.Length)];

    public double ExpectedSteps => Budget.ExpectedStepsOf(horizon.StepWeight);

    /// <summary>A unit on the whole problem.</summary>
    public PeriodUnit NewUnit(Tour[] tours, Cooling cooling, Effort effort) =>
        Usual(new(tours, AllCustomers, AllDepots, cooling, effort, Random.NextBits()));

    /// <summary>A unit's tours, with the best quantities for them.</summary>
    public Tour[] Execute(int worker, PeriodUnit unit) => Run.Execute(runner, worker, unit);

    /// <summary>Runs units that share the problem out, and offers the plan that they make together.</summary>
    /// <exception cref="SearchStoppedException">
    /// The budget ended before the customers of a large plan had their visits.
    /// </exception>
    public Timetable ExecuteParts(PeriodUnit[] units)
    {
        bool isLarge = horizon.Network.Customers * horizon.Periods > MostCellsFinished;
        var parts = Run.Workers.Map(units.Length, (worker, i) =>
        {
            if (!Budget.MustStop())
                return Execute(worker, units[i]);
            if (units[i].Unplanned.Length == 0)
                return units[i].Tours;
            return isLarge ? throw new SearchStoppedException() : Execute(worker, units[i]);
        });
        return Offer([.. parts.SelectMany(tours => tours)]);
    }

    public Timetable Offer(Tour[] tours)
    {
        var plan = Timetable.Of(horizon, tours);
        Aggregator.Offer(plan);
        return plan;
    }

    protected override Timetable Improve(int worker, PeriodUnit unit) => Timetable.Of(horizon, Execute(worker, unit));
}
