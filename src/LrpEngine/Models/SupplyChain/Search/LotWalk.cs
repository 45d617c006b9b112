using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Follows a lot along a route in exact figures, with the delay and the load that it causes.</summary>
internal sealed class LotWalk<TMetric>(WorkingRoutes<TMetric> plan, Request request, Offers offers)
    where TMetric : struct, IMetric
{
    private const double BlinkChance = 0.02;

    private readonly SupplyNetwork network = plan.Network;

    /// <summary>
    /// Carries a lot along a route from its pickup, and offers to unload it on each leg and at each visit to its site.
    /// </summary>
    /// <param name="next">The first visit after the pickup.</param>
    /// <param name="drops">The legs to try.</param>
    /// <param name="time">When the vehicle would leave the pickup without the lot.</param>
    [MethodImpl(Compile.Hot)]
    public void From(
        Offer offer,
        VehicleKind vehicle,
        ReadOnlySpan<Visit> visits,
        int next,
        Stretch drops,
        int source,
        double time,
        ref Rng random
    )
    {
        var sites = network.Sites;
        ref readonly var site = ref sites[request.Demand.Site];
        bool isTimed = network.IsTimed;
        double cost = offer.Cost;
        double weight = vehicle.Weight - visits[next - 1].Weight;
        double volume = vehicle.Volume - visits[next - 1].Volume;
        if (isTimed && offer.PickupAfter == Offer.NoPickup && !FitTime(ref offer, vehicle, visits, next - 1))
            return;
        time += sites[source].LoadTime * offer.Quantity;
        double length = plan.Metric.Length(source, visits[next].Site);
        double travel = plan.Travel(source, visits[next].Site, length, vehicle);
        for (int last = source; !(isTimed && time > site.Latest); next++)
        {
            ref readonly var visit = ref visits[next];
            bool isEnd = next == visits.Length - 1;
            bool isThere = visit.Site == request.Demand.Site && !isEnd;
            if (next > drops.First && last != request.Demand.Site && !(isTimed && site.Earliest > visit.Due))
            {
                double inward = isThere ? length : plan.Metric.Length(last, request.Demand.Site);
                double onward = isThere ? visit.Length : plan.Metric.Length(request.Demand.Site, visit.Site);
                offer.Cost = isThere ? cost : cost + vehicle.PerLength * (inward + onward - length);
                if (offer.Cost < offers.Bar && (isThere || request.IsThorough || !random.Chance(BlinkChance)))
                {
                    offer.Drop = isThere ? next : next - 1;
                    offer.IsNewDrop = !isThere;
                    offer.Share = request.Share(offer.Quantity, weight, volume);
                    if (isTimed)
                        offer.Cost += CostOfUnloading(
                            offer,
                            vehicle,
                            visits,
                            time + plan.Travel(last, request.Demand.Site, inward, vehicle),
                            onward
                        );
                    offers.Add(offer);
                }
            }

            // A later call at the same site would do the loading.
            if (next > drops.Last || visit.Site == source)
                return;
            if (isTimed)
            {
                ref readonly var passed = ref sites[visit.Site];
                time = double.MaxNative(time + travel, passed.Earliest);
                if (time > visit.Due)
                    return;
                cost = cost + passed.LatenessAt(time) - passed.LatenessAt(visit.Start);
                time = time + visit.Dwell;
            }
            last = visit.Site;
            length = visit.Length;
            travel = visit.Travel;
            if (visit.Loaded == 0)
                continue;
            weight = double.MinNative(weight, vehicle.Weight - visit.Weight);
            volume = double.MinNative(volume, vehicle.Volume - visit.Volume);
            if (request.Room(weight, volume) < request.Least)
                return;
            offer.Quantity = double.MinNative(offer.Quantity, request.Fit(request.Room(weight, volume)));
        }
    }

    /// <summary>
    /// Where a route already calls at both sites, cuts the quantity to what there is time to handle. False if that is
    /// too little.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private bool FitTime(ref Offer offer, VehicleKind vehicle, ReadOnlySpan<Visit> visits, int source)
    {
        double loading = network.Sites[visits[source].Site].LoadTime;
        double handling = loading + network.Sites[request.Demand.Site].UnloadTime;
        int drop =
            handling > 0 && offer.Slot >= 0
                ? plan.SitesOf(offer.Slot)[source..].IndexOf(request.Demand.Site) + source + 1
                : source;
        if (drop == source)
            return true;
        double delay = handling;
        double waits = 0;
        double most = double.PositiveInfinity;
        double begins = visits[0].Start;

        // Without windows, only the end of the route has a limit.
        for (int i = network.HasWindows ? source : visits.Length - 2; i < visits.Length - 1; i++)
        {
            ref readonly Visit visit = ref visits[i];
            ref readonly Visit following = ref visits[i + 1];
            delay =
                i == source ? loading
                : i == drop ? handling
                : delay;
            waits += following.Start - (visit.Start + visit.Dwell + visit.Travel);
            ref readonly var site = ref network.Sites[following.Site];
            double limit =
                i + 2 < visits.Length
                    ? double.MinNative(site.Closes, request.AvoidsOvertime ? site.Wanted : site.Latest)
                    : begins
                        + (request.AvoidsOvertime ? vehicle.MaxDuration : vehicle.LongestDay / SupplyNetwork.Leeway);

            // A wait absorbs only the delay that comes before it, and a soft limit that is already past is no limit.
            double slack = limit - following.Start;
            if (request.AvoidsOvertime && slack < -1e-9 * limit)
                slack = following.Due - following.Start;
            if (delay > 0)
                most = double.MinNative(most, (slack + waits) / delay);
            if (i + 1 == drop && waits > 0)
                most = double.MinNative(
                    most,
                    (following.Due - following.Start) / double.MaxNative(handling - loading, 1e-300)
                );
        }
        offer.Quantity = double.MinNative(offer.Quantity, request.Fit(most));
        return offer.Quantity >= request.Least;
    }

    /// <summary>What unloading adds in lateness and time from there on; infinite if it breaks a hard limit.</summary>
    [MethodImpl(Compile.Hot)]
    private double CostOfUnloading(
        in Offer offer,
        VehicleKind vehicle,
        ReadOnlySpan<Visit> visits,
        double arrival,
        double onward
    )
    {
        ref readonly var site = ref network.Sites[request.Demand.Site];
        double begins = double.MaxNative(arrival, site.Earliest);
        double cost = site.LatenessAt(begins);
        int next = offer.Drop + 1;
        double time =
            begins
            + site.UnloadTime * offer.Quantity
            + plan.Travel(request.Demand.Site, visits[next].Site, onward, vehicle)
            + (offer.IsNewDrop ? site.StopTime : visits[offer.Drop].Dwell);
        if (begins > site.Latest || time > visits[next].Due)
            return double.PositiveInfinity;
        if (!network.TimeCosts)
            return 0;
        if (!offer.IsNewDrop)
            cost -= site.LatenessAt(visits[offer.Drop].Start);
        if (network.DelaysPassOn)
        {
            time += visits[^1].Start - visits[next].Start;
            next = visits.Length - 1;
        }
        for (; next < visits.Length - 1; next++)
        {
            ref readonly var visit = ref visits[next];
            ref readonly var later = ref network.Sites[visit.Site];
            time = double.MaxNative(time, later.Earliest);
            if (time == visit.Start || (time > visit.Start && offer.Cost + cost >= offers.Bar))
                return cost;
            cost = cost + later.LatenessAt(time) - later.LatenessAt(visit.Start);
            time = time + visit.Dwell + visit.Travel;
        }
        return cost
            + vehicle.CostOfTime(time - visits[0].Start)
            - vehicle.CostOfTime(visits[^1].Start - visits[0].Start);
    }
}
