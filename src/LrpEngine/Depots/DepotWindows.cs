using LrpEngine.Depots.Ranking;
using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>
/// Some neighbouring open depots with all their routes, and the closed candidates around them: a small problem of its
/// own.
/// </summary>
internal sealed record DepotWindow(DepotChoice Choice, Solution Incumbent, int Customers);

/// <summary>Cuts a plan into windows that share no depot.</summary>
internal sealed class DepotWindows
{
    /// <summary>So many open depots give a real choice.</summary>
    public const int EnoughDepots = 5;

    // A window that has those stops growing at this many customers.
    private const int EnoughCustomers = 800;

    // With many more candidates than a window can rank, a good one would seldom be drawn.
    private const int EnoughCandidates = 2 * DepotEstimate.MostCandidates;

    // A window looks for its depots among a random number of the nearest, between these.
    private const int LeastReach = 3;
    private const int MostReach = 40;

    private readonly RouteEngine engine;
    private readonly Network network;
    private readonly Solution plan;
    private readonly KdTree openDepots;

    // By open depot, until a window takes it.
    private readonly District?[] districts;

    // What the limits on the number of open depots leave free. It goes to the first windows.
    private int mayOpen;
    private int mayClose;

    private DepotWindows(RouteEngine engine, Solution plan)
    {
        this.engine = engine;
        this.plan = plan;
        network = engine.Network;
        openDepots = new(network.Points, Array.ConvertAll(plan.OpenDepots, network.SiteOf));
        districts = new District?[network.Depots.Length];
        mayOpen = network.MostOpen - plan.OpenDepots.Length;
        mayClose = plan.OpenDepots.Length - network.FewestOpen;
    }

    public static List<DepotWindow> Cut(RouteEngine engine, Solution plan, ref Rng random)
    {
        if (plan.OpenDepots.Length == 0)
            return [];
        var cutter = new DepotWindows(engine, plan);
        cutter.FormDistricts();
        int[] seeds = [.. plan.OpenDepots];
        random.Shuffle<int>(seeds);
        List<DepotWindow> windows = [];
        foreach (int seed in seeds)
        {
            if (cutter.districts[seed] is not null)
                windows.Add(
                    cutter.WindowOf(cutter.GrowFrom(seed, ref random), DepotEstimate.MostCandidates, ref random)
                );
        }

        return windows;
    }

    /// <summary>So many windows of about equally many candidates, each with all of its own.</summary>
    public static List<DepotWindow> Bisect(RouteEngine engine, Solution plan, int count, ref Rng random)
    {
        var cutter = new DepotWindows(engine, plan);
        cutter.FormDistricts();
        var centres = Array.ConvertAll(plan.OpenDepots, depot => engine.Network.PointOf(depot).ToVector());
        int[] sites = Array.ConvertAll(plan.OpenDepots, depot => 1 + (cutter.districts[depot]?.Closed.Count ?? 0));
        List<DepotWindow> windows = [];
        foreach (int[] members in Bisection.Split(centres, sites, count, ref random))
        {
            var joined = new District();
            foreach (int member in members)
                cutter.Take(plan.OpenDepots[member], joined);
            windows.Add(cutter.WindowOf(joined, int.MaxValue, ref random));
        }

        return windows;
    }

    /// <summary>Each open depot gets its routes, and the closed sites to which it is the nearest.</summary>
    private void FormDistricts()
    {
        foreach (int depot in plan.OpenDepots)
            districts[depot] = new() { Open = { depot } };
        foreach (var route in plan.Routes)
            districts[route.Depot]?.Add(route);
        Span<int> nearest = stackalloc int[1];
        var sites = network.Sizes.OnePerSite(Enumerable.Range(0, districts.Length));
        foreach (int depot in network.Sizes.AtClosedSites(sites, plan.OpenDepots))
        {
            openDepots.Nearest(network.PointOf(depot), nearest);
            districts[nearest[0] - network.Customers]?.Closed.Add(depot);
        }
    }

    /// <summary>Takes a depot's district, and those around it that are still free.</summary>
    private District GrowFrom(int seed, ref Rng random)
    {
        Span<int> near = stackalloc int[MostReach];
        int reach = LeastReach + random.Below(MostReach - LeastReach + 1);
        int found = openDepots.Nearest(network.PointOf(seed), near[..reach]);
        var grown = new District();
        Take(seed, grown);
        for (int i = 0; i < found && !grown.IsFull; i++)
            Take(near[i] - network.Customers, grown);
        return grown;
    }

    private void Take(int depot, District grown)
    {
        if (districts[depot] is not { } district)
            return;
        districts[depot] = null;
        grown.Open.Add(depot);
        grown.Closed.AddRange(district.Closed);
        district.Routes.ForEach(grown.Add);
    }

    private DepotWindow WindowOf(District district, int mostSites, ref Rng random)
    {
        int open = district.Open.Count;
        int[] closed = [.. district.Closed];
        random.Shuffle<int>(closed);
        int[] sites = [.. district.Open, .. closed.AsSpan(0, Math.Min(closed.Length, mostSites - open))];
        int[] candidates = [.. sites.SelectMany(network.Sizes.ChoicesAt).Union(district.Open).Order()];

        int more = Math.Min(mayOpen, sites.Length - open);
        int fewer = Math.Min(mayClose, open);
        mayOpen -= more;
        mayClose -= fewer;
        var choice = new DepotChoice(engine, candidates, open - fewer, open + more) { Within = plan };
        return new(choice, choice.Price([.. district.Routes]), district.Customers);
    }

    private sealed class District
    {
        public List<int> Open { get; } = [];

        public List<int> Closed { get; } = [];

        public List<Route> Routes { get; } = [];

        public int Customers { get; private set; }

        public bool IsFull =>
            Open.Count >= EnoughDepots && (Customers >= EnoughCustomers || Closed.Count >= EnoughCandidates);

        public void Add(Route route)
        {
            Routes.Add(route);
            Customers += route.Stops.Length;
        }
    }
}
