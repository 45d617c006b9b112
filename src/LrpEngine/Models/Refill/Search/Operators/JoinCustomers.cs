using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// Cuts a leg at a customer and one at its neighbour, or at the ends of their trips, and joins the ends another way.
/// That reverses the stops between (2-opt), or swaps what is left of the two trips or of the two tours (2-opt*).
/// </summary>
internal sealed class JoinCustomers<TMetric>(WorkingRotations<TMetric> plan, Stretches<TMetric> stretches)
    : IRefillOperator
    where TMetric : struct, IMetric
{
    private const int NearNeighbours = 20;
    private const int Tries = 4;
    private const double TripEndChance = 0.3;

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        var neighbours = plan.Network.Neighbours[customer];
        for (int tries = 0; tries < Tries && !neighbours.IsEmpty; tries++)
        {
            int neighbour = neighbours[random.Below(Math.Min(neighbours.Length, NearNeighbours))];
            int side = random.Below(2);
            if (plan.SlotOf[neighbour] < 0)
                continue;
            bool crosses = random.Chance(0.5);
            bool atEnds = random.Chance(TripEndChance);
            Cut a = CutAt(customer, side, atEnds, ref random);
            Cut b = CutAt(neighbour, crosses ? 1 - side : side, atEnds, ref random);
            if (Change(a, b, crosses) <= threshold && TryJoin(a, b, crosses, ref random))
                return true;
        }
        return false;
    }

    [MethodImpl(Compile.Inline)]
    private Cut CutAt(int customer, int side, bool atEnd, ref Rng random)
    {
        int slot = plan.SlotOf[customer];
        var sites = plan.SitesOf(slot);
        int leg = sites.IndexOf(customer) - side;
        if (atEnd)
            leg = random.Chance(0.5)
                ? plan.LoadingBefore(sites, leg).Position
                : plan.LoadingAfter(sites, leg + 1).Position - 1;
        var ((from, head), (to, tail)) = (plan.LoadingBefore(sites, leg), plan.LoadingAfter(sites, leg + 1));
        return new(slot, leg + 1, sites[leg], sites[leg + 1], from, to, head, tail);
    }

    /// <summary>
    /// By the two new legs and loads alone. Crossing joins each head to the other's tail; otherwise heads meet, and
    /// tails do.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private double Change(in Cut a, in Cut b, bool crosses)
    {
        double length =
            plan.Metric.Length(a.Before, crosses ? b.After : b.Before)
            + plan.Metric.Length(crosses ? b.Before : a.After, crosses ? a.After : b.After)
            - plan.Metric.Length(a.Before, a.After)
            - plan.Metric.Length(b.Before, b.After);
        if (a.Slot == b.Slot && a.TripStart == b.TripStart)
            return crosses || a.Position == b.Position ? double.PositiveInfinity : plan.Network.PerLength * length;
        return plan.Network.PerLength * length
            + plan.LoadPenalty(a.Head + (crosses ? b.Tail : b.Head))
            + plan.LoadPenalty(a.Tail + (crosses ? b.Head : b.Tail))
            - plan.LoadPenalty(a.Head + a.Tail)
            - plan.LoadPenalty(b.Head + b.Tail);
    }

    private bool TryJoin(in Cut a, in Cut b, bool crosses, ref Rng random)
    {
        ref readonly RotationHeader one = ref plan.Blocks.Headers[a.Slot];
        ref readonly RotationHeader other = ref plan.Blocks.Headers[b.Slot];
        bool isLong = random.Chance(0.5);
        if (a.Slot == b.Slot && !crosses && (isLong || a.TripStart == b.TripStart))
        {
            stretches.Reverse(new(a.Slot, Math.Min(a.Position, b.Position), Math.Max(a.Position, b.Position)));
            return true;
        }
        if (a.Slot != b.Slot && one.IsTour && other.IsTour && isLong)
        {
            return stretches.TryExchange(
                new(a.Slot, a.Position, one.Count + 1),
                crosses ? new(b.Slot, b.Position, other.Count + 1) : new(b.Slot, 1, b.Position),
                !crosses
            );
        }

        // Within their trips. The facility at the far end may go along.
        bool movesRefills =
            a.TripEnd <= one.Count && (crosses ? b.TripEnd <= other.Count : b.TripStart > 0) && random.Chance(0.5);
        int more = movesRefills ? 1 : 0;
        return stretches.TryExchange(
            new(a.Slot, a.Position, a.TripEnd + more),
            crosses ? new(b.Slot, b.Position, b.TripEnd + more) : new(b.Slot, b.TripStart + 1 - more, b.Position),
            !crosses
        );
    }

    /// <param name="Position">Of the stop after it.</param>
    /// <param name="Head">The load of its trip before it.</param>
    private readonly record struct Cut(
        int Slot,
        int Position,
        int Before,
        int After,
        int TripStart,
        int TripEnd,
        double Head,
        double Tail
    );
}
