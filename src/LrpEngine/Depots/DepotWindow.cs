using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots;

/// <summary>
/// Some neighbouring open depots with all their routes, and the closed candidates around them: a small problem of its
/// own.
/// </summary>
internal sealed record DepotWindow(DepotChoice Choice, Solution Incumbent, int Customers)
{
    // A window stops growing at this many customers, once it has enough depots for a real choice.
    private const int EnoughCustomers = 800;
    private const int EnoughDepots = 5;
    private const int MostOpen = 40;

    /// <summary>Cuts a plan into windows that share no depot.</summary>
    public static List<DepotWindow> Cut(RouteEngine engine, Solution plan, ref Rng random)
    {
        var network = engine.Network;
        var tree = new KdTree(network.Points, Array.ConvertAll(plan.OpenDepots, network.SiteOf));
        var districts = Districts(network, plan, tree);
        int[] seeds = [.. plan.OpenDepots];
        random.Shuffle<int>(seeds);

        // What the limits on the number of open depots leave free goes to the first windows.
        int mayOpen = network.MostOpen - seeds.Length;
        int mayClose = seeds.Length - network.FewestOpen;
        List<DepotWindow> windows = [];
        Span<int> near = stackalloc int[MostOpen];
        foreach (int seed in seeds)
        {
            if (districts[seed] is not { IsTaken: false })
                continue;
            List<int> open = [];
            List<int> closed = [];
            List<Route> routes = [];
            int customers = 0;
            int found = tree.Nearest(network.Points[network.SiteOf(seed)], near[..(3 + random.Below(MostOpen - 2))]);
            for (int i = -1; i < found && !IsFull(open.Count, closed.Count, customers); i++)
            {
                int depot = i < 0 ? seed : near[i] - network.Customers;
                if (districts[depot] is not { IsTaken: false } district)
                    continue;
                district.IsTaken = true;
                open.Add(depot);
                closed.AddRange(district.Closed);
                routes.AddRange(district.Routes);
                customers += district.Customers;
            }
            int[] others = [.. closed];
            random.Shuffle<int>(others);
            int[] candidates =
            [
                .. open,
                .. others.AsSpan(0, Math.Min(others.Length, DepotEstimate.MostCandidates - open.Count)),
            ];
            Array.Sort(candidates);
            int more = Math.Min(mayOpen, candidates.Length - open.Count);
            int fewer = Math.Min(mayClose, open.Count);
            mayOpen = mayOpen - more;
            mayClose = mayClose - fewer;
            var choice = new DepotChoice(engine, candidates, open.Count - fewer, open.Count + more) { Within = plan };
            windows.Add(new(choice, choice.Price([.. routes]), customers));
        }
        return windows;
    }

    /// <summary>With many more candidates than a window can rank, a good one would seldom be drawn.</summary>
    private static bool IsFull(int open, int closed, int customers) =>
        open >= EnoughDepots && (customers >= EnoughCustomers || closed >= 2 * DepotEstimate.MostCandidates);

    /// <summary>For each open depot, its routes and the closed candidates to which it is the nearest.</summary>
    private static District?[] Districts(Network network, Solution plan, KdTree openDepots)
    {
        var districts = new District?[network.Depots.Length];
        foreach (int depot in plan.OpenDepots)
            districts[depot] = new();
        foreach (var route in plan.Routes)
        {
            districts[route.Depot]?.Routes.Add(route);
            districts[route.Depot]?.Customers += route.Stops.Length;
        }
        Span<int> nearest = stackalloc int[1];
        for (int depot = 0; depot < districts.Length; depot++)
        {
            if (districts[depot] is not null)
                continue;
            openDepots.Nearest(network.Points[network.SiteOf(depot)], nearest);
            districts[nearest[0] - network.Customers]?.Closed.Add(depot);
        }
        return districts;
    }

    private sealed class District
    {
        public List<Route> Routes { get; } = [];

        public List<int> Closed { get; } = [];

        public int Customers { get; set; }

        public bool IsTaken { get; set; }
    }
}
