using System.Runtime.CompilerServices;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>The cheapest offer for all of a demand, and each route's best for a part of it.</summary>
internal sealed class Offers
{
    // So many offers for a part are kept, and the best few of them are tried as the first of a split delivery.
    private const int MostParts = 16;
    private const int MostFirstParts = 4;

    // Shares that add up to this deliver everything, but for rounding.
    private const double FullShare = 1 - 1e-9;

    // In place of the number of a part.
    private const int Whole = -1;

    private readonly Offer[] parts = new Offer[MostParts];
    private Offer whole;
    private int count;

    /// <summary>An offer that costs this much is of no use.</summary>
    public double CostToBeat => whole.Cost;

    /// <summary>Whether the best offer only adds cargo to calls that a route makes anyway.</summary>
    public bool HasFreeRide
    {
        [MethodImpl(Compile.Inline)]
        get => whole is { Share: > 0, IsNewDrop: false, PickupAfter: Offer.NoPickup };
    }

    public bool IsEmpty => count == 0 && whole.Share == 0;

    [MethodImpl(Compile.Inline)]
    public void Clear(double costToBeat)
    {
        whole.Cost = costToBeat;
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
        DropPartsDearerThanWhole();
        if (count == 0)
            return ref whole;
        SortParts();
        bool hasWhole = whole.Share > 0;
        int chosen = hasWhole ? Whole : 0;
        double least = hasWhole ? whole.Cost : double.PositiveInfinity;
        for (int first = 0; first < Math.Min(count, MostFirstParts); first++)
        {
            double cost = CostOfSplit(first, least);
            if (cost < least)
            {
                chosen = first;
                least = cost;
            }
        }

        return ref chosen == Whole ? ref whole : ref parts[chosen];
    }

    [MethodImpl(Compile.Inline)]
    private void DropPartsDearerThanWhole()
    {
        int kept = 0;
        for (int i = 0; i < count; i++)
        {
            if (parts[i].Cost < whole.Cost)
                parts[kept++] = parts[i];
        }

        count = kept;
    }

    [MethodImpl(Compile.Inline)]
    private void SortParts()
    {
        for (int i = 1; i < count; i++)
        {
            for (int at = i; at > 0 && IsBetter(parts[at], parts[at - 1]); at--)
                (parts[at], parts[at - 1]) = (parts[at - 1], parts[at]);
        }
    }

    /// <summary>
    /// What it costs to deliver everything, beginning with one part; <paramref name="least"/> if that is less. The
    /// other parts follow in their order, and any one that is left may finish.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private double CostOfSplit(int first, double least)
    {
        double cost = parts[first].Cost;
        double share = parts[first].Share;
        for (int next = 0; next < count && cost < least; next++)
        {
            if (next == first)
                continue;
            for (int last = next; last < count; last++)
            {
                bool finishes = last != first && share + parts[last].Share >= FullShare;
                if (finishes && cost + parts[last].Cost < least)
                    least = cost + parts[last].Cost;
            }

            cost += parts[next].Cost;
            share += parts[next].Share;
        }

        return least;
    }

    /// <summary>Whether it costs less for its share, or brings more for no more.</summary>
    [MethodImpl(Compile.Inline)]
    private static bool IsBetter(in Offer offer, in Offer other) =>
        offer.Cost * other.Share < other.Cost * offer.Share || (offer.Cost <= other.Cost && offer.Share > other.Share);
}
