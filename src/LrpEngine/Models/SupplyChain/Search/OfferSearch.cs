using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Asks routes for offers, the likely and quick ones first, so that their offers rule out the slow ones early.
/// </summary>
internal sealed class OfferSearch<TMetric>(WorkingRoutes<TMetric> plan, Request request, Offers offers)
    where TMetric : struct, IMetric
{
    // Fixed costs would stop a greedy choice from ever opening a route, and it would always take the cheapest kind of
    // vehicle.
    private const double WaiverChance = 0.05;
    private const double OneKindChance = 0.2;

    private const int FewRoutes = 8;

    // Where near bases are asked first, each offers at most so many kinds of vehicle.
    private const int MostKinds = 32;

    // From so many words in a set of routes, joining the neighbours' sets would take longer than asking the routes.
    private const int ManyWords = 16;

    // Most steps try only the routes of the seed's neighbours, and the rest find a far route that passes by. Windows
    // make routes roam.
    private readonly (int Neighbours, double AllChance) reach = plan.Network.HasOpeningTimes ? (64, 0.3) : (14, 0.1);

    private readonly SupplyNetwork network = plan.Network;
    private readonly BaseLoadScan<TMetric> scan = new(plan, request, offers);
    private readonly RouteOffers<TMetric> routes = new(plan, request, offers);
    private readonly double leastFixedCost = plan.Network.Kinds.Select(kind => kind.FixedCost).DefaultIfEmpty().Min();
    private readonly Visit[] emptyRoute = new Visit[2];
    private ulong[] nearRoutes = [];
    private ulong[] callers = [];

    // What this step has drawn.
    private bool waivesFixed;
    private bool staysNear;
    private int onlyKind;

    public void Reset()
    {
        nearRoutes = new ulong[plan.Words];
        callers = new ulong[plan.Words];
        routes.Reset();
    }

    /// <summary>
    /// From now on, asks every vehicle at its true cost, and the routes near a site; all routes, for -1.
    /// </summary>
    public void AskPlainly(int site)
    {
        waivesFixed = false;
        onlyKind = -1;
        FindNearRoutes(site, int.MaxValue);
    }

    /// <summary>Chooses whom a step around a site asks.</summary>
    [MethodImpl(Compile.Hot)]
    public void Draw(int seed, ref Rng random)
    {
        waivesFixed = random.Chance(WaiverChance);
        onlyKind = network.Kinds.Length > 1 && random.Chance(OneKindChance) ? random.Below(network.Kinds.Length) : -1;
        FindNearRoutes(random.Chance(reach.AllChance) || plan.Slots <= FewRoutes ? -1 : seed, reach.Neighbours);
    }

    [MethodImpl(Compile.Hot)]
    public void Gather(ref Rng random)
    {
        int site = request.Demand.Site;
        FindCallers(site);
        for (int word = 0; word < callers.Length; word++)
            FromCalls(word, callers[word], callThere: true, ref random);
        if (offers.HasFreeRide)
            return;
        bool scans = !request.IsThorough && !network.TimeCosts && !network.HasDurations && !network.HasTwins;
        for (int word = 0; word << 6 < plan.Slots; word++)
        {
            ulong others = nearRoutes[word] & ~callers[word] & InUse(word);
            FromCalls(word, scans ? scan.Gather(word << 6, others) : others, callThere: false, ref random);
        }
        for (int i = 0; i < plan.Blocks.Changes.Length && network.Kinds.Length > 1; i++)
            WithLargerVehicle(plan.Blocks.Changes[i].Index, ref random);
        for (int word = 0; word << 6 < plan.Slots && !network.IsDeliveryOnly; word++)
            FromOthers(word, callers[word], ref random);
        for (int word = 0; word << 6 < plan.Slots && !network.IsDeliveryOnly; word++)
            FromOthers(word, nearRoutes[word] & ~callers[word] & InUse(word), ref random);
        if (network.Scales.LeastTrip[site] + (waivesFixed ? 0 : leastFixedCost) < offers.Bar)
            FromNewRoutes(site, ref random);
    }

    [MethodImpl(Compile.Hot)]
    private void FindNearRoutes(int site, int count)
    {
        Span<ulong> near = nearRoutes;
        staysNear = site >= 0;
        if (site < 0)
            near.Fill(ulong.MaxValue);
        else if (near.Length >= ManyWords)
        {
            plan.CallersAt(site).CopyTo(near);
            foreach (int neighbour in network.Neighbours[site])
            {
                if (plan.LastCallerAt(neighbour) is >= 0 and var slot)
                    near[slot >> 6] |= 1UL << slot;
            }
        }
        else
        {
            var neighbours = network.Neighbours[site];
            for (int word = 0; word < near.Length; word++)
            {
                ulong slots = plan.CallersAt(site)[word];
                foreach (int neighbour in neighbours[..Math.Min(neighbours.Length, count)])
                    slots |= plan.CallersAt(neighbour)[word];
                near[word] = slots;
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private ulong InUse(int word) => plan.Slots >= (word + 1) << 6 ? ulong.MaxValue : (1UL << plan.Slots) - 1;

    /// <summary>Notes the routes that call at a site just now, and counts every touched route as near.</summary>
    [MethodImpl(Compile.Inline)]
    private void FindCallers(int site)
    {
        for (int word = 0; word < callers.Length; word++)
            callers[word] = plan.CallersAt(site)[word];
        bool isFirstLot =
            network.IsDeliveryOnly
            && plan.Orders.Outstanding[request.Index] == request.Demand.Quantity
            && network.DemandsAt(site) is var (first, end)
            && end == first + 1;
        foreach (ref readonly var entry in plan.Blocks.Changes)
        {
            int word = entry.Index >> 6;
            ulong bit = 1UL << entry.Index;
            nearRoutes[word] |= bit;
            callers[word] =
                !isFirstLot && plan.SitesOf(entry.Index).Contains(site) ? callers[word] | bit : callers[word] & ~bit;
        }
    }

    [MethodImpl(Compile.Inline)]
    private void FromCalls(int word, ulong slots, bool callThere, ref Rng random)
    {
        for (; slots != 0; slots &= slots - 1)
        {
            int slot = (word << 6) + BitOperations.TrailingZeroCount(slots);
            ref readonly var rota = ref plan.Blocks.Headers[slot];
            if (rota.Vehicle is null || !plan.MayGrow(slot, 1))
                continue;
            var offer = new Offer(slot, rota.Kind, rota.Home);
            routes.GatherFromCalls(ref offer, rota, callThere, plan.VisitsOf(slot), ref random);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void FromOthers(int word, ulong slots, ref Rng random)
    {
        for (; slots != 0; slots &= slots - 1)
        {
            int slot = (word << 6) + BitOperations.TrailingZeroCount(slots);
            ref readonly var rota = ref plan.Blocks.Headers[slot];
            if (rota.Vehicle is not { } vehicle || !plan.MayGrow(slot, 2))
                continue;
            var offer = new Offer(slot, rota.Kind, rota.Home);
            routes.GatherFromOthers(
                ref offer,
                vehicle.LongestDay - rota.Duration + rota.Waits,
                plan.VisitsOf(slot),
                ref random
            );
        }
    }

    [MethodImpl(Compile.Hot)]
    private void WithLargerVehicle(int slot, ref Rng random)
    {
        ref readonly var rota = ref plan.Blocks.Headers[slot];
        if (
            rota.Vehicle is not { } vehicle
            || request.RoomOn(vehicle, rota) >= request.Quantity
            || !plan.MayGrow(slot, 1)
        )
            return;
        var offer = new Offer(slot, -1, rota.Home) { Cost = offers.Bar };
        foreach (int kind in network.KindsAt(rota.Home))
        {
            var other = network.Kinds[kind];
            if (plan.FreeVehicles[kind] == 0 || !rota.Fits(other) || request.RoomOn(other, rota) < request.Quantity)
                continue;
            double cost =
                (waivesFixed ? 0 : other.FixedCost - vehicle.FixedCost)
                + (other.PerLength - vehicle.PerLength) * rota.Length;
            if (cost < offer.Cost && other.LongestDay >= vehicle.LongestDay && other.StandsInFor(vehicle, rota.Home))
            {
                offer.Kind = kind;
                offer.Cost = cost;
            }
        }
        if (offer.Kind >= 0)
            routes.GatherFromCalls(ref offer, rota, callsThere: true, plan.VisitsOf(slot), ref random);
    }

    [MethodImpl(Compile.Hot)]
    private void FromNewRoutes(int site, ref Rng random)
    {
        bool isChosen = onlyKind >= 0 && plan.FreeVehicles[onlyKind] > 0;
        if (staysNear && !isChosen && network.NearBases is { } near)
        {
            foreach (int home in near[site])
                FromBase(home, site, ref random);
            return;
        }
        for (int kind = isChosen ? onlyKind : 0, end = isChosen ? kind + 1 : network.Kinds.Length; kind < end; kind++)
        {
            if (plan.FreeVehicles[kind] == 0)
                continue;
            foreach (int home in network.Kinds[kind].Bases)
                FromNewRoute(kind, home, site, ref random);
        }
    }

    private void FromBase(int home, int site, ref Rng random)
    {
        int[] kinds = network.KindsAt(home);
        for (int i = 0, asked = 0; i < kinds.Length && asked < MostKinds; i++)
        {
            if (plan.FreeVehicles[kinds[i]] == 0)
                continue;
            FromNewRoute(kinds[i], home, site, ref random);
            asked++;
        }
    }

    [MethodImpl(Compile.Inline)]
    private void FromNewRoute(int kind, int home, int site, ref Rng random)
    {
        var vehicle = network.Kinds[kind];
        ref readonly var terms = ref network.Sites[home];
        double setOut = (waivesFixed ? 0 : vehicle.FixedCost) + vehicle.CostOfTime(terms.StopTime);
        var offer = new Offer(Offer.NewRoute, kind, home) { Cost = setOut };
        double trip = plan.Metric.Length(home, site) + plan.Metric.Length(site, home);
        if (trip < plan.Metric.Blocked && offer.Cost + vehicle.PerLength * trip >= offers.Bar)
            return;
        emptyRoute[0] = new()
        {
            Site = home,
            Start = terms.Earliest,
            Dwell = terms.StopTime,
        };
        double due = terms.Earliest + vehicle.LongestDay;
        emptyRoute[1] = new()
        {
            Site = home,
            Start = terms.Earliest + terms.StopTime,
            Due = due,
        };
        routes.GatherFromCalls(ref offer, default, callsThere: false, emptyRoute, ref random);
        if (!network.IsDeliveryOnly)
            routes.GatherFromOthers(ref offer, vehicle.LongestDay, emptyRoute, ref random);
    }
}
