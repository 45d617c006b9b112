namespace LrpEngine.Modelling.DepotModels;

/// <summary>Proofs that no kind of vehicle can serve some customer from any depot.</summary>
internal sealed class FleetReach
{
    // For the customers whom no near depot serves; a few tenths of a second. Past this, the search is left to find out.
    private const long MostTrials = 3_000_000;

    private readonly DepotInstance instance;
    private readonly IReadOnlyList<VehicleTerms> kinds;
    private readonly DepotNode[] depots;
    private readonly DepotNode? anywhere;
    private readonly Dictionary<string, int[]> depotsByName = [];
    private readonly int[] allDepots;
    private readonly NearDepots? near;
    private readonly LeastDrives drives;
    private long trialsLeft;

    /// <param name="usable">The depots that may have a route; at least one.</param>
    /// <param name="effort">The part of the usual work that it may take.</param>
    public FleetReach(DepotInstance instance, IReadOnlyList<VehicleTerms> kinds, DepotNode[] usable, double effort)
    {
        this.instance = instance;
        this.kinds = kinds;
        depots = Array.FindAll(usable, depot => !depot.IsAnywhere);
        anywhere = Array.Find(usable, depot => depot.IsAnywhere);
        allDepots = [.. Enumerable.Range(0, depots.Length)];
        foreach (int depot in allDepots)
            depotsByName[depots[depot].Id] = [depot];
        var sized = allDepots.Where(depot => depots[depot].Site is not null);
        foreach (var site in sized.GroupBy(depot => depots[depot].Place))
            depotsByName[site.Key] = [.. site];
        near = depots.Length > 0 ? new(instance, depots) : null;
        drives = new(instance, kinds, depots, effort);
        trialsLeft = (long)(effort * MostTrials);
    }

    public IEnumerable<Reason> Reasons()
    {
        for (int row = 0; row < instance.Customers.Count; row++)
        {
            var customer = instance.Customers[row];

            // A tie to a depot that may not serve has a proof of its own.
            bool hasDepot = customer.Depot is null || depotsByName.ContainsKey(customer.Depot);
            if (customer.Terms.SkipCost is not null || !hasDepot)
                continue;
            if (NearestMiss(row, near is null ? [] : near.Of(row), isProof: false) is null)
                continue;
            if (NearestMiss(row, allDepots, isProof: true) is { } proven)
                yield return proven.ToReason(customer, instance.HasClockTimes);
        }
    }

    /// <summary>Null as soon as some vehicle may be able to serve the customer.</summary>
    /// <param name="candidates">The depots to try where neither a tie nor a base decides.</param>
    /// <param name="isProof">False for a quick trial, by the direct legs alone.</param>
    private Miss? NearestMiss(int row, ReadOnlySpan<int> candidates, bool isProof)
    {
        var customer = instance.Customers[row];
        Miss? nearest = null;
        for (int kind = 0; kind < kinds.Count; kind++)
        {
            if (!customer.Terms.Admits(kinds[kind]))
                continue;
            if (OfKind(customer, kinds[kind]) is { } unfit)
            {
                nearest = Nearer(nearest, unfit);
                continue;
            }
            string? only = customer.Depot ?? kinds[kind].Depot;
            if (only is null && anywhere is not null)
            {
                if (OfNewDepot(customer, kinds[kind], anywhere) is not { } miss)
                    return null;
                nearest = Nearer(nearest, miss with { Depot = anywhere });
            }
            foreach (int depot in only is null ? candidates : depotsByName[only])
            {
                if (!kinds[kind].MayStartFrom(depots[depot]))
                    continue;
                if (OfHome(row, kind, depot, isProof) is not { } miss)
                    return null;
                nearest = Nearer(nearest, miss with { Depot = depots[depot] });
            }
        }

        // A quick trial may have had no depot to try.
        return isProof ? nearest : nearest ?? new(Obstacle.Roads, kinds[0]);
    }

    private static Miss Nearer(Miss? known, Miss miss) =>
        known is { } other && !miss.IsNearerThan(other) ? other : miss;

    /// <summary>At best it stands at the customer.</summary>
    private static Miss? OfNewDepot(CustomerNode customer, VehicleTerms kind, DepotNode depot)
    {
        var visit = new LoneVisit(customer, kind);
        return visit.OfDepot(depot, direct: default) ?? visit.OfRoute(depot, there: default, back: default);
    }

    private bool HasBaseFor(CustomerNode customer, string home) =>
        depotsByName.TryGetValue(home, out int[]? rows)
        && Array.Exists(rows, row => depots[row].IsNamed(customer.Depot ?? home));

    private Miss? OfKind(CustomerNode customer, VehicleTerms kind)
    {
        if (kind.Count == 0)
            return new(Obstacle.Count, kind);
        if (kind.Depot is { } home && !HasBaseFor(customer, home))
            return new(Obstacle.Base, kind);
        return new LoneVisit(customer, kind).OfLoad();
    }

    private Miss? OfHome(int row, int kind, int depot, bool isProof)
    {
        if (isProof && trialsLeft == 0)
            return null;
        trialsLeft -= isProof ? 1 : 0;
        var customer = instance.Customers[row];
        var visit = new LoneVisit(customer, kinds[kind]);
        var direct = drives.Direct(kind, depots[depot], customer);
        if (visit.OfDepot(depots[depot], direct) is { } miss)
            return miss;
        var there = isProof ? drives.Least(kind, depot, row, outward: true) : direct;
        if (!kinds[kind].Returns)
            return visit.OfRoute(depots[depot], there, back: default);
        var back = isProof
            ? drives.Least(kind, depot, row, outward: false)
            : drives.Direct(kind, customer, depots[depot]);
        return visit.OfRoute(depots[depot], there, back);
    }
}
