using LrpEngine.Geometry;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>Finds the kind of vehicle that first plans favour and estimates assume.</summary>
internal static class UsualVehicle
{
    private const int Sample = 50;

    // A trip is about so many times as long as the way to its customers, and seldom has more stops than these.
    private const double TripPerRadius = 3;
    private const double MostStops = 30;

    /// <summary>The kinds, with first the one whose full trip costs least for each average customer.</summary>
    /// <param name="points">Those of the customers, and then of the depots.</param>
    public static VehicleTerms[] First(IReadOnlyList<VehicleTerms> kinds, CustomerNode[] customers, Point[] points)
    {
        if (kinds.Count == 1 || customers.Length == 0 || points.Length == customers.Length)
            return [.. kinds];
        double trip = TripPerRadius * MeanRadius(customers.Length, points);
        double weight = customers.Average(customer => Math.Max(customer.Demand, customer.Terms.Pickup));
        double volume = customers.Average(customer => Math.Max(customer.Terms.Volume, customer.Terms.PickupVolume));
        return [.. kinds.OrderBy(kind => kind.Count == 0).ThenBy(CostPerStop)];

        double CostPerStop(VehicleTerms kind)
        {
            double stops = Math.Min(
                MostStops,
                Math.Min(Holds(kind.Capacity, weight), Holds(kind.VolumeCapacity, volume))
            );
            double perLength = kind.CostPerDistance + kind.CostPerTime * kind.TimeFactor / kind.Speed;
            return (kind.FixedCost / kind.MaxTrips + perLength * trip) / stops;
        }
    }

    private static double Holds(double capacity, double each) => each > 0 ? capacity / each : double.PositiveInfinity;

    private static double MeanRadius(int customers, Point[] points)
    {
        var depots = points[customers..];
        return Enumerable
            .Range(0, Sample)
            .Select(i => points[(int)((long)i * customers / Sample)])
            .Average(customer => depots.Min(depot => customer.DistanceTo(depot)));
    }
}
