using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Checking;

/// <summary>Whether each customer is served in full, or else rightly left out.</summary>
/// <param name="listed">The ids that the plan gives as skipped.</param>
/// <param name="isListed">Whether the plan lists any, on any day. If not, the routes alone say who is skipped.</param>
internal sealed class Coverage(IEnumerable<string> listed, bool isListed)
{
    private readonly Dictionary<string, int> timesListed = listed.CountBy(id => id).ToDictionary();

    // By customer, the sum of its visits' shares less one for each visit. Most customers thus need no entry.
    private readonly Dictionary<string, double> offWhole = [];

    public void AddShare(string customer, double share)
    {
        if (share != 1)
            offWhole[customer] = offWhole.GetValueOrDefault(customer) + (share - 1);
    }

    /// <summary>In words that follow the customer's name; null if it breaks no rule.</summary>
    public string? Fault(CustomerNode customer, int visits)
    {
        int mentions = timesListed.GetValueOrDefault(customer.Id);
        bool isOptional = customer.Terms.SkipCost is not null;
        double shares = visits + offWhole.GetValueOrDefault(customer.Id);
        return visits switch
        {
            > 0 when mentions > 0 => "is on a route, but is listed as skipped",
            0 when mentions > 0 && !isOptional => "is skipped, but has no skipCost",
            0 when mentions > 1 => $"is listed as skipped {mentions} times",
            0 when !isOptional => "is on no route",
            0 when mentions == 0 && isListed => "is on no route, and is not listed as skipped",
            > 1 when !customer.Terms.Split => $"is visited {visits} times",
            > 0 when !CheckedLegs.AreEqual(shares, 1) => $"has shares that add up to {Quote.Number(shares)}, not 1",
            _ => null,
        };
    }
}
