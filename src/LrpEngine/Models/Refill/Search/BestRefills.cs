using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill.Search;

/// <summary>
/// The cheapest refills for an order of customers, within the vehicle's capacity and time: a shortest path by labels
/// over the gaps. Gap i lies before customer i of the order, and the last gap leads back to the depot.
/// </summary>
/// <param name="usable">By site; null for all facilities.</param>
/// <param name="budget">Once it has ended, no more refills are traded for time, which is slow on a long tour.</param>
internal sealed class BestRefills(RefillNetwork network, bool[]? usable = null, Budget? budget = null)
{
    // Under a time limit that binds, a gap keeps so many trades of cost against time. More are thinned out evenly.
    private const int MostLabels = 2000;

    // Up to so many labels are quick to extend, so the budget is not asked.
    private const int FewLabels = 50;

    // Up to so many customers take a moment, so their refills are chosen even when the time is up.
    private const int MostCustomersFinished = 2000;

    private readonly RefillWays refillWays = new(network, usable);

    /// <summary>
    /// The plan with the best refills on every tour, if that is better. It opens no further facility.
    /// </summary>
    public static RefillPlan Improve(RefillNetwork network, RefillPlan plan, Budget? budget = null)
    {
        if (network.Customers > MostCustomersFinished && budget?.MustStop() == true)
            return plan;
        var refills = new BestRefills(network, PaidFor(network, plan), budget);
        var improved = RefillPlan.Whole(network, plan.Rotations.Select(tour => refills.Rechoose(tour.Stops)));
        return improved.Beats(plan) ? improved : plan;
    }

    /// <summary>
    /// The stops, with the facilities among them. Null if no choice keeps the capacity, and the time if it must.
    /// </summary>
    public int[]? For(int[] order, bool keepsTime)
    {
        double spareTime = network.MaxDuration - DurationWithoutRefills(order);
        var best = Cheapest(order, double.PositiveInfinity);
        if (keepsTime && best?.Time > spareTime)
            best = Cheapest(order, spareTime);
        return best is null ? null : StopsOf(order, best);
    }

    /// <summary>By site, the facilities that a plan has open or that open for nothing. Null if all do.</summary>
    private static bool[]? PaidFor(RefillNetwork network, RefillPlan plan)
    {
        if (!network.HasOpeningCosts)
            return null;
        var paidFor = new bool[network.Points.Length];
        for (int facility = 1; facility < network.Facilities.Length; facility++)
            paidFor[network.Depot + facility] = plan.CallsAt(facility) || network.Facilities[facility].OpeningCost == 0;
        return paidFor;
    }

    /// <summary>Follows the labels from the tour's end back to its start.</summary>
    private static int[] StopsOf(int[] order, Label last)
    {
        List<int> stops = [];
        Label? label = last;
        for (int gap = order.Length; gap >= 0; gap--)
        {
            if (label is { Through: not null } && label.Gap == gap)
            {
                for (var way = label.Through; way is not null; way = way.Before)
                    stops.Add(way.Facility);
                label = label.Before;
            }

            if (gap > 0)
                stops.Add(order[gap - 1]);
        }

        stops.Reverse();
        return [.. stops];
    }

    /// <summary>Every other one, from the quickest to the slowest.</summary>
    private static List<Label> Thinned(List<Label> labels) =>
        [.. labels.OrderBy(label => label.Time).Where((_, i) => i % 2 == 0)];

    /// <summary>A tour with the best refills, or as it is if none keep its limits.</summary>
    private int[] Rechoose(int[] stops)
    {
        int[] order = network.CustomersAmong(stops);
        if (order.Length == 0)
            return [];
        return For(order, keepsTime: true) ?? stops;
    }

    private int SiteBefore(int[] order, int gap) => gap > 0 ? order[gap - 1] : network.Depot;

    private int SiteAfter(int[] order, int gap) => gap < order.Length ? order[gap] : network.Depot;

    private double DurationWithoutRefills(int[] order)
    {
        double duration = network.ServiceTime[network.Depot];
        for (int gap = 0; gap <= order.Length; gap++)
        {
            double driving = network.Leg(SiteBefore(order, gap), SiteAfter(order, gap)).Time;
            double service = gap < order.Length ? network.ServiceTime[order[gap]] : 0;
            duration += driving + service;
        }

        return duration;
    }

    /// <param name="spareTime">The most that refills may add.</param>
    [MethodImpl(Compile.Hot)]
    private Label? Cheapest(int[] order, double spareTime)
    {
        bool timed = double.IsFinite(spareTime);
        List<Label> open = [new(0, 0, 0, 0, null, null)];
        List<Label> refilled = [];
        List<RefillWay> ways = [];
        double served = 0;
        for (int gap = 0; gap <= order.Length && open.Count > 0; gap++)
        {
            if (timed && open.Count > FewLabels && budget?.MustStop() == true)
                return null;
            refillWays.Find(SiteBefore(order, gap), SiteAfter(order, gap), timed, ways);
            refilled.Clear();
            foreach (var label in open.AsSpan())
            {
                foreach (var way in ways.AsSpan())
                {
                    // Off a metric a later refill may be a shortcut, which wins the time back.
                    double time = label.Time + way.Time;
                    if (!network.IsMetric || time <= spareTime)
                        Tradeoff.TryAdd(refilled, new(label.Cost + way.Cost, time, gap, served, way, label), timed);
                }
            }

            if (refilled.Count > MostLabels)
                refilled = Thinned(refilled);
            foreach (var label in refilled)
                Tradeoff.TryAdd(open, label, timed);
            if (gap < order.Length)
                served += network.Demand[order[gap]];
            DropOverloaded(open, served);
        }

        return open.Where(label => label.Time <= spareTime).MinBy(label => label.Cost);
    }

    [MethodImpl(Compile.Inline)]
    private void DropOverloaded(List<Label> labels, double served)
    {
        for (int i = labels.Count - 1; i >= 0; i--)
        {
            if (served - labels[i].Served > network.Capacity)
                labels.RemoveAt(i);
        }
    }

    /// <summary>Refills up to one in a gap, and what they add.</summary>
    /// <param name="Served">The demand before the gap.</param>
    /// <param name="Through">Null for the loading at the depot.</param>
    private sealed record Label(double Cost, double Time, int Gap, double Served, RefillWay? Through, Label? Before)
        : Tradeoff(Cost, Time, Gap);
}
