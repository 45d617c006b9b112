using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>
/// For each customer, what a unit of distance from its depot costs: its share of the trips there and back.
/// </summary>
internal sealed class Traffic
{
    // Before any route is known, a customer takes its demand's part of a vehicle and this part more.
    private const double EvenShare = 0.02;

    private readonly LocationRoutingInstance instance;

    /// <summary>From the demands alone.</summary>
    public Traffic(LocationRoutingInstance instance)
    {
        this.instance = instance;
        Visits = new double[instance.Customers.Count];
        IsOrdering = new bool[Visits.Length];
        if (instance.Calendar is null)
        {
            Array.Fill(Visits, instance.RouteRepeats);
            Array.Fill(IsOrdering, true);
        }

        foreach (var day in instance.Calendar?.Days ?? [])
        {
            foreach (var order in day.Orders)
            {
                Visits[order.Customer] += day.Repeats;
                IsOrdering[order.Customer] = true;
            }
        }

        var largest = instance
            .Vehicles.OrderBy(kind => kind.Count == 0)
            .ThenByDescending(kind => kind.Capacity)
            .First();
        Weights = new double[Visits.Length];
        for (int row = 0; row < Weights.Length; row++)
        {
            double share = Math.Min(
                FillOf(row, largest) + EvenShare,
                instance.Customers[row].Terms.Split ? double.MaxValue : 1
            );
            Weights[row] = (largest.Returns ? 2 : 1) * Trip.RateOf(largest) * Visits[row] * share;
        }
    }

    public double[] Weights { get; }

    /// <summary>By customer, how many of its visits are paid for.</summary>
    public double[] Visits { get; }

    /// <summary>By customer, whether it orders on some day.</summary>
    public bool[] IsOrdering { get; }

    /// <summary>
    /// Takes the weights from a plan's trips, which know of hours and kinds of vehicle. A stop pays for what it fills,
    /// and for an even part of what stays empty.
    /// </summary>
    public void Learn(List<Trip> trips)
    {
        var learnt = new double[Weights.Length];
        foreach (var trip in trips)
        {
            double filled = trip.Stops.Sum(row => FillOf(row, trip.Kind));
            double even = Math.Max(0, 1 - filled) / trip.Stops.Count;
            foreach (int row in trip.Stops)
                learnt[row] +=
                    (trip.Returns ? 2 : 1) * trip.Rate * (FillOf(row, trip.Kind) / Math.Max(1, filled) + even);
        }

        for (int row = 0; row < learnt.Length; row++)
        {
            if (learnt[row] > 0)
                Weights[row] = learnt[row];
        }
    }

    /// <summary>The part of a vehicle that a customer's usual order takes.</summary>
    private double FillOf(int row, VehicleTerms kind)
    {
        var (customer, terms) = (instance.Customers[row], instance.Customers[row].Terms);
        double weight = Math.Max(customer.Demand, terms.Pickup);
        double volume = Math.Max(terms.Volume, terms.PickupVolume);
        double fill = Math.Max(PartOf(weight, kind.Capacity), PartOf(volume, kind.VolumeCapacity));

        // With days, its amounts are those of the average day, on which it may not order.
        return Visits[row] > 0 ? fill * instance.RouteRepeats / Visits[row] : 0;

        static double PartOf(double amount, double capacity) => capacity > 0 ? amount / capacity : 0;
    }
}
