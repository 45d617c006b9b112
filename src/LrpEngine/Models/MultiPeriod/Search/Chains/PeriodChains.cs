using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>The chains of a search over several periods, and what its phases share.</summary>
internal sealed class PeriodChains(RouteEngine engine, Horizon horizon, SearchRun run)
    : ChainPool<PeriodUnit, Tour[], Timetable>(
        run,
        PeriodWorkspace.NewRunner(engine, horizon, run.Workers.Workers, run.Options),
        horizon.Network.Customers,
        horizon.StepWeight
    )
{
    public RouteEngine Engine => engine;

    public Horizon Horizon => horizon;

    public int[] AllCustomers { get; } = [.. Enumerable.Range(0, horizon.Network.Customers)];

    private int[] AllDepots { get; } = [.. Enumerable.Range(0, horizon.Depots.Length)];

    /// <summary>A unit on the whole problem.</summary>
    public PeriodUnit NewUnit(Tour[] tours, Cooling cooling, Effort effort)
    {
        int[] depots = UsableDepots([.. tours.Select(tour => tour.Depot).Distinct()]);
        return Schedule(new(tours, CustomersOf(depots), depots, default, default, 0), cooling, effort);
    }

    /// <summary>A chain would open two rows of a site, so it gets the open one, or else one by chance.</summary>
    public int[] UsableDepots(int[] open)
    {
        var network = horizon.Network;
        if (!network.Sizes.HasSizes)
            return AllDepots;
        return Array.ConvertAll(network.Sizes.DrawRows(open, ref Random), row =>
            horizon.Depots[row].MaxRoutes > 0 || open.Contains(row) ? row : network.LargestAt(row)
        );
    }

    /// <summary>An infeasible plan keeps its sizes, since it may yet come to fit them.</summary>
    public override Timetable Price(Tour[] result)
    {
        var plan = Timetable.Of(horizon, result);
        return plan.IsFeasible ? Resize(plan) : plan;
    }

    /// <inheritdoc cref="TourResizing.Improve"/>
    public Timetable Resize(Timetable plan) =>
        horizon.Network.Sizes.HasTwins ? new TourResizing(engine, horizon).Improve(plan) : plan;

    /// <summary>All, but for those who are tied to a size that is not among some depots. They need no visit.</summary>
    private int[] CustomersOf(int[] depots)
    {
        var network = horizon.Network;
        return network.Sizes.HasSizes
            ? Array.FindAll(AllCustomers, customer => Array.Exists(depots, depot => network.MayServe(depot, customer)))
            : AllCustomers;
    }
}
