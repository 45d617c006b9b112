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
