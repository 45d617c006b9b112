using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Leads a route through other sites, at which it stops without cargo: where a leg has no road, or a slow one.
/// </summary>
internal sealed class Transit<TMetric>(WorkingRoutes<TMetric> plan)
    where TMetric : struct, IMetric
{
    // How far a search for a way goes: not far while the plan is feasible, since most such steps are rejected.
    private const int NearReach = 12;
    private const int FarReach = 300;

    // A random factor on each leg lets a later try avoid a site whose window is in the way.
    private const double Noise = 0.5;

    // By site: the best way to it so far.
    private readonly Label[] ways = new Label[plan.Network.Sites.Length];
    private readonly int[] frontier = new int[plan.Network.Sites.Length];
    private long mark;

    /// <summary>Finds a way for each leg without a road.</summary>
    [MethodImpl(Compile.Hot)]
    public void Bridge(int slot, ref Rng random)
    {
        ref readonly var route = ref plan.Blocks.Headers[slot];
        if (route.Vehicle is null || route.Length < plan.Metric.Blocked)
            return;
        bool byTime = plan.Network.HasShortcuts && random.CoinFlip();
        for (int leg = route.Count; leg >= 0; leg--)
        {
            if (plan.VisitsOf(slot)[leg].Length >= plan.Metric.Blocked)
                Divert(slot, leg, byTime, ref random);
        }
        plan.Refresh(slot);
    }

    /// <summary>Replaces a leg by the shortest way or the quickest, and returns the stops that this adds.</summary>
    [MethodImpl(Compile.Hot)]
    public int Divert(int slot, int leg, bool byTime, ref Rng random)
    {
        ref readonly var route = ref plan.Blocks.Headers[slot];
        if (route.Vehicle is not { } vehicle)
            return 0;
        var visits = plan.VisitsOf(slot);
        int from = visits[leg].Site;
        int added = 0;
        int site = FindWay(visits[leg], visits[leg + 1].Site, vehicle, route.Home, byTime, ref random);
        while (site != from && plan.MayGrow(slot, 1))
        {
            plan.Insert(slot, leg, site);
            site = ways[site].From;
            added++;
        }

        return added;
    }

    /// <summary>
    /// The last site before the goal on a good way, by Dijkstra's method; the start, if none is found.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private int FindWay(in Visit start, int to, VehicleKind vehicle, int home, bool byTime, ref Rng random)
    {
        int best = start.Site;
        int open = 1;
        double least = byTime ? double.PositiveInfinity : plan.Metric.Blocked;
        double noise = random.CoinFlip() ? Noise : 0;
        mark++;
        frontier[0] = start.Site;
        ways[start.Site] = new(byTime ? start.Departure : 0, start.Site, mark);
        for (int reach = plan.Orders.Unmet.IsEmpty ? NearReach : FarReach; reach > 0 && open > 0; reach--)
        {
            int site = TakeNearest(ref open);
            double cost = ways[site].Cost;
            if (cost >= least)
                break;
            double whole = cost + Measure(site, to, vehicle, byTime);
            if (whole < least)
            {
                best = site;
                least = whole;
            }
            foreach (int next in plan.Network.Neighbours[site])
            {
                double through = cost + Measure(site, next, vehicle, byTime) * (1 + noise * random.NextExponential());
                if (byTime)
                    through = Leaves(next, through);
                if (double.IsInfinity(through) || next == to || !vehicle.MayStop(next, home))
                    continue;
                if (ways[next].Mark != mark)
                    frontier[open++] = next;
                else if (through >= ways[next].Cost)
                    continue;
                ways[next] = new(through, site, mark);
            }
        }
        return best;
    }

    /// <summary>Takes the site with the best way off the frontier, which has <paramref name="open"/> sites.</summary>
    [MethodImpl(Compile.Inline)]
    private int TakeNearest(ref int open)
    {
        int nearest = 0;
        for (int i = 1; i < open; i++)
        {
            if (ways[frontier[i]].Cost < ways[frontier[nearest]].Cost)
                nearest = i;
        }

        int site = frontier[nearest];
        open--;
        frontier[nearest] = frontier[open];
        return site;
    }

    /// <summary>Infinite without a road.</summary>
    [MethodImpl(Compile.Inline)]
    private double Measure(int from, int to, VehicleKind vehicle, bool byTime)
    {
        double length = plan.Metric.Length(from, to);
        if (length >= plan.Metric.Blocked)
            return double.PositiveInfinity;
        return byTime ? plan.Travel(from, to, length, vehicle) : length;
    }

    /// <summary>When a vehicle that passes through a site drives on; never, if it comes too late.</summary>
    [MethodImpl(Compile.Inline)]
    private double Leaves(int site, double arrival)
    {
        ref readonly var terms = ref plan.Network.Sites[site];
        if (arrival > terms.Latest)
            return double.PositiveInfinity;
        return double.MaxNative(arrival, terms.Earliest) + terms.StopTime;
    }

    /// <param name="Cost">The length so far, or the time of leaving.</param>
    /// <param name="Mark">The search that set it. A label of an earlier one counts as none.</param>
    private readonly record struct Label(double Cost, int From, long Mark);
}
