using LrpEngine.Modelling;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>Says what a plan makes of each site.</summary>
internal static class SiteKinds
{
    public static SiteKind[] Of(Report report)
    {
        bool[] isOpen = report.Sites.Open(report.Plan);
        return report.Problem is SupplyChainInstance chain ? InChain(chain, report, isOpen) : InNetwork(report, isOpen);
    }

    private static SiteKind[] InNetwork(Report report, bool[] isOpen)
    {
        HashSet<string> shipping = [.. report.Plan.RowsOf<CheckedShipment>().Select(row => row.Shipment.Plant)];

        // Of the sizes at one site, the open one is drawn, or else the first.
        HashSet<string> drawn = [.. report.Plan.OpenDepots.Select(use => use.Depot.Place)];
        return [.. report.Sites.All.Select((each, site) => KindOf(each, isOpen[site]))];

        SiteKind KindOf(MapSite each, bool isChosen) =>
            each.Role switch
            {
                SiteRole.Depot when isChosen => SiteKind.OpenDepot,
                SiteRole.Depot => drawn.Add(each.Site.Place) ? SiteKind.ClosedDepot : SiteKind.OtherSize,
                SiteRole.Facility => isChosen ? SiteKind.OpenFacility : SiteKind.ClosedFacility,
                SiteRole.Source when isChosen || shipping.Contains(each.Site.Id) => SiteKind.OpenPlant,
                SiteRole.Source => SiteKind.ClosedPlant,
                _ => SiteKind.Customer,
            };
    }

    /// <summary>A site there may be a base, hold stock and have a demand, all at once.</summary>
    private static SiteKind[] InChain(SupplyChainInstance chain, Report report, bool[] isOpen)
    {
        HashSet<string> loadedFrom =
        [
            .. from route in report.Plan.Routes
            from stop in route.Route.Stops.Zip(route.Route.Cargo ?? [])
            where stop.Second.Values.Any(quantity => quantity > 0)
            select stop.First,
        ];
        HashSet<int> wanting = [.. chain.Demands.Select(demand => demand.Site)];
        return [.. report.Sites.All.Select(KindOf)];

        SiteKind KindOf(MapSite each, int site)
        {
            if (isOpen[site])
                return SiteKind.Base;
            if (loadedFrom.Contains(each.Site.Id))
                return SiteKind.Source;
            if (wanting.Contains(site) || each.Role == SiteRole.Customer)
                return SiteKind.Customer;
            return each.Role == SiteRole.Depot ? SiteKind.IdleBase : SiteKind.IdleSource;
        }
    }
}
