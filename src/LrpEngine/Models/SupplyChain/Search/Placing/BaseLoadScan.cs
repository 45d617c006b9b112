using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Offers a new visit on routes that load only at their start, by the SIMD scan. It serves where time has limits but no
/// cost.
/// </summary>
internal sealed class BaseLoadScan<TMetric>(WorkingRoutes<TMetric> plan, Request request, Offers offers)
    where TMetric : struct, IMetric
{
    private readonly SupplyNetwork network = plan.Network;

    /// <summary>Looks at the routes in one word of a set, and returns those that it cannot judge.</summary>
    [MethodImpl(Compile.Hot)]
    public ulong Gather(int word, ulong slots)
    {
        var routes = plan.Blocks.Headers;
        int site = request.Demand.Site;
        ulong unjudged = 0;

        // Most routes share their base with the one before, so what it holds is looked up only when it changes.
        int home = -1;
        int stock = -1;
        double held = 0;
        double loadTime = 0;
        foreach (int slot in new SlotWord(word, slots))
        {
            ref readonly var route = ref routes[slot];
            if (route.Vehicle is not { } vehicle)
                continue;
            if (route.Home != home)
            {
                home = route.Home;
                stock = network.StockAt(home, request.Demand.Product);
                held = stock < 0 ? 0 : plan.Orders.StockLeft[stock];
                loadTime = network.Sites[home].LoadTime;
            }

            // The scan knows no loading on the way, and no wait that would absorb a longer loading.
            if (route.Sources > 0 || (loadTime > 0 && network.HasOpeningTimes))
            {
                unjudged |= SlotWord.BitOf(slot);
                continue;
            }

            double quantity = request.Fit(double.MinNative(request.RoomOn(vehicle, route), held));
            bool mayDeliver = quantity >= request.Least && vehicle.MayStop(site, home);
            if (!mayDeliver)
                continue;
            var (detour, leg) = Scan(slot, route.Count + 1, vehicle, quantity, loadTime);
            double cost = vehicle.PerLength * detour;
            bool isPromising = cost < offers.CostToBeat && detour < Blinks.Never / 2;
            if (isPromising && !TryOffer(slot, vehicle, leg, stock, quantity, cost))
                unjudged |= SlotWord.BitOf(slot);
        }

        return unjudged;
    }

    /// <summary>The leg with the least detour, among those that keep the windows.</summary>
    [MethodImpl(Compile.Inline)]
    private Insertion Scan(int slot, int legs, VehicleKind vehicle, double quantity, double loadTime)
    {
        var timing = plan.Timing;
        int site = request.Demand.Site;
        int start = plan.Blocks.Starts[slot];
        ref readonly var point = ref network.Points[site];
        if (!network.IsTimed)
            return plan.Metric.Scan(site, point, timing.Stops, start, legs, request.Blinks);
        ref readonly var terms = ref network.Sites[site];
        var windows = new WindowSurcharge(
            timing.Leaves,
            timing.Dues,
            (float)vehicle.Pace,
            delay: (float)(loadTime * quantity),
            (float)terms.Earliest,
            (float)terms.Latest,
            dwell: (float)(terms.StopTime + terms.UnloadTime * quantity)
        );
        return plan.Metric.Scan(site, point, timing.Stops, start, legs, request.Blinks, windows);
    }

    /// <summary>False if the exact times do not bear the scan out.</summary>
    [MethodImpl(Compile.Hot)]
    private bool TryOffer(int slot, VehicleKind vehicle, int leg, int stock, double quantity, double cost)
    {
        ref readonly var route = ref plan.Blocks.Headers[slot];
        if (network.IsTimed && IsLate(plan.VisitsOf(slot), vehicle, leg, quantity))
            return false;
        if (!plan.MayGrow(slot, 1))
            return true;
        double share = request.Share(quantity, vehicle.Weight - route.Weight, vehicle.Volume - route.Volume);
        var offer = new Offer(slot, route.Kind, route.Home)
        {
            Stock = stock,
            Drop = leg,
            IsNewDrop = true,
            Quantity = quantity,
            Cost = cost,
            Share = share,
        };
        offers.Add(offer);
        return true;
    }

    /// <summary>Whether a new visit on a leg would be late, or make another late.</summary>
    [MethodImpl(Compile.Inline)]
    private bool IsLate(ReadOnlySpan<Visit> visits, VehicleKind vehicle, int leg, double quantity)
    {
        int site = request.Demand.Site;
        ref readonly var terms = ref network.Sites[site];
        ref readonly Visit from = ref visits[leg];
        ref readonly Visit to = ref visits[leg + 1];
        double loading = network.Sites[visits[0].Site].LoadTime * quantity;
        double arrival = from.Departure + loading + plan.Travel(from.Site, site, vehicle);
        double begins = double.MaxNative(arrival, terms.Earliest);
        if (begins > terms.Latest || visits[0].Departure + visits[0].Travel + loading > visits[1].Due)
            return true;
        double leaves = begins + terms.StopTime + terms.UnloadTime * quantity;
        return leaves + plan.Travel(site, to.Site, vehicle) > to.Due;
    }
}
