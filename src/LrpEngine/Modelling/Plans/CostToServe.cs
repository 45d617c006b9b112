namespace LrpEngine.Modelling;

/// <summary>A stop, as the cost of a plan is shared by it.</summary>
/// <param name="Customer">Its row.</param>
/// <param name="Quantity">What it gets each time that its route is driven.</param>
/// <param name="Room">How much of the vehicle it takes up, in any unit that its route's stops have in common.</param>
internal readonly record struct Drop(int Customer, double Quantity, double Room);

/// <summary>A part of a plan's cost that one customer causes alone: its skip, or its stock.</summary>
/// <param name="Customer">Its row.</param>
internal readonly record struct OwnCost(int Customer, double Amount);

/// <summary>One customer's share of a plan's cost, by where it arises.</summary>
internal record struct CostShare
{
    /// <summary>What the customer gets in the time that the plan's cost is for.</summary>
    public double Quantity { get; set; }

    public double Delivery { get; set; }

    public double Depot { get; set; }

    public double Supply { get; set; }

    public double Own { get; set; }

    /// <summary>Of the depots and plants that deliver nothing.</summary>
    public double Overhead { get; set; }

    public readonly double Cost => Delivery + Depot + Supply + Own + Overhead;
}

/// <summary>A share of a plan's cost for each customer, in the order of their rows. They add up to it.</summary>
internal sealed record CostToServe(IReadOnlyList<CustomerNode> Customers, CostShare[] Shares);
