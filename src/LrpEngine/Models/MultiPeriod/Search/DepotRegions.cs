using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// A region is a group of neighbouring depots with their customers, over all periods. Such groups share nothing.
/// </summary>
internal sealed class DepotRegions(PeriodChains periodChains)
    : RegionSearch<PeriodUnit, Tour[], Timetable>(periodChains, Rounds)
{
    /// <summary>A chain on a larger plan gains in one district what it loses in another.</summary>
    public const int MostCustomersWhole = 300;

    private const int RegionCustomers = 250;

    // A smaller part of a depot would be mostly border.
    private const int FewestCustomersInPart = 100;

    // Most regions have two open depots, so that customers can change depot. Half of the rounds fill the threads
    // instead.
    private const double FillThreadsChance = 0.5;

    // Where steps are scarce, many small ruins gain more than a few large ones.
    private const int LargestRuin = 11;

    // The fewer stops a tour has, the likelier a small overload saves all of it. A round that began with too low a
    // penalty would wreck its plan before that had risen, so the penalty starts higher below so many stops.
    private const double ShortTour = 15;

    // Keeps the efforts defined when no region has a customer.
    private const double LeastWeight = 1e-9;

    // Every round ends with a flow for each depot, which takes long, so there are few.
    private static readonly RoundTuning Rounds = new(LeastSteps: 1500, FewestRounds: 1, MostRounds: 60, Quenching: 1);

    private readonly PeriodChains chains = periodChains;
    private readonly Network network = periodChains.Horizon.Network;

    /// <summary>Whole waves of threads.</summary>
    private int WantedRegions => (network.Customers / RegionCustomers / chains.Budget.Lanes + 1) * chains.Budget.Lanes;

    protected override Region<PeriodUnit>[] Divide(Timetable plan)
    {
        var groups = GroupDepots(plan);
        var groupOf = new Group?[network.Depots.Length];
        foreach (var group in groups)
            group.Depots.ForEach(depot => groupOf[depot] = group);

        int[] rowOfSite = network.RowOfEachSite(groups.SelectMany(group => group.Depots));
        int[] depotOf = Array.ConvertAll(chains.AllCustomers, customer => network.TiedDepot(customer, rowOfSite));
        foreach (var tour in plan.Tours)
        {
            groupOf[tour.Depot]?.Tours.Add(tour);
            foreach (int stop in tour.Stops)
                depotOf[stop] = tour.Depot;
        }

        // A customer without visits goes with the one before it, who is near.
        var last = groups[0];
        for (int customer = 0; customer < depotOf.Length; customer++)
        {
            var group = depotOf[customer] == Network.NotPinned ? last : groupOf[depotOf[customer]];
            group?.Customers.Add(customer);
            last = group ?? last;
        }

        bool depotsStayOpen = groups.Count > 1 && !network.AllowsAnyDepotCount;
        var units = groups.Select(group => UnitOf(group, depotsStayOpen));
        return [.. units.SelectMany(unit => PartsOf(unit, plan)).Select(RegionOf)];
    }

    protected override Tour[] StartOf(PeriodUnit unit) => unit.Tours;

    protected override Tour[] BestOf(Tour[][] rivals, PeriodUnit region, bool isWhole) =>
        rivals.Select(chains.Price).Best().Tours;

    protected override Tour[] Join(Tour[][] regions) => [.. regions.SelectMany(tours => tours)];

    /// <summary>
    /// Rivals only fill threads that would be idle, and only a whole plan can be priced to compare them.
    /// </summary>
    protected override int RivalsIn(int regions) => regions == 1 && !chains.Budget.Repeats ? chains.Budget.Lanes : 1;

    private static Region<PeriodUnit> RegionOf(PeriodUnit unit) =>
        new(unit, unit.Customers.Length - (unit.Part?.Guests.Length ?? 0) + LeastWeight);

    private static PeriodUnit UnitOf(Group group, bool depotsStayOpen) =>
        new([.. group.Tours], [.. group.Customers], [.. group.Depots], default, default, 0)
        {
            DepotsStayOpen = depotsStayOpen,
            LargestRuin = LargestRuin,
            OverloadFactor = Math.Max(1, ShortTour * group.Tours.Count / Math.Max(1, group.Visits)),
        };

    /// <summary>
    /// Cuts a lone depot that has the customers of several regions. Its parts can overdraw its stock together, so an
    /// infeasible plan is mended with whole depots.
    /// </summary>
    private PeriodUnit[] PartsOf(PeriodUnit unit, Timetable plan)
    {
        int parts = (int)Math.Round((double)WantedRegions * unit.Customers.Length / network.Customers);
        bool isLone = unit.Tours.Length > 0 && Array.TrueForAll(unit.Tours, tour => tour.Depot == unit.Tours[0].Depot);
        bool mayCut = isLone && plan.IsFeasible && network.Customers > MostCustomersWhole;
        parts = Math.Min(parts, unit.Customers.Length / FewestCustomersInPart);
        return mayCut && parts > 1 ? DepotCut.Split(chains.Horizon, unit, parts, ref chains.Random) : [unit];
    }

    /// <summary>Splits the depots that have tours. Each of the others goes with the nearest of those.</summary>
    private List<Group> GroupDepots(Timetable plan)
    {
        var visits = new int[network.Depots.Length];
        foreach (var tour in plan.Tours)
            visits[tour.Depot] += tour.Stops.Length;
        int[] used = Array.FindAll(plan.OpenDepots, depot => visits[depot] > 0);
        int count = Math.Min(RegionCount(plan), used.Length);
        if (count <= 1)
            return [new([.. chains.UsableDepots(plan.OpenDepots)])];

        var points = Array.ConvertAll(used, network.PointOf);
        var split = Bisection.Split(
            Array.ConvertAll(points, point => point.ToVector()),
            Array.ConvertAll(used, depot => visits[depot]),
            count,
            ref chains.Random
        );
        var groups = split.ConvertAll(places => new Group([.. places.Select(place => used[place])]));
        var groupAt = new int[used.Length];
        foreach (var (group, places) in split.Index())
            Array.ForEach(places, place => groupAt[place] = group);

        var tree = new KdTree(points, [.. Enumerable.Range(0, used.Length)]);
        Span<int> nearest = stackalloc int[1];
        foreach (int depot in network.AllowsAnyDepotCount ? chains.UsableDepots(plan.OpenDepots) : plan.OpenDepots)
        {
            if (visits[depot] > 0)
                continue;
            tree.Nearest(network.PointOf(depot), nearest);
            groups[groupAt[nearest[0]]].Depots.Add(depot);
        }

        return groups;
    }

    /// <summary>Whole waves of threads, as far as the open depots allow.</summary>
    private int RegionCount(Timetable plan)
    {
        int lanes = chains.Budget.Lanes;
        int fewest = chains.Random.Chance(FillThreadsChance) ? Math.Min(lanes, plan.OpenDepots.Length) : 1;
        return Math.Min(WantedRegions, Math.Max(plan.OpenDepots.Length / 2, fewest));
    }

    private sealed record Group(List<int> Depots)
    {
        public List<Tour> Tours { get; } = [];

        public List<int> Customers { get; } = [];

        public int Visits => Tours.Sum(tour => tour.Stops.Length);
    }
}
