using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill.Search;

/// <summary>
/// The cheapest refills for an order of customers, within the vehicle's capacity and time: a shortest path over the
/// gaps.
/// </summary>
/// <param name="usable">By site; null for all facilities.</param>
/// <param name="budget">Once it has ended, no more refills are traded for time, which is slow on a long tour.</param>
internal sealed class BestRefills(RefillNetwork network, bool[]? usable = null, Budget? budget = null)
{
    // Up to so many facilities, a gap may lead through several where that is a shortcut or the only road.
    private const int MostChained = 32;

    // Up to so many facilities are all tried in a gap. More are searched in a tree, or under a table only near the gap.
    private const int MostTried = 256;

    // Under a time limit that binds, a gap keeps so many trades of cost against time. More are thinned out evenly.
    private const int MostLabels = 2000;
    private const int FewLabels = 50;

    // Up to so many customers take a moment, so their refills are chosen even when the time is up.
    private const int MostCustomersFinished = 2000;

    private readonly int[] facilities =
    [
        .. Enumerable.Range(network.Depot + 1, network.Facilities.Length - 1).Where(site => usable?[site] ?? true),
    ];
    private readonly double leastUseCost = network.UseCost.Skip(network.Depot + 1).DefaultIfEmpty().Min();
    private FacilityTree? tree;

    private RefillNetwork Network => network;

    /// <summary>
    /// The plan with the best refills on every tour, if that is better. Where facilities are shared, it tries the open
    /// ones.
    /// </summary>
    public static RefillPlan Improve(RefillNetwork network, RefillPlan plan, Budget? budget = null)
    {
        if (network.Customers > MostCustomersFinished && budget?.MustStop() == true)
            return plan;
        bool[]? usable = Array.TrueForAll(network.Facilities, facility => facility.OpeningCost == 0)
            ? null
            :
            [
                .. Enumerable
                    .Range(-network.Depot, network.Points.Length)
                    .Select(i => i > 0 && (plan.Loads[i] >= 0 || network.Facilities[i].OpeningCost == 0)),
            ];
        var refills = new BestRefills(network, usable, budget);
        var improved = RefillPlan.Whole(
            network,
            plan.Rotations.Select(tour =>
                Array.FindAll(tour.Stops, site => !network.IsLoading(site)) is { Length: > 0 } order
                    ? refills.For(order, true) ?? tour.Stops
                    : []
            )
        );
        return improved.Beats(plan) ? improved : plan;
    }

    /// <summary>
    /// The stops, with the facilities among them. Null if no choice keeps the capacity, and the time if it must.
    /// </summary>
    public int[]? For(int[] order, bool keepsTime)
    {
        double direct = network.ServiceTime[network.Depot];
        for (int gap = 0; gap <= order.Length; gap++)
            direct +=
                network.Leg(Before(order, gap), After(order, gap)).Time
                + (gap < order.Length ? network.ServiceTime[order[gap]] : 0);
        double spare = network.MaxDuration - direct;
        var best = Cheapest(order, double.PositiveInfinity);
        if (keepsTime && best?.Time > spare)
            best = Cheapest(order, spare);
        if (best is null)
            return null;
        List<int> stops = [];
        for (int gap = order.Length; gap >= 0; gap--)
        {
            if (best is { Through: not null } && best.Gap == gap)
            {
                for (var way = best.Through; way is not null; way = way.Before)
                    stops.Add(way.Facility);
                best = best.Before;
            }
            if (gap > 0)
                stops.Add(order[gap - 1]);
        }
        stops.Reverse();
        return [.. stops];
    }

    /// <summary>Adds a choice unless another is as good, and drops those that it beats.</summary>
    private static bool Keep<T>(List<T> choices, T choice, bool timed)
        where T : Choice
    {
        foreach (var other in choices.AsSpan())
        {
            if (other.Covers(choice, timed))
                return false;
        }
        for (int i = choices.Count - 1; i >= 0; i--)
        {
            if (choice.Covers(choices[i], timed))
                choices.RemoveAt(i);
        }
        choices.Add(choice);
        return true;
    }

    private int Before(int[] order, int gap) => gap > 0 ? order[gap - 1] : network.Depot;

    private int After(int[] order, int gap) => gap < order.Length ? order[gap] : network.Depot;

    [MethodImpl(Compile.Hot)]
    private Label? Cheapest(int[] order, double spare)
    {
        bool timed = double.IsFinite(spare);
        List<Label> open = [new(0, 0, 0, 0, null, null)];
        List<Label> made = [];
        List<Way> ways = [];
        double served = 0;
        for (int gap = 0; gap <= order.Length && open.Count > 0; gap++)
        {
            if (timed && open.Count > FewLabels && budget?.MustStop() == true)
                return null;
            FindWays(Before(order, gap), After(order, gap), timed, ways);
            made.Clear();
            foreach (var label in open.AsSpan())
            {
                foreach (var way in ways.AsSpan())
                {
                    if (!network.IsMetric || label.Time + way.Time <= spare)
                        Keep(made, new(label.Cost + way.Cost, label.Time + way.Time, gap, served, way, label), timed);
                }
            }
            if (made.Count > MostLabels)
                made = [.. made.OrderBy(label => label.Time).Where((_, i) => i % 2 == 0)];
            foreach (var label in made)
                Keep(open, label, timed);
            served += gap < order.Length ? network.Demand[order[gap]] : 0;
            for (int i = open.Count - 1; i >= 0; i--)
            {
                if (served - open[i].Served > network.Capacity)
                    open.RemoveAt(i);
            }
        }
        return open.Where(label => label.Time <= spare).MinBy(label => label.Cost);
    }

    /// <summary>The ways through facilities between two sites, by what they add to the direct leg.</summary>
    [MethodImpl(Compile.Hot)]
    private void FindWays(int from, int to, bool timed, List<Way> ways)
    {
        ways.Clear();
        var gap = new Gap(this, from, to, timed, ways);
        if (!network.IsMetric && facilities.Length <= MostChained)
        {
            foreach (var way in Chains(from, timed))
                gap.Finish(way.Cost, way.Time, way.Facility, way.Before);
            return;
        }

        int[] near = network.NearFacilities[from];
        foreach (int facility in near)
            gap.Visit(facility);
        if (near.Length == network.Facilities.Length - 1)
            return;

        // By the triangle inequality, no facility beyond the near ones can do better than this.
        double beyond = 2 * (Leg(from, near[^1]).Cost - gap.Direct.Cost) + leastUseCost;
        if (network.IsMetric && !timed && ways is [var best] && beyond >= best.Cost)
            return;

        if (facilities.Length <= MostTried || (network.HasTable && ways.Count == 0))
        {
            foreach (int facility in facilities)
                gap.Visit(facility);
        }
        else if (network.HasTable)
        {
            foreach (int facility in network.NearFacilities[to])
                gap.Visit(facility);
        }
        else
        {
            tree ??= new(network, facilities);
            tree.Search(from, to, ref gap);
        }
    }

    /// <summary>The ways from a site to each facility, perhaps through others.</summary>
    private IEnumerable<Way> Chains(int from, bool timed)
    {
        var reached = Array.ConvertAll(facilities, _ => new List<Way>());
        var waiting = new Queue<Way>([new(0, 0, from, null)]);
        while (waiting.TryDequeue(out var way))
        {
            for (int i = 0; i < facilities.Length; i++)
            {
                if (facilities[i] == way.Facility)
                    continue;
                var leg = Leg(way.Facility, facilities[i]);
                (double cost, double time) = (
                    way.Cost + leg.Cost + network.UseCost[facilities[i]],
                    way.Time + leg.Time + network.ServiceTime[facilities[i]]
                );
                if (!timed && reached[i] is [var known] && known.Cost <= cost)
                    continue;
                var next = new Way(cost, time, facilities[i], way.Facility == from ? null : way);
                if (Keep(reached[i], next, timed))
                    waiting.Enqueue(next);
            }
        }
        return reached.SelectMany(ways => ways);
    }

    /// <summary>A leg without a road is priced far above any plan.</summary>
    private (double Cost, double Time) Leg(int from, int to) =>
        network.Leg(from, to) is var (length, time) && double.IsFinite(length)
            ? (network.PerLength * length, time)
            : (1e3 * network.Scales.PerBlockedLeg, 0);

    private bool MayUse(int facility) => usable is null || usable[facility];

    /// <summary>Collects the ways through facilities between two sites.</summary>
    private readonly struct Gap(BestRefills refills, int from, int to, bool timed, List<Way> ways) : IFacilityVisitor
    {
        public (double Cost, double Time) Direct { get; } = refills.Leg(from, to);

        public bool MayGain(double length, double useCost, double serviceTime)
        {
            double cost = refills.Network.PerLength * length + useCost - Direct.Cost;
            double time = refills.Network.Pace * length + serviceTime - Direct.Time;
            foreach (var way in ways.AsSpan())
            {
                if (way.Cost <= cost && (!timed || way.Time <= time))
                    return false;
            }

            return true;
        }

        public void Visit(int facility)
        {
            if (!refills.MayUse(facility))
                return;
            var (cost, time) = refills.Leg(from, facility);
            Finish(
                cost + refills.Network.UseCost[facility],
                time + refills.Network.ServiceTime[facility],
                facility,
                null
            );
        }

        /// <summary>Completes a way that has led to a facility.</summary>
        public void Finish(double cost, double time, int facility, Way? before)
        {
            var leg = refills.Leg(facility, to);
            double addedCost = cost + leg.Cost - Direct.Cost;
            double addedTime = time + leg.Time - Direct.Time;
            if (timed || ways.Count == 0 || addedCost < ways[0].Cost)
                Keep(ways, new(addedCost, addedTime, facility, before), timed);
        }
    }

    private abstract record Choice(double Cost, double Time, int Gap)
    {
        public bool Covers(Choice other, bool timed) =>
            Cost <= other.Cost && Gap >= other.Gap && (!timed || Time <= other.Time);
    }

    private sealed record Way(double Cost, double Time, int Facility, Way? Before) : Choice(Cost, Time, 0);

    /// <summary>Refills up to one in a gap, and what they add.</summary>
    /// <param name="Served">The demand before the gap.</param>
    private sealed record Label(double Cost, double Time, int Gap, double Served, Way? Through, Label? Before)
        : Choice(Cost, Time, Gap);
}
