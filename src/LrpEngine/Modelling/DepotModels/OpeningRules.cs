using LrpEngine.Tables;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>The rules on which depots a plan may have open, in every model that chooses them.</summary>
internal static class OpeningRules
{
    public static IEnumerable<string> Faults(DepotInstance instance, IReadOnlyList<DepotUse> open)
    {
        var depots = open.Select(use => use.Depot);
        foreach (var depot in depots.Where(depot => depot.Status == SiteStatus.Excluded))
            yield return $"depot {Quote.Text(depot.Id)} is open, but it is excluded";
        var bySite = depots.Where(depot => depot.Site is not null).GroupBy(depot => depot.Place);
        foreach (var sizes in bySite.Where(sizes => sizes.Count() > 1))
        {
            string ids = string.Join(" and ", sizes.Select(depot => Quote.Text(depot.Id)));
            yield return $"depots {ids} are open, but only one of site {Quote.Text(sizes.Key)} may be";
        }
        if (open.Count < instance.FewestDepots)
            yield return $"{open.Count} depots are open, under the depotCount.min of {instance.FewestDepots}";
        if (open.Count > instance.MostDepots)
            yield return $"{open.Count} depots are open, over the depotCount.max of {instance.MostDepots}";
    }
}
