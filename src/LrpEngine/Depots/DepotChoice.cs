using LrpEngine.Depots.Ranking;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots;

/// <summary>Candidate depots, in ascending order, and how many of them may be open.</summary>
internal sealed class DepotChoice(RouteEngine engine, int[] candidates, int fewest, int most)
{
    // For the rounding in a sum of capacities.
    private const double Tolerance = 1e-9;

    private readonly Network network = engine.Network;

    public int[] Candidates { get; } = candidates;

    public int Fewest { get; } = fewest;

    public int Most { get; } = most;

    /// <summary>For a window on a plan, that plan, whose shadow prices it pays.</summary>
    public Solution? Within { get; init; }

    public static DepotChoice Whole(RouteEngine engine) =>
        new(
            engine,
            [.. Enumerable.Range(0, engine.Network.Depots.Length)],
            engine.Network.FewestOpen,
            engine.Network.MostOpen
        );

    /// <summary>Whether some set could be better than opening every candidate.</summary>
    /// <remarks>Of the whole problem only: it weighs the candidates against all the demand.</remarks>
    public bool HasAlternatives()
    {
        if (Most < Candidates.Length || network.Sizes.HasSizes)
            return true;
        if (Candidates.Length <= Math.Max(1, Fewest))
            return false;
        double demand = network.RequiredDemand.Sum();
        double spare = -demand;
        foreach (int depot in Candidates)
            spare += Held(depot, demand);
        return Array.Exists(Candidates, MayPayToClose);

        bool MayPayToClose(int depot) =>
            (network.OpeningCost[depot] > 0 || network.DepotCost is { RewardsClosing: true })
            && !network.MustOpen[depot]
            && Held(depot, demand) <= spare * (1 + Tolerance);
    }

    /// <summary>As many depots as may be open, with as much capacity as they can have.</summary>
    public int[] Widest()
    {
        int[] largest = network.Sizes.HasSizes
            ? [.. Candidates.Select(network.LargestAt).Distinct().Order()]
            : Candidates;
        if (Most >= largest.Length)
            return largest;

        // Shuffled, so that among equals they are spread over the map.
        int[] shuffled = [.. largest];
        new Rng(0).Shuffle<int>(shuffled);
        var byWorth = shuffled
            .OrderByDescending(network.NeedsSiteOf)
            .ThenByDescending(depot => network.Depots[depot].MaxRoutes > 0)
            .ThenByDescending(network.Throughput);
        return [.. byWorth.Take(Most).Order()];
    }

    /// <summary>
    /// The depots whose capacity is cheapest, and enough of them for the demand and a margin; null if the limits on
    /// their number forbid that.
    /// </summary>
    public int[]? CheapestCapacity(double margin)
    {
        double demand = network.RequiredDemand.Sum();
        double missing = demand * (1 + margin);
        List<int> set = [];
        foreach (int depot in BestRows(UnitCost).OrderBy(depot => network.NeedsSiteOf(depot) ? -1 : UnitCost(depot)))
        {
            if (missing <= 0 && set.Count >= Fewest && !network.NeedsSiteOf(depot))
                break;
            set.Add(depot);
            missing -= Held(depot, demand);
        }

        return demand > 0 && set.Count <= Most ? [.. set.Order()] : null;

        double UnitCost(int depot) =>
            Held(depot, demand) > 0 ? network.OpeningCost[depot] / Held(depot, demand) : double.MaxValue;
    }

    /// <summary>The sites of some open depots, and as many others as a ranking can hold.</summary>
    /// <param name="others">The most promising first.</param>
    public DepotChoice Shortlist(int[] open, int[] others)
    {
        var sites = network.Sizes.OnePerSite(open.Union(others)).Take(DepotEstimate.MostCandidates);
        return new(engine, [.. sites.SelectMany(network.Sizes.ChoicesAt).Union(open).Order()], Fewest, Most);
    }

    /// <summary>One candidate for each site: the row that may open there with the least of some cost.</summary>
    public int[] BestRows(Func<int, double> cost)
    {
        var sizes = network.Sizes;
        return sizes.HasSizes
            ? [.. sizes.OnePerSite(Candidates).Select(row => sizes.ChoicesAt(row).MinBy(cost))]
            : Candidates;
    }

    /// <summary>The plan, after each depot that has a better twin has given way to it.</summary>
    public Solution Resize(Solution plan) => network.Sizes.HasTwins ? new Resizing(engine, this).Improve(plan) : plan;

    /// <summary>
    /// Opens the depots that the routes use, those that must open, and the cheapest others if that is too few.
    /// </summary>
    public Solution Price(Route[] routes, SupplySearch search = default)
    {
        var uses = new DepotLoad[Candidates.Length];
        double cost = 0;
        double excess = 0;
        foreach (var route in routes)
        {
            uses[PlaceOf(route.Depot)].Add(route);
            cost += route.Cost;
            excess += route.Excess;
        }

        var scales = engine.Scales;
        for (int i = 0; i < Candidates.Length; i++)
        {
            var limits = network.Depots[Candidates[i]];
            excess += scales.PerLoad * Math.Max(0, uses[i].Load - limits.Capacity);
            excess += scales.PerBlockedLeg * Math.Max(0, uses[i].Routes - limits.MaxRoutes);
        }

        int[] open = OpenDepots(uses);
        foreach (int depot in open)
            cost += network.OpeningCost[depot];
        excess += scales.PerBlockedLeg * (Math.Max(0, open.Length - Most) + Math.Max(0, Fewest - open.Length));
        excess += scales.PerBlockedLeg * network.Sizes.Clashes(open);
        if (network.HasFleet)
            excess += scales.PerBlockedLeg * FleetSharing.Missing(network, routes, vehicles: null);
        cost += network.Ownership?.Of(routes) ?? 0;
        if (network.UnservedPrices is { } prices)
            cost += OptionalCustomers.Missing(network, routes).Sum(customer => prices[customer]);

        var bill = BillOf(routes, open, search);
        excess += bill.Excess + bill.Broken.PriceAt(scales);
        return new(routes, open, cost + bill.Cost, excess) { ShadowPrices = bill.ShadowPrices, Supply = bill.Supply };
    }

    private int PlaceOf(int depot) =>
        Candidates.Length == network.Depots.Length ? depot : Array.BinarySearch(Candidates, depot);

    private int[] OpenDepots(DepotLoad[] uses)
    {
        List<int> open = [];
        for (int i = 0; i < Candidates.Length; i++)
        {
            if (uses[i].Routes > 0 || network.MustOpen[Candidates[i]])
                open.Add(Candidates[i]);
        }

        if (open.Count >= Fewest)
            return [.. open];
        var closed = network.Sizes.AtClosedSites(Candidates, open).OrderBy(depot => network.OpeningCost[depot]);
        var idle = network.Sizes.OnePerSite(closed).Take(Fewest - open.Count);
        return [.. open.Concat(idle).Order()];
    }

    private DepotBill BillOf(Route[] routes, int[] open, SupplySearch search)
    {
        if (network.DepotCost is not { } depotCost)
            return default;
        return Within is null
            ? depotCost.BillOfPlan(routes, open, search)
            : depotCost.BillOfPart(routes, Array.ConvertAll(open, depot => network.Depots[depot]), Within.ShadowPrices);
    }

    private double Held(int depot, double demand) => Math.Min(network.Throughput(depot), demand);
}
