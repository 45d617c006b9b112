using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Rules.Days;

/// <summary>What is on board along some consecutive stops of a trip, for them alone, in weight or in volume.</summary>
internal struct TripLoad
{
    /// <summary>What the vehicle brings them.</summary>
    public double Delivered { get; private set; }

    /// <summary>What it takes away from them.</summary>
    public double PickedUp { get; private set; }

    /// <summary>The most that it has on board for them at any time.</summary>
    public double Peak { get; private set; }

    /// <summary>Adds a stop after the others.</summary>
    [MethodImpl(Compile.Inline)]
    public void Append(in Amounts amounts, double share)
    {
        double delivery = share * amounts.Delivery;
        Delivered += delivery;
        PickedUp += share * amounts.Pickup;
        Peak = double.MaxNative(Peak + delivery, PickedUp);
    }
}
