namespace LrpEngine.Modelling.DepotModels;

/// <summary>Proofs that no kind of vehicle can serve some customer from any depot.</summary>
/// <param name="depots">Those that may have a route; at least one.</param>
internal sealed class FleetReach(DepotInstance instance, IReadOnlyList<VehicleTerms> kinds, DepotNode[] depots)
{
    // For the customers whom no near depot serves; a few tenths of a second. Past this, the search is left to find out.
    private const long MostTrials = 3_000_000;

    private readonly Dictionary<string, int> depotsById = depots.IndexById();
    private readonly int[] allDepots = [.. Enumerable.Range(0, depots.Length)];
    private readonly NearDepots near = new(instance, depots);
    private readonly LeastDrives drives = new(instance, kinds, depots);
    private long trialsLeft = MostTrials;

    public IEnumerable<Reason> Reasons()
    {
        for (int row = 0; row < instance.Customers.Count; row++)
        {
            var customer = instance.Customers[row];

            // A tie to a depot that may not serve has a proof of its own.
            bool hasDepot = customer.Depot is null || depotsById.ContainsKey(customer.Depot);
            if (customer.Terms.SkipCost is not null || !hasDepot)
                continue;
            if (NearestMiss(row, near.Of(row), isProof: false) is null)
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
            foreach (int depot in only is null ? candidates : allDepots.AsSpan(depotsById[only], 1))
            {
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

    private Miss? OfKind(CustomerNode customer, VehicleTerms kind)
    {
        if (kind.Count == 0)
            return new(Obstacle.Count, kind);
        if (kind.Depot is { } home && (!depotsById.ContainsKey(home) || (customer.Depot ?? home) != home))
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
