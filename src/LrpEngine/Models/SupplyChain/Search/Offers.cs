using System.Runtime.CompilerServices;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>A way to deliver some of a demand.</summary>
internal struct Offer(int slot, int kind, int home)
{
    public const int NewRoute = -1;
    public const int NoPickup = -1;

    /// <summary>The route, and the vehicle and base that it would have.</summary>
    public int Slot = slot;
    public int Kind = kind;
    public int Home = home;

    /// <summary>The stock, and the visit after which a new call at its site goes.</summary>
    public int Stock;
    public int PickupAfter = NoPickup;

    /// <summary>The visit that unloads, or the one before a new visit. It is counted without a new pickup.</summary>
    public int Drop;
    public bool IsNewDrop;

    public double Quantity;
    public double Cost;

    /// <summary>The part of what the site still needs that it has room for.</summary>
    public double Share;
}

/// <summary>The cheapest offer for all of a demand, and each route's best for a part of it.</summary>
internal sealed class Offers
{
    private const int MostParts = 16;
    private const int MostLeaders = 4;

    private readonly Offer[] parts = new Offer[MostParts];
    private Offer whole;
    private int count;

    /// <summary>An offer that costs this much is of no use.</summary>
    public double Bar => whole.Cost;

    /// <summary>Whether the best offer only adds cargo to calls that a route makes anyway.</summary>
    public bool HasFreeRide => whole is { Share: > 0, IsNewDrop: false, PickupAfter: Offer.NoPickup };

    public bool IsEmpty => count == 0 && whole.Share == 0;

    [MethodImpl(Compile.Inline)]
    public void Clear(double bar)
    {
        whole.Cost = bar;
        whole.Share = 0;
        count = 0;
    }

    [MethodImpl(Compile.Inline)]
    public void Add(in Offer offer)
    {
        if (!(offer.Cost < whole.Cost))
            return;
        if (offer.Share >= 1)
            whole = offer;
        else if (count > 0 && parts[count - 1].Slot == offer.Slot)
        {
            if (IsBetter(offer, parts[count - 1]))
                parts[count - 1] = offer;
        }
        else if (count < MostParts)
            parts[count++] = offer;
        else if (IsBetter(offer, parts[^1]))
            parts[^1] = offer;
    }

    /// <summary>
    /// The first offer of the cheapest way to deliver everything that is in sight; else the one that costs least for
    /// its share.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public ref readonly Offer Choose()
    {
        int kept = 0;
        for (int i = 0; i < count; i++)
        {
            if (parts[i].Cost < whole.Cost)
                parts[kept++] = parts[i];
        }
        if ((count = kept) == 0)
            return ref whole;
        for (int i = 1; i < count; i++)
        {
            for (int at = i; at > 0 && IsBetter(parts[at], parts[at - 1]); at--)
                (parts[at], parts[at - 1]) = (parts[at - 1], parts[at]);
        }
        var (chosen, least) = whole.Share > 0 ? (-1, whole.Cost) : (0, double.PositiveInfinity);
        for (int first = 0; first < Math.Min(count, MostLeaders); first++)
        {
            // The others follow in the order of their cost for a share, and any one that is left may finish.
            double cost = parts[first].Cost;
            double share = parts[first].Share;
            for (int next = 0; next < count && cost < least; next++)
            {
                if (next == first)
                    continue;
                for (int last = next; last < count; last++)
                {
                    if (last != first && share + parts[last].Share >= 1 - 1e-9 && cost + parts[last].Cost < least)
                    {
                        chosen = first;
                        least = cost + parts[last].Cost;
                    }
                }
                cost = cost + parts[next].Cost;
                share = share + parts[next].Share;
            }
        }
        return ref chosen < 0 ? ref whole : ref parts[chosen];
    }

    [MethodImpl(Compile.Inline)]
    private static bool IsBetter(in Offer offer, in Offer other) =>
        offer.Cost * other.Share < other.Cost * offer.Share || (offer.Cost <= other.Cost && offer.Share > other.Share);
}
