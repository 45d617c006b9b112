using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Checking;

/// <summary>Which depots serve each customer, on any day.</summary>
internal sealed class Territories(IReadOnlyList<CustomerNode> customers)
{
    // By the customer's row. Most have one depot, and so no entry among the others.
    private readonly (DepotUse? Use, string? Day)[] first = new (DepotUse?, string?)[customers.Count];
    private readonly OrderedDictionary<(int Customer, DepotUse Use), string?> others = [];

    /// <summary>The rules that the plan breaks if territories are fixed: one for each further depot.</summary>
    public IEnumerable<string> Faults =>
        from other in others
        let earlier = first[other.Key.Customer]
        select $"customer {Quote.Text(customers[other.Key.Customer].Id)} is served {From(earlier.Use, earlier.Day)} "
            + $"and {From(other.Key.Use, other.Value)}, but territories are fixed";

    /// <summary>A depot counts each of its customers once.</summary>
    public void Add(int customer, DepotUse use, string? day)
    {
        if (first[customer].Use == use)
            return;
        if (first[customer].Use is null)
            first[customer] = (use, day);
        else if (!others.TryAdd((customer, use), day))
            return;
        use.Customers++;
    }

    private static string From(DepotUse? use, string? day) =>
        $"from {Quote.Text(use?.Depot.Id ?? "")} on day {Quote.Text(day ?? "")}";
}
