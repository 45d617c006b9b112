using LrpEngine.Depots;
using LrpEngine.Depots.Trunks;
using static LrpEngine.Testing.Laws.Subject;

namespace LrpEngine.Testing.Laws;

/// <summary>
/// Books each depot's whole load at once on new accounts, and holds a chain's own, which took many small steps there,
/// against them.
/// </summary>
/// <param name="Cost">Without penalties.</param>
/// <param name="Surcharge">What the chain pays beyond that. On a ramp it pays less.</param>
internal readonly record struct TrunkAudit(double Cost, double Surcharge, bool IsFeasible)
{
    /// <param name="depots">By depot, what its routes take.</param>
    public static TrunkAudit Of(TrunkAccounts accounts, DepotLoad[] depots)
    {
        var fresh = accounts.Emptied();
        foreach (var (depot, use) in depots.Index().Where(each => each.Item.Routes > 0))
            fresh.Book(depot, [use.Load], 1);
        double cost = fresh.Commit();

        double whole = depots.Sum(use => use.Load);
        double surcharge = 0;
        for (int i = 0; i < fresh.Limits.Length; i++)
        {
            var kept = accounts.Limits[i];
            var limit = fresh.Limits[i] with { Slope = kept.Slope };
            RequireClose(limit.Load, kept.Load, 1 + whole, Law.CachedTotals, "the load of a trunk route or a plant");
            RequireClose(limit.Entry, kept.Entry, 0, Law.CachedTotals, "the cost of a trunk route");
            surcharge += limit.Price(fresh.Dust) - limit.Cost(fresh.Dust);
        }

        return new(cost, surcharge, fresh.IsFeasible);
    }
}
