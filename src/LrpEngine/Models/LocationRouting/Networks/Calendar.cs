using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Networks;

/// <summary>The days of a problem whose demand differs from day to day.</summary>
/// <param name="Days">At least one.</param>
/// <param name="HasFixedTerritories">Whether a customer has the same depot on all days.</param>
internal sealed record Calendar(IReadOnlyList<OrderDay> Days, bool HasFixedTerritories)
{
    /// <summary>
    /// The customers with their amounts on the average day, in which each day weighs as often as it repeats.
    /// </summary>
    public CustomerNode[] Average(IReadOnlyList<CustomerNode> customers)
    {
        var means = new Order[customers.Count];
        double repeats = Days.Sum(day => day.Repeats);
        foreach (var day in Days)
        {
            double weight = repeats > 0 ? day.Repeats / repeats : 1.0 / Days.Count;
            foreach (var order in day.Orders)
                means[order.Customer] = means[order.Customer].Plus(order, weight);
        }
        return [.. customers.Select((customer, row) => means[row].AppliedTo(customer))];
    }
}

/// <param name="Repeats">How often its routes are paid for.</param>
/// <param name="Orders">One for each customer who orders, in the order of their rows. There may be none.</param>
internal sealed record OrderDay(string Id, double Repeats, Order[] Orders) : INamed;

/// <summary>The sum of a customer's order lines for one day.</summary>
/// <param name="Customer">The customer's row.</param>
internal readonly record struct Order(int Customer, double Demand, double Volume, double Pickup, double PickupVolume)
{
    /// <summary>Whether it has an amount that only the rules of a fleet know.</summary>
    public bool HasFleetAmounts => Volume > 0 || Pickup > 0 || PickupVolume > 0;

    public Order Plus(Order other, double weight = 1) =>
        new(
            Customer,
            Demand + weight * other.Demand,
            Volume + weight * other.Volume,
            Pickup + weight * other.Pickup,
            PickupVolume + weight * other.PickupVolume
        );

    /// <summary>The customer with these amounts in place of its own.</summary>
    public CustomerNode AppliedTo(CustomerNode customer)
    {
        var terms = customer.Terms;
        if ((terms.Volume, terms.Pickup, terms.PickupVolume) != (Volume, Pickup, PickupVolume))
            terms = terms with { Volume = Volume, Pickup = Pickup, PickupVolume = PickupVolume };
        return customer with { Demand = Demand, Terms = terms == ServiceTerms.Plain ? ServiceTerms.Plain : terms };
    }
}
