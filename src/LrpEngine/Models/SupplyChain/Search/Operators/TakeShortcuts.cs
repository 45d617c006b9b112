using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search.Operators;

/// <summary>
/// Sends a route to a site and a stock for it, or leaves its calls as they are, and leads the legs nearby through other
/// sites. Offers know only direct legs, so they would never find a window that only such a way can make.
/// </summary>
internal sealed class TakeShortcuts<TMetric>(
    WorkingRoutes<TMetric> plan,
    Transit<TMetric> transit,
    RemoveVisits<TMetric> ruin
) : ISupplyOperator
    where TMetric : struct, IMetric
{
    // The routes of so many neighbours are candidates, so many stocks, and so many legs on either side of the site.
    private const int NearNeighbours = 8;
    private const int NearSources = 4;
    private const int NearLegs = 4;

    // How often a demand gets a new route although one passes nearby.
    private const double NewRouteChance = 0.25;

    // How often a visit gets no call at a stock: on a route with other stops, and on a new one, which has only its
    // base.
    private const double NoSourceChance = 0.5;
    private const double NewRouteNoSourceChance = 0.25;

    // Not every leg is diverted, as a way that gains time may cost more than it is worth.
    private const double DivertChance = 0.8;

    private readonly SupplyNetwork network = plan.Network;

    [MethodImpl(Compile.Hot)]
    public Outcome Try(int site, double threshold, ref Rng random)
    {
        if (random.CoinFlip())
            ruin.Try(site, threshold, ref random);
        else
            ruin.TakeUpUnmet(site);
        var (first, end) = network.DemandsAt(site);
        int demand = first < end ? first + random.Below(end - first) : -1;
        bool isWanted = demand >= 0 && plan.Orders.Outstanding[demand] > 0;
        int slot = isWanted ? DrawRoute(site, ref random) : plan.DrawCaller(site, ref random);
        if (slot < 0 || plan.Blocks.Headers[slot].Vehicle is null || !plan.Blocks.MayTouch(slot))
            return Outcome.Loosened;
        int at = isWanted ? AddCalls(slot, demand, ref random) : plan.SitesOf(slot).IndexOf(site) + 1;
        plan.Touch(slot);
        plan.Refresh(slot);
        DivertAround(slot, at, ref random);
        return Outcome.Loosened;
    }

    [MethodImpl(Compile.Inline)]
    private void DivertAround(int slot, int at, ref Rng random)
    {
        bool byTime = random.CoinFlip();
        int last = Math.Min(at + NearLegs, plan.Blocks.Headers[slot].Count);
        for (int leg = Math.Max(0, at - NearLegs); leg <= last; leg++)
        {
            int added = random.Chance(DivertChance) ? transit.Divert(slot, leg, byTime, ref random) : 0;
            if (added > 0)
                plan.Refresh(slot);

            // The new legs are not diverted again.
            leg += added;
            last += added;
        }
    }

    /// <summary>One that passes nearby, or a new one; -1 if there is neither.</summary>
    private int DrawRoute(int site, ref Rng random)
    {
        int neighbour = random.OneOfFirst(NearNeighbours, network.Neighbours[site]);
        int slot = plan.DrawCaller(neighbour, ref random);
        bool runs = slot >= 0 && plan.Blocks.Headers[slot].Vehicle is not null;
        if (network.Kinds.Length == 0 || (runs && !random.Chance(NewRouteChance)))
            return slot;
        int kind = random.Below(network.Kinds.Length);
        int[] bases = network.Kinds[kind].Bases;
        return plan.FreeVehicles[kind] > 0 ? plan.Open(kind, random.OneOf(bases)) : slot;
    }

    /// <summary>
    /// Adds a visit to a demand's site at random, and mostly one to a stock before it. Returns its place.
    /// </summary>
    private int AddCalls(int slot, int demand, ref Rng random)
    {
        int after = random.Below(plan.Blocks.Headers[slot].Count + 1);
        if (!TryAdd(slot, after, network.Demands[demand].Site))
            return after;
        int[] near = network.NearSources[demand];
        bool isNew = plan.Blocks.Headers[slot].Count <= 1;
        if (near.Length == 0 || random.Chance(isNew ? NewRouteNoSourceChance : NoSourceChance))
            return after + 1;
        int source = network.Stocks[random.OneOfFirst(NearSources, near)].Site;
        int legsBack = random.Below(Math.Min(after, NearLegs) + 1);
        return TryAdd(slot, after - legsBack, source) ? after + 2 : after + 1;
    }

    private bool TryAdd(int slot, int after, int site)
    {
        if (!plan.MayAddCall(slot, site))
            return false;
        plan.Insert(slot, after, site);
        return true;
    }
}
