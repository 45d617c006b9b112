using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>The demand that offers are being sought for, and how much of it a vehicle has room for.</summary>
internal sealed class Request(SupplyNetwork network, Orders orders)
{
    private readonly float[] noBlinks = Blinks.NewEmptyPattern();
    private readonly float[] someBlinks = Blinks.NewUsualPattern();
    private double unitsPerWeight;
    private double unitsPerVolume;
    private double perOutstanding;
    private Cargo siteNeed;

    /// <summary>The demand's number.</summary>
    public int Index;
    public Demand Demand;

    /// <summary>How much is sought.</summary>
    public double Quantity;

    /// <summary>The least that is worth an offer.</summary>
    public double Least;

    /// <summary>Whether to overlook nothing, and to trust no float.</summary>
    public bool IsThorough;

    /// <summary>The legs that a scan overlooks, so that the same demand does not always go to the same place.</summary>
    public Blinks Blinks;

    /// <summary>Whether a soft limit on time is kept like a hard one when a visit is topped up.</summary>
    public bool AvoidsOvertime;

    /// <param name="need">What the site needs in all. An offer without room for it counts as a part.</param>
    /// <param name="leastPart">Of the quantity.</param>
    [MethodImpl(Compile.Inline)]
    public void Seek(int index, double quantity, Cargo need, double leastPart, ref Rng random)
    {
        Index = index;
        Demand = network.Demands[index];
        Quantity = quantity;
        siteNeed = need;
        Least = quantity * leastPart * (1 - Orders.RoundingError);
        unitsPerWeight = 1 / Demand.Weight;
        unitsPerVolume = 1 / Demand.Volume;
        perOutstanding = 1 / orders.Outstanding[index];
        Blinks = new(IsThorough ? noBlinks : someBlinks, random.Below(Blinks.Period));
    }

    /// <summary>The units that fit in so much weight and volume.</summary>
    [MethodImpl(Compile.Inline)]
    public double Room(double weight, double volume)
    {
        double byWeight = Demand.Weight > 0 ? weight * unitsPerWeight : double.PositiveInfinity;
        double byVolume = Demand.Volume > 0 ? volume * unitsPerVolume : double.PositiveInfinity;
        return double.MinNative(byWeight, byVolume);
    }

    [MethodImpl(Compile.Inline)]
    public double RoomOn(VehicleKind vehicle, in RouteSummary route) =>
        Room(vehicle.Weight - route.Weight, vehicle.Volume - route.Volume);

    /// <summary>What is sought, if it fits but for rounding; else the room.</summary>
    [MethodImpl(Compile.Inline)]
    public double Fit(double room) => room >= Quantity * (1 - Orders.RoundingError) ? Quantity : room;

    /// <inheritdoc cref="Offer.Share"/>
    [MethodImpl(Compile.Inline)]
    public double Share(double quantity, double weight, double volume)
    {
        double share = quantity * perOutstanding;
        if (siteNeed.Weight > weight)
            share = double.MinNative(share, weight / siteNeed.Weight);
        if (siteNeed.Volume > volume)
            share = double.MinNative(share, volume / siteNeed.Volume);
        return share * (1 + Orders.RoundingError);
    }
}
