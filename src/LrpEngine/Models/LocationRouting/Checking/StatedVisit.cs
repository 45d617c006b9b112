using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Checking;

/// <summary>A stop of a route, and its share of the customer's amounts.</summary>
internal readonly record struct StatedVisit(CustomerNode Customer, double Share)
{
    public double Demand => Share * Customer.Demand;

    public double Volume => Share * Customer.Terms.Volume;

    public double Pickup => Share * Customer.Terms.Pickup;

    public double PickupVolume => Share * Customer.Terms.PickupVolume;

    public double Work => Customer.ServiceTime + Customer.Terms.UnloadTime * Demand;
}
