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

    private readonly (double Cost, int From, long Mark)[] ways = new (double, int, long)[plan.Network.Sites.Length];
    private readonly int[] frontier = new int[plan.Network.Sites.Length];
    private long mark;

    /// <summary>Finds a way for each leg without a road.</summary>
    [MethodImpl(Compile.Hot)]
    public void Bridge(int slot, ref Rng random)
    {
        ref readonly var rota = ref plan.Blocks.Headers[slot];
        if (rota.Vehicle is null || rota.Length < plan.Metric.Blocked)
            return;
        bool byTime = plan.Network.HasShortcuts && random.Chance(0.5);
        for (int leg = rota.Count; leg >= 0; leg--)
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
        ref readonly var rota = ref plan.Blocks.Headers[slot];
        if (rota.Vehicle is not { } vehicle)
            return 0;
        var visits = plan.VisitsOf(slot);
        int from = visits[leg].Site;
        int added = 0;
        int site = FindWay(visits[leg], visits[leg + 1].Site, vehicle, rota.Home, byTime, ref random);
        for (; site != from && plan.MayGrow(slot, 1); site = ways[site].From, added++)
            plan.Insert(slot, leg, site);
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
        double noise = random.Chance(0.5) ? Noise : 0;
        mark++;
        frontier[0] = start.Site;
        ways[start.Site] = (byTime ? start.Start + start.Dwell : 0, start.Site, mark);
        for (int reach = plan.Orders.Unmet.IsEmpty ? NearReach : FarReach; reach > 0 && open > 0; reach--)
        {
            int nearest = 0;
            for (int i = 1; i < open; i++)
                nearest = ways[frontier[i]].Cost < ways[frontier[nearest]].Cost ? i : nearest;
            int site = frontier[nearest];
            frontier[nearest] = frontier[--open];
            double cost = ways[site].Cost;
            if (cost >= least)
                break;
            if (cost + Measure(site, to, vehicle, byTime) is var whole && whole < least)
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
                ways[next] = (through, site, mark);
            }
        }
        return best;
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
}
