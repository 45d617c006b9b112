using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// Cuts a leg at a customer and one at its neighbour, or at the ends of their trips, and joins the ends another way.
/// That reverses the stops between (2-opt), or swaps what is left of the two trips or of the two tours (2-opt*). A join
/// that crosses gives each head the other's tail; otherwise the heads meet, and so do the tails.
/// </summary>
internal sealed class JoinCustomers<TMetric>(WorkingRotations<TMetric> plan, SectionEditor<TMetric> sections)
    : IRefillOperator
    where TMetric : struct, IMetric
{
    // A leg to a farther neighbour seldom pays.
    private const int NearNeighbours = 20;

    // Screening a join is much cheaper than a step, so a step tries several.
    private const int Tries = 4;

    // The legs at a refill join no two neighbours, and would otherwise hardly be cut.
    private const double TripEndChance = 0.3;

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        var neighbours = plan.Network.Neighbours[customer];
        if (neighbours.IsEmpty)
            return false;
        for (int tries = 0; tries < Tries; tries++)
        {
            int neighbour = neighbours[random.Below(Math.Min(neighbours.Length, NearNeighbours))];
            int side = random.Below(2);
            if (plan.SlotOf[neighbour] < 0)
                continue;
            bool crosses = random.Chance(0.5);
            bool atEnds = random.Chance(TripEndChance);
            Cut a = CutAt(customer, side, atEnds, ref random);
            Cut b = CutAt(neighbour, crosses ? 1 - side : side, atEnds, ref random);
            if (EstimateChange(a, b, crosses) <= threshold && TryJoin(a, b, crosses, ref random))
                return true;
        }

        return false;
    }

    /// <param name="side">0 for the leg after the customer, and 1 for the leg before it.</param>
    /// <param name="atEnd">Whether to cut the first or last leg of its trip instead.</param>
    [MethodImpl(Compile.Inline)]
    private Cut CutAt(int customer, int side, bool atEnd, ref Rng random)
    {
        int slot = plan.SlotOf[customer];
        var sites = plan.SitesOf(slot);
        int leg = sites.IndexOf(customer) - side;
        if (atEnd)
        {
            leg = random.Chance(0.5)
                ? plan.LoadingBefore(sites, leg).Position
                : plan.LoadingAfter(sites, leg + 1).Position - 1;
        }

        var start = plan.LoadingBefore(sites, leg);
        var end = plan.LoadingAfter(sites, leg + 1);
        return new(slot, leg + 1, sites[leg], sites[leg + 1], start.Position, end.Position, start.Load, end.Load);
    }

    /// <summary>By the two new legs and loads alone.</summary>
    [MethodImpl(Compile.Hot)]
    private double EstimateChange(in Cut a, in Cut b, bool crosses)
    {
        double newLegs = crosses
            ? plan.Metric.Length(a.Before, b.After) + plan.Metric.Length(b.Before, a.After)
            : plan.Metric.Length(a.Before, b.Before) + plan.Metric.Length(a.After, b.After);
        double length = newLegs - plan.Metric.Length(a.Before, a.After) - plan.Metric.Length(b.Before, b.After);
        double driving = plan.Network.PerLength * length;
        if (a.Slot == b.Slot && a.TripStart == b.TripStart)
            return crosses || a.Position == b.Position ? double.PositiveInfinity : driving;

        double withHead = a.HeadLoad + (crosses ? b.TailLoad : b.HeadLoad);
        double withTail = a.TailLoad + (crosses ? b.HeadLoad : b.TailLoad);
        return driving
            + plan.LoadPenalty(withHead)
            + plan.LoadPenalty(withTail)
            - plan.LoadPenalty(a.HeadLoad + a.TailLoad)
            - plan.LoadPenalty(b.HeadLoad + b.TailLoad);
    }

    private bool TryJoin(in Cut a, in Cut b, bool crosses, ref Rng random)
    {
        bool reachesBeyondTrips = random.Chance(0.5);
        if (a.Slot == b.Slot && !crosses && (reachesBeyondTrips || a.TripStart == b.TripStart))
        {
            sections.Reverse(new(a.Slot, Math.Min(a.Position, b.Position), Math.Max(a.Position, b.Position)));
            return true;
        }

        bool areTwoTours = a.Slot != b.Slot && plan.Blocks.Headers[a.Slot].IsTour && plan.Blocks.Headers[b.Slot].IsTour;
        return areTwoTours && reachesBeyondTrips
            ? TryJoinTours(a, b, crosses)
            : TryJoinTrips(a, b, crosses, ref random);
    }

    [MethodImpl(Compile.Inline)]
    private bool TryJoinTours(in Cut a, in Cut b, bool crosses)
    {
        var given = new Section(a.Slot, a.Position, EndOf(a.Slot));
        Section taken = crosses ? new(b.Slot, b.Position, EndOf(b.Slot)) : new(b.Slot, 1, b.Position);
        return sections.TryExchange(given, taken, reversed: !crosses);
    }

    /// <summary>The refills at the far ends of the two pieces may go along, if both have one.</summary>
    [MethodImpl(Compile.Inline)]
    private bool TryJoinTrips(in Cut a, in Cut b, bool crosses, ref Rng random)
    {
        bool givenHasRefill = a.TripEnd < EndOf(a.Slot);
        bool takenHasRefill = crosses ? b.TripEnd < EndOf(b.Slot) : b.TripStart > 0;
        int refills = givenHasRefill && takenHasRefill && random.Chance(0.5) ? 1 : 0;
        var given = new Section(a.Slot, a.Position, a.TripEnd + refills);
        Section taken = crosses
            ? new(b.Slot, b.Position, b.TripEnd + refills)
            : new(b.Slot, b.TripStart + 1 - refills, b.Position);
        return sections.TryExchange(given, taken, reversed: !crosses);
    }

    [MethodImpl(Compile.Inline)]
    private int EndOf(int slot) => plan.Blocks.Headers[slot].Count + 1;

    /// <summary>A leg between the sites <paramref name="Before"/> and <paramref name="After"/>.</summary>
    /// <param name="Position">Of the stop after it.</param>
    /// <param name="HeadLoad">The load of its trip before it.</param>
    private readonly record struct Cut(
        int Slot,
        int Position,
        int Before,
        int After,
        int TripStart,
        int TripEnd,
        double HeadLoad,
        double TailLoad
    );
}
