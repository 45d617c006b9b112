using System.Numerics;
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

    /// <summary>Looks at some of 64 routes, and returns those that it cannot judge.</summary>
    [MethodImpl(Compile.Hot)]
    public ulong Gather(int firstSlot, ulong slots)
    {
        var rotas = plan.Blocks.Headers;
        var starts = plan.Blocks.Starts;
        var timing = plan.Timing;
        int site = request.Demand.Site;
        ref readonly var terms = ref network.Sites[site];
        ref readonly var point = ref network.Points[site];
        int home = -1;
        int stock = -1;
        double held = 0.0;
        double loadTime = 0.0;
        ulong left = 0UL;
        for (; slots != 0; slots &= slots - 1)
        {
            int slot = firstSlot + BitOperations.TrailingZeroCount(slots);
            ref readonly var rota = ref rotas[slot];
            if (rota.Vehicle is not { } vehicle)
                continue;
            if (rota.Home != home)
            {
                home = rota.Home;
                stock = network.StockAt(rota.Home, request.Demand.Product);
                held = stock < 0 ? 0 : plan.Orders.StockLeft[stock];
                loadTime = network.Sites[home].LoadTime;
            }
            double quantity = request.Fit(double.MinNative(request.RoomOn(vehicle, rota), held));
            if (rota.Sources > 0 || (loadTime > 0 && network.HasOpeningTimes))
                left |= 1UL << slot;
            else if (quantity >= request.Least && vehicle.MayStop(site, home))
            {
                double delay = loadTime * quantity;
                double dwell = terms.StopTime + terms.UnloadTime * quantity;
                var (detour, leg) = !network.IsTimed
                    ? plan.Metric.Scan(site, point, timing.Stops, starts[slot], rota.Count + 1, request.Blinks)
                    : plan.Metric.Scan(
                        site,
                        point,
                        timing.Stops,
                        starts[slot],
                        rota.Count + 1,
                        request.Blinks,
                        new WindowSurcharge(
                            timing.Leaves,
                            timing.Dues,
                            (float)vehicle.Pace,
                            (float)delay,
                            (float)terms.Earliest,
                            (float)terms.Latest,
                            (float)dwell
                        )
                    );
                double cost = vehicle.PerLength * detour;
                if (
                    cost < offers.Bar
                    && detour < Blinks.Never / 2
                    && !TryOffer(slot, vehicle, leg, stock, quantity, cost)
                )
                    left |= 1UL << slot;
            }
        }
        return left;
    }

    /// <summary>False if the exact times do not bear the scan out.</summary>
    [MethodImpl(Compile.Hot)]
    private bool TryOffer(int slot, VehicleKind vehicle, int leg, int stock, double quantity, double cost)
    {
        ref readonly var rota = ref plan.Blocks.Headers[slot];
        int site = request.Demand.Site;
        if (network.IsTimed)
        {
            var visits = plan.VisitsOf(slot);
            ref readonly Visit from = ref visits[leg];
            ref readonly Visit to = ref visits[leg + 1];
            ref readonly var terms = ref network.Sites[site];
            double delay = network.Sites[rota.Home].LoadTime * quantity;
            double begins = double.MaxNative(
                from.Start + from.Dwell + delay + plan.Travel(from.Site, site, vehicle),
                terms.Earliest
            );
            if (
                begins > terms.Latest
                || visits[0].Start + visits[0].Dwell + visits[0].Travel + delay > visits[1].Due
                || begins + terms.StopTime + terms.UnloadTime * quantity + plan.Travel(site, to.Site, vehicle) > to.Due
            )
                return false;
        }
        if (!plan.MayGrow(slot, 1))
            return true;
        double share = request.Share(quantity, vehicle.Weight - rota.Weight, vehicle.Volume - rota.Volume);
        offers.Add(
            new(slot, rota.Kind, rota.Home)
            {
                Stock = stock,
                Drop = leg,
                IsNewDrop = true,
                Quantity = quantity,
                Cost = cost,
                Share = share,
            }
        );
        return true;
    }
}
