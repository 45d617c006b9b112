using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace LrpEngine.Models.Refill.Search;

/// <summary>A way through one facility or several.</summary>
/// <param name="Facility">The last of them.</param>
/// <param name="Before">The way to the facility before that one, if there is one.</param>
internal sealed record RefillWay(double Cost, double Time, int Facility, RefillWay? Before) : Tradeoff(Cost, Time, 0);

/// <summary>Finds the best ways to refill between two sites.</summary>
/// <param name="usable">By site; null for all facilities.</param>
internal sealed class RefillWays(RefillNetwork network, bool[]? usable)
{
    // Up to so many facilities, a gap may lead through several where that is a shortcut or the only road.
    private const int MostChained = 32;

    // Up to so many facilities are all tried in a gap. More are searched in a tree, or under a table only near the gap.
    private const int MostTried = 256;

    // A leg without a road costs so many times a chain's penalty for it, which is far above any plan.
    private const double BlockedFactor = 1e3;

    private readonly int[] facilities = [.. network.FacilitySites.Where(site => usable?[site] ?? true)];
    private readonly double leastUseCost = network.UseCost.Skip(network.Depot + 1).DefaultIfEmpty().Min();
    private FacilityTree? tree;

    private RefillNetwork Network => network;

    /// <summary>
    /// Fills <paramref name="ways"/> with the cheapest way, or if time counts with all that no other beats. Each has
    /// what it adds to the direct leg.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Find(int from, int to, bool timed, List<RefillWay> ways)
    {
        ways.Clear();
        var gap = new Gap(this, from, to, timed, ways);
        if (!network.IsMetric && facilities.Length <= MostChained)
        {
            foreach (var way in ChainsFrom(from, timed))
                gap.Finish(way.Cost, way.Time, way.Facility, way.Before);
            return;
        }

        int[] near = network.NearFacilities[from];
        gap.VisitAll(near);
        if (near.Length == network.FacilityCount)
            return;

        // By the triangle inequality, no facility beyond the near ones can do better than this.
        double leastBeyond = 2 * (Leg(from, near[^1]).Cost - gap.Direct.Cost) + leastUseCost;
        if (network.IsMetric && !timed && ways is [var best] && leastBeyond >= best.Cost)
            return;

        if (facilities.Length <= MostTried || (network.HasTable && ways.Count == 0))
        {
            gap.VisitAll(facilities);
        }
        else if (network.HasTable)
        {
            gap.VisitAll(network.NearFacilities[to]);
        }
        else
        {
            tree ??= new(network, facilities);
            tree.Search(from, to, ref gap);
        }
    }

    /// <summary>The ways from a site to each facility, perhaps through others.</summary>
    private IEnumerable<RefillWay> ChainsFrom(int from, bool timed)
    {
        var reached = Array.ConvertAll(facilities, _ => new List<RefillWay>());
        var waiting = new Queue<RefillWay>([new(0, 0, from, null)]);
        while (waiting.TryDequeue(out var way))
        {
            for (int i = 0; i < facilities.Length; i++)
            {
                int facility = facilities[i];
                if (facility == way.Facility)
                    continue;
                var leg = Leg(way.Facility, facility);
                double cost = way.Cost + leg.Cost + network.UseCost[facility];
                double time = way.Time + leg.Time + network.ServiceTime[facility];
                if (!timed && reached[i] is [var known] && known.Cost <= cost)
                    continue;
                var next = new RefillWay(cost, time, facility, way.Facility == from ? null : way);
                if (Tradeoff.TryAdd(reached[i], next, timed))
                    waiting.Enqueue(next);
            }
        }

        return reached.SelectMany(ways => ways);
    }

    private PricedLeg Leg(int from, int to)
    {
        var (length, time) = network.Leg(from, to);
        return double.IsFinite(length)
            ? new(network.PerLength * length, time)
            : new(BlockedFactor * network.Scales.PerBlockedLeg, 0);
    }

    private bool MayUse(int facility) => usable is null || usable[facility];

    private readonly record struct PricedLeg(double Cost, double Time);

    /// <summary>Collects the ways through facilities between two sites.</summary>
    private readonly struct Gap(RefillWays owner, int from, int to, bool timed, List<RefillWay> ways) : IFacilityVisitor
    {
        public PricedLeg Direct { get; } = owner.Leg(from, to);

        public bool MayGain(double length, double useCost, double serviceTime)
        {
            double cost = owner.Network.PerLength * length + useCost - Direct.Cost;
            double time = owner.Network.Pace * length + serviceTime - Direct.Time;
            foreach (var way in ways.AsSpan())
            {
                if (way.Cost <= cost && (!timed || way.Time <= time))
                    return false;
            }

            return true;
        }

        [MethodImpl(Compile.Inline)]
        public void VisitAll(int[] facilities)
        {
            foreach (int facility in facilities)
                Visit(facility);
        }

        public void Visit(int facility)
        {
            if (!owner.MayUse(facility))
                return;
            var leg = owner.Leg(from, facility);
            double cost = leg.Cost + owner.Network.UseCost[facility];
            double time = leg.Time + owner.Network.ServiceTime[facility];
            Finish(cost, time, facility, null);
        }

        /// <summary>Completes a way that has led to a facility.</summary>
        public void Finish(double cost, double time, int facility, RefillWay? before)
        {
            var leg = owner.Leg(facility, to);
            double addedCost = cost + leg.Cost - Direct.Cost;
            double addedTime = time + leg.Time - Direct.Time;
            if (timed || ways.Count == 0 || addedCost < ways[0].Cost)
                Tradeoff.TryAdd(ways, new(addedCost, addedTime, facility, before), timed);
        }
    }
}
