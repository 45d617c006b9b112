using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Delivers outstanding demands one by one, each in the cheapest way in sight, whole or in parts.</summary>
internal sealed class Placement<TMetric>
    where TMetric : struct, IMetric
{
    // Shortage costs would stop a greedy choice from ever serving the first of a far group.
    private const double OptimismChance = 0.5;

    // Splits seldom pay while demands are small against a vehicle, and seeking them slows a step.
    private const double SplitsPerBulk = 8;
    private const double BundleChance = 0.8;

    // The least part of a demand that an offer may bring: as a rule, and where it fits nowhere else.
    private const double LeastPart = 0.01;
    private const double Sliver = 1e-6;

    // A demand that fits nowhere whole is tried in ever smaller parts, as time may be what is short.
    private const int MostHalvings = 5;
    private const int MostParts = 64;

    private readonly WorkingRoutes<TMetric> plan;
    private readonly SupplyNetwork network;
    private readonly Request request;
    private readonly Offers offers = new();
    private readonly OfferSearch<TMetric> search;
    private readonly long[] order;
    private readonly bool handlingTakesTime;

    // What this step has drawn.
    private bool isOptimistic;
    private bool splits;
    private bool bundles;

    public Placement(WorkingRoutes<TMetric> plan)
    {
        this.plan = plan;
        network = plan.Network;
        request = new(plan.Network, plan.Orders);
        order = new long[plan.Network.Demands.Length];
        search = new(plan, request, offers);
        handlingTakesTime = network.IsTimed && Array.Exists(network.Sites, site => site.LoadTime + site.UnloadTime > 0);
    }

    public void Reset() => search.Reset();

    /// <summary>
    /// Places the demands that the transaction has touched. It gives up once the change must exceed
    /// <paramref name="threshold"/>.
    /// </summary>
    /// <param name="seed">The site that they were removed around.</param>
    [MethodImpl(Compile.Hot)]
    public bool TryPlaceAll(int seed, double threshold, ref Rng random)
    {
        request.IsThorough = false;
        isOptimistic = random.Chance(OptimismChance);
        bundles = random.Chance(BundleChance);
        splits = random.Chance(SplitsPerBulk * network.Scales.MeanBulk);
        request.AvoidsOvertime = random.Chance(0.5);
        search.Draw(seed, ref random);
        threshold += plan.Orders.Prices().Before;
        foreach (long key in DrawOrder(ref random))
        {
            int demand = (int)key & int.MaxValue;
            for (int parts = 0; parts < MostParts && plan.Orders.Outstanding[demand] > 0; parts++)
            {
                if (plan.Change > threshold || !TryPlace(demand, threshold - plan.Change, ref random))
                    break;
            }
            threshold -= plan.Orders.Price(demand, plan.Orders.Outstanding[demand]);
            if (plan.Change > threshold)
                return false;
        }
        return true;
    }

    /// <summary>For a first plan: places one lot of a demand, if one fits.</summary>
    public bool TryPlaceLot(int demand, bool staysNear, bool thorough, ref Rng random)
    {
        request.IsThorough = thorough;
        isOptimistic = false;
        bundles = true;
        splits = true;
        request.AvoidsOvertime = false;
        search.AskPlainly(staysNear ? network.Demands[demand].Site : -1);
        return TryPlace(demand, double.PositiveInfinity, ref random);
    }

    /// <summary>
    /// At random, largest first, farthest or nearest first, or by window. A site's demands stay together.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private Span<long> DrawOrder(ref Rng random)
    {
        int rule = random.Below(network.HasOpeningTimes ? 17 : 11);
        ulong salt = random.NextBits() | 1;
        int count = 0;
        foreach (var (index, _) in plan.Orders.Outstanding.Changes)
        {
            if (plan.Orders.Outstanding[index] <= 0)
                continue;
            int site = network.Demands[index].Site;
            ref readonly var terms = ref network.Sites[site];
            float rank = rule switch
            {
                < 4 => new Rng(salt + (ulong)site * 0x9E3779B97F4A7C15).Below(1 << 20),
                < 8 => -(float)network.Scales.Bulk[network.DemandsAt(site).First],
                < 10 => -network.Scales.LeastTrip[site],
                < 11 => network.Scales.LeastTrip[site],
                < 13 => (float)(terms.Latest - terms.Earliest),
                < 15 => (float)terms.Earliest,
                _ => -(float)terms.Latest,
            };
            long key = SortKey.Ascending(rank, index);
            int at = count++;
            for (; at > 0 && order[at - 1] > key; at--)
                order[at] = order[at - 1];
            order[at] = key;
        }
        if (!network.IsDeliveryOnly && count > 1)
            ShuffleWithinSites(order.AsSpan(0, count), ref random);
        return order.AsSpan(0, count);
    }

    private void ShuffleWithinSites(Span<long> keys, ref Rng random)
    {
        for (int i = 1, first = 0; i < keys.Length; i++)
        {
            if (network.Demands[(int)keys[i]].Site != network.Demands[(int)keys[first]].Site)
                first = i;
            else if (first + random.Below(i - first + 1) is var other)
                (keys[i], keys[other]) = (keys[other], keys[i]);
        }
    }

    [MethodImpl(Compile.Hot)]
    private bool TryPlace(int demand, double bound, ref Rng random)
    {
        if (plan.Lots.Free == 0)
            return false;
        double left = plan.Orders.Outstanding[demand];
        var bundle = bundles ? Bundle(network.Demands[demand].Site) : default;
        double bulk = splits ? network.Scales.Bulk[demand] * left / network.Demands[demand].Quantity : 0;
        bool isStuck = !plan.Orders.Unmet.IsEmpty;
        for (
            int tries = 0;
            tries
                <= (
                    handlingTakesTime && isStuck ? 1 + MostHalvings
                    : isStuck ? 1
                    : 0
                );
            tries++
        )
        {
            double leastPart = tries > 0 ? Sliver : (splits ? LeastPart : 1) / Math.Max(1, bulk);
            request.Seek(demand, left / (1 << Math.Max(0, tries - 1)), bundle, leastPart, ref random);
            offers.Clear(bound);
            search.Gather(ref random);
            if (offers.IsEmpty)
                continue;
            ref readonly var offer = ref offers.Choose();
            ref readonly var wanted = ref network.Demands[demand];
            return (wanted.IsHard || isOptimistic || offer.Cost < wanted.ShortageCost * offer.Quantity)
                && Accept(demand, offer);
        }
        return false;
    }

    [MethodImpl(Compile.Inline)]
    private Cargo Bundle(int site)
    {
        var (first, end) = network.DemandsAt(site);
        Cargo bundle = default;
        for (int index = first; index < end && end - first > 1; index++)
            bundle += Cargo.Of(network.Demands[index], plan.Orders.Outstanding[index]);
        return bundle;
    }

    [MethodImpl(Compile.Hot)]
    private bool Accept(int demand, in Offer offer)
    {
        int slot = offer.Slot == Offer.NewRoute ? plan.Open(offer.Kind, offer.Home) : offer.Slot;
        int drop = offer.Drop;
        if (slot < 0)
            return false;
        if (plan.Blocks.Headers[slot].Kind != offer.Kind)
            plan.Assign(slot, offer.Kind, offer.Home);
        if (offer.IsNewDrop)
            plan.Insert(slot, drop++, network.Demands[demand].Site);
        plan.Deliver(ref plan.Touch(slot)[drop], demand, offer.Stock, offer.Quantity);
        if (offer.PickupAfter != Offer.NoPickup)
            plan.Insert(slot, offer.PickupAfter, network.Stocks[offer.Stock].Site);
        plan.Refresh(slot);
        return true;
    }
}
