using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Where a route may load and unload the product that is sought.</summary>
internal sealed class LoadingRules<TMetric>(WorkingRoutes<TMetric> plan, Request request)
    where TMetric : struct, IMetric
{
    private readonly SupplyNetwork network = plan.Network;

    /// <summary>A vehicle may not unload a product at a site where it loads it.</summary>
    [MethodImpl(Compile.Inline)]
    public bool MayUnload(VehicleKind vehicle, in Offer offer, ReadOnlySpan<Visit> visits)
    {
        if (!vehicle.MayStop(request.Demand.Site, offer.Home))
            return false;
        int localStock = request.Demand.LocalStock;
        return localStock < 0 || offer.Slot == Offer.NewRoute || !LoadsFrom(localStock, offer.Slot, visits);
    }

    /// <summary>Nor may it load a product at a site where it unloads it.</summary>
    [MethodImpl(Compile.Inline)]
    public bool MayLoad(int stock, int slot, ReadOnlySpan<Visit> visits)
    {
        if (stock == request.Demand.LocalStock || plan.Orders.StockLeft[stock] < request.Least)
            return false;
        int localDemand = network.Stocks[stock].LocalDemand;
        return localDemand < 0 || slot == Offer.NewRoute || !UnloadsFor(localDemand, slot, visits);
    }

    [MethodImpl(Compile.Hot)]
    private bool LoadsFrom(int stock, int slot, ReadOnlySpan<Visit> visits)
    {
        int site = network.Stocks[stock].Site;
        if (visits[0].Site != site && plan.NextCall(slot, site) < 0)
            return false;
        foreach (ref readonly var visit in visits)
        {
            foreach (ref readonly var lot in plan.Lots.From(visit.Lots))
            {
                if (lot.Stock == stock)
                    return true;
            }
        }
        return false;
    }

    [MethodImpl(Compile.Hot)]
    private bool UnloadsFor(int demand, int slot, ReadOnlySpan<Visit> visits)
    {
        int site = network.Demands[demand].Site;
        for (int at = plan.NextCall(slot, site); at >= 0; at = plan.NextCall(slot, site, at))
        {
            foreach (ref readonly var lot in plan.Lots.From(visits[at].Lots))
            {
                if (lot.Demand == demand)
                    return true;
            }
        }
        return false;
    }
}
