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

    // How often an offer is judged by its room for all that the site needs, which keeps its products on one vehicle.
    private const double BundleChance = 0.8;

    // The least part of a demand that an offer may bring: as a rule, and where it fits nowhere else.
    private const double LeastPart = 0.01;
    private const double Sliver = 1e-6;

    // A demand that fits nowhere whole is tried in ever smaller parts, as time may be what is short.
    private const int MostHalvings = 5;

    // A step gives up on a demand after so many lots.
    private const int MostParts = 64;

    private readonly WorkingRoutes<TMetric> plan;
    private readonly SupplyNetwork network;
    private readonly Request request;
    private readonly Offers offers = new();
    private readonly OfferSearch<TMetric> search;
    private readonly PlacingOrder order;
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
        order = new(plan.Network, plan.Orders);
        search = new(plan, request, offers, new(plan, request));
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
        request.AvoidsOvertime = random.CoinFlip();
        search.Draw(seed, ref random);

        // The threshold becomes what the routes may add: the prices that the demands had, less those that they keep.
        threshold += plan.Orders.Prices().Before;
        foreach (long key in order.Draw(ref random))
        {
            int demand = SortKey.IndexOf(key);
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
    public bool TryPlaceLot(int demand, bool staysNear, bool isThorough, ref Rng random)
    {
        request.IsThorough = isThorough;
        isOptimistic = false;
        bundles = true;
        splits = true;
        request.AvoidsOvertime = false;
        search.AskPlainly(network.Demands[demand].Site, staysNear);
        return TryPlace(demand, double.PositiveInfinity, ref random);
    }

    /// <summary>Places one lot, if an offer for it costs less than the bound.</summary>
    [MethodImpl(Compile.Hot)]
    private bool TryPlace(int demand, double bound, ref Rng random)
    {
        if (plan.Lots.Free == 0)
            return false;
        double left = plan.Orders.Outstanding[demand];
        var need = bundles ? NeedOf(network.Demands[demand].Site) : default;
        double bulk = splits ? network.Scales.Bulk[demand] * left / network.Demands[demand].Quantity : 0;
        int retries = Retries();
        for (int retry = 0; retry <= retries; retry++)
        {
            // The first retry takes any sliver, and each further one also halves what is sought.
            double quantity = left / (1 << Math.Max(0, retry - 1));
            double leastPart = retry == 0 ? UsualLeastPart(bulk) : Sliver;
            request.Seek(demand, quantity, need, leastPart, ref random);
            offers.Clear(bound);
            search.Gather(ref random);
            if (offers.IsEmpty)
                continue;
            ref readonly var offer = ref offers.Choose();
            ref readonly var wanted = ref network.Demands[demand];
            bool isWorthIt = wanted.IsHard || isOptimistic || offer.Cost < wanted.ShortageCost * offer.Quantity;
            return isWorthIt && Accept(demand, offer);
        }
        return false;
    }

    /// <summary>A plan that meets every demand has no need to try harder.</summary>
    [MethodImpl(Compile.Inline)]
    private int Retries()
    {
        if (plan.Orders.Unmet.IsEmpty)
            return 0;
        return handlingTakesTime ? 1 + MostHalvings : 1;
    }

    /// <param name="bulk">The vehicles that the demand would fill.</param>
    [MethodImpl(Compile.Inline)]
    private double UsualLeastPart(double bulk) => splits ? LeastPart / Math.Max(1, bulk) : 1;

    /// <summary>All that is outstanding at a site; nothing, where it has only one demand.</summary>
    [MethodImpl(Compile.Inline)]
    private Cargo NeedOf(int site)
    {
        var (first, end) = network.DemandsAt(site);
        Cargo need = default;
        if (end - first == 1)
            return need;
        for (int demand = first; demand < end; demand++)
            need += Cargo.Of(network.Demands[demand], plan.Orders.Outstanding[demand]);
        return need;
    }

    [MethodImpl(Compile.Hot)]
    private bool Accept(int demand, in Offer offer)
    {
        int slot = offer.Slot == Offer.NewRoute ? plan.Open(offer.Kind, offer.Home) : offer.Slot;
        if (slot < 0)
            return false;
        if (plan.Blocks.Headers[slot].Kind != offer.Kind)
            plan.Assign(slot, offer.Kind, offer.Home);
        if (offer.IsNewDrop)
            plan.Insert(slot, offer.Drop, network.Demands[demand].Site);
        int drop = offer.IsNewDrop ? offer.Drop + 1 : offer.Drop;
        plan.Deliver(ref plan.Touch(slot)[drop], demand, offer.Stock, offer.Quantity);
        if (offer.PickupAfter != Offer.NoPickup)
            plan.Insert(slot, offer.PickupAfter, network.Stocks[offer.Stock].Site);
        plan.Refresh(slot);
        return true;
    }
}
