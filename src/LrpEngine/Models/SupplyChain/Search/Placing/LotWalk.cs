using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Follows a lot along a route in exact figures, with the delay and the load that it causes.</summary>
internal sealed class LotWalk<TMetric>(
    WorkingRoutes<TMetric> plan,
    Request request,
    Offers offers,
    DetourSurvey<TMetric> survey
)
    where TMetric : struct, IMetric
{
    // A walk overlooks this part of the legs, so that the same demand does not always go to the same place.
    private const double BlinkChance = 0.02;

    // A soft limit counts as past from this part beyond it.
    private const double PastShare = 1e-9;

    // Keeps a division by no time from giving 0 / 0.
    private const double LeastUnloadTime = 1e-300;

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
        ref readonly var site = ref network.Sites[request.Demand.Site];
        bool isTimed = network.IsTimed;
        if (isTimed && offer.PickupAfter == Offer.NoPickup && !FitTime(ref offer, vehicle, visits, next - 1))
            return;
        var leg = FirstLeg(offer, vehicle, visits, next, source, time);
        while (!(isTimed && leg.Departure > site.Latest))
        {
            ref readonly var visit = ref visits[next];
            bool opensTooLate = isTimed && site.Earliest > visit.Due;
            if (next > drops.First && leg.From != request.Demand.Site && !opensTooLate)
                OfferToUnload(ref offer, vehicle, visits, next, leg, blinks: !request.IsThorough, ref random);

            // A later call at the same site would do the loading.
            if (next > drops.Last || visit.Site == source)
                return;
            if (isTimed && !TryServe(visit, ref leg))
                return;
            leg.From = visit.Site;
            leg.Length = visit.Length;
            leg.Travel = visit.Travel;
            if (visit.Loaded != 0 && !TryMakeRoom(visit, vehicle, ref leg, ref offer))
                return;
            next++;
        }
    }

    /// <summary>
    /// The same where no site has a window. A delay is then the same all along the route, so the walk leaps to the next
    /// visit to the demand's site, or else to the leg with the least detour. Only if cargo loaded on the way has cut
    /// the lot does it try the best leg before that too.
    /// </summary>
    /// <param name="longest">The longest detour that might pay.</param>
    [MethodImpl(Compile.Hot)]
    public void Leap(
        Offer offer,
        VehicleKind vehicle,
        ReadOnlySpan<Visit> visits,
        Stretch drops,
        int source,
        double time,
        double longest,
        ref Rng random
    )
    {
        int site = request.Demand.Site;
        int next = drops.First + 1;
        int call = plan.NextCall(offer.Slot, site, drops.First);
        bool hasPickup = offer.PickupAfter != Offer.NoPickup;
        if (call >= 0 && !hasPickup && network.IsTimed && !FitTime(ref offer, vehicle, visits, drops.First))
            return;
        var first = FirstLeg(offer, vehicle, visits, next, source, time);
        double delay = first.Departure + first.Travel - visits[next].Start;
        double quantity = offer.Quantity;

        // The survey has not measured the leg that leaves a new call.
        if (hasPickup)
            OfferToUnload(ref offer, vehicle, visits, next, first, blinks: true, ref random);
        if (hasPickup || source == site)
            drops = drops with { First = next };

        int best = call > drops.First && call <= drops.Last + 1 ? call - 1 : survey.BestDrop(drops, longest);
        for (; best >= 0; best = survey.BestDrop(drops, longest))
        {
            var leg = best < next ? first : LegFrom(visits[best], first, delay);
            var (cut, isReloaded) = Carry(ref leg, vehicle, visits[..(best + 1)], next, source);
            double room = request.Room(leg.FreeWeight, leg.FreeVolume);
            if (!isReloaded && room >= request.Least && leg.From != site)
            {
                offer.Quantity = double.MinNative(quantity, request.Fit(room));
                offer.Share = 0;
                OfferToUnload(ref offer, vehicle, visits, best + 1, leg, blinks: false, ref random);
                if (offer.Share >= 1)
                    return;
            }

            drops = drops with { Last = cut - 1 };
        }
    }

    [MethodImpl(Compile.Inline)]
    private static Leg LegFrom(in Visit visit, in Leg first, double delay) =>
        first with
        {
            From = visit.Site,
            Length = visit.Length,
            Travel = visit.Travel,
            Departure = visit.Departure + delay,
        };

    /// <summary>
    /// Lowers a leg's room to the least that the visits from <paramref name="next"/> on leave. Returns the last visit
    /// that lowered it, or 0; or else the first that is to the source again, and would do the loading.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private static (int Cut, bool IsReloaded) Carry(
        ref Leg leg,
        VehicleKind vehicle,
        ReadOnlySpan<Visit> visits,
        int next,
        int source
    )
    {
        int cut = 0;
        for (int at = next; at < visits.Length; at++)
        {
            ref readonly var visit = ref visits[at];
            if (visit.Site == source)
                return (at, true);
            double weight = vehicle.Weight - visit.Weight;
            double volume = vehicle.Volume - visit.Volume;
            cut = weight < leg.FreeWeight | volume < leg.FreeVolume ? at : cut;
            leg.FreeWeight = double.MinNative(leg.FreeWeight, weight);
            leg.FreeVolume = double.MinNative(leg.FreeVolume, volume);
        }

        return (cut, false);
    }

    [MethodImpl(Compile.Inline)]
    private Leg FirstLeg(
        in Offer offer,
        VehicleKind vehicle,
        ReadOnlySpan<Visit> visits,
        int next,
        int source,
        double time
    )
    {
        bool isNew = offer.PickupAfter != Offer.NoPickup || offer.Slot == Offer.NewRoute;
        double length = isNew ? plan.Metric.Length(source, visits[next].Site) : visits[next - 1].Length;
        return new()
        {
            From = source,
            Length = length,
            Travel = plan.Travel(source, visits[next].Site, length, vehicle),
            Departure = time + network.Sites[source].LoadTime * offer.Quantity,
            Cost = offer.Cost,
            FreeWeight = vehicle.Weight - visits[next - 1].Weight,
            FreeVolume = vehicle.Volume - visits[next - 1].Volume,
        };
    }

    /// <summary>
    /// At the visit that ends a leg, if that is to the demand's site, and otherwise at a new one on the leg.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private void OfferToUnload(
        ref Offer offer,
        VehicleKind vehicle,
        ReadOnlySpan<Visit> visits,
        int next,
        in Leg leg,
        bool blinks,
        ref Rng random
    )
    {
        int site = request.Demand.Site;
        ref readonly var visit = ref visits[next];
        bool isThere = visit.Site == site && next != visits.Length - 1;
        double inward = isThere ? leg.Length : plan.Metric.Length(leg.From, site);
        double onward = isThere ? visit.Length : plan.Metric.Length(site, visit.Site);
        offer.Cost = isThere ? leg.Cost : leg.Cost + vehicle.PerLength * (inward + onward - leg.Length);
        if (!(offer.Cost < offers.CostToBeat))
            return;
        if (!isThere && blinks && random.Chance(BlinkChance))
            return;
        offer.Drop = isThere ? next : next - 1;
        offer.IsNewDrop = !isThere;
        offer.Share = request.Share(offer.Quantity, leg.FreeWeight, leg.FreeVolume);
        if (network.IsTimed)
        {
            double arrival = leg.Departure + plan.Travel(leg.From, site, inward, vehicle);
            offer.Cost += CostOfUnloading(offer, vehicle, visits, arrival, onward);
        }

        offers.Add(offer);
    }

    /// <summary>Moves the clock past the visit that ends a leg. False if the lot's delay breaks a hard limit.</summary>
    [MethodImpl(Compile.Inline)]
    private bool TryServe(in Visit visit, ref Leg leg)
    {
        ref readonly var terms = ref network.Sites[visit.Site];
        double start = double.MaxNative(leg.Departure + leg.Travel, terms.Earliest);
        if (start > visit.Due)
            return false;
        leg.Cost = leg.Cost + terms.LatenessAt(start) - terms.LatenessAt(visit.Start);
        leg.Departure = start + visit.Dwell;
        return true;
    }

    /// <summary>Cuts the lot to the room that a visit's loading leaves. False if that is too little.</summary>
    [MethodImpl(Compile.Inline)]
    private bool TryMakeRoom(in Visit visit, VehicleKind vehicle, ref Leg leg, ref Offer offer)
    {
        leg.FreeWeight = double.MinNative(leg.FreeWeight, vehicle.Weight - visit.Weight);
        leg.FreeVolume = double.MinNative(leg.FreeVolume, vehicle.Volume - visit.Volume);
        double room = request.Room(leg.FreeWeight, leg.FreeVolume);
        if (room < request.Least)
            return false;
        offer.Quantity = double.MinNative(offer.Quantity, request.Fit(room));
        return true;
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
        if (handling <= 0 || offer.Slot == Offer.NewRoute)
            return true;
        int drop = plan.NextCall(offer.Slot, request.Demand.Site, source);
        if (drop < 0)
            return true;
        double delayPerUnit = handling;
        double waits = 0;
        double most = double.PositiveInfinity;

        // Without windows, only the end of the route has a limit.
        int first = network.HasWindows ? source : visits.Length - 2;
        for (int i = first; i < visits.Length - 1; i++)
        {
            ref readonly Visit following = ref visits[i + 1];
            if (i == source)
                delayPerUnit = loading;
            else if (i == drop)
                delayPerUnit = handling;
            waits += following.Start - (visits[i].Departure + visits[i].Travel);
            if (delayPerUnit > 0)
                most = double.MinNative(most, (SlackAt(i + 1, vehicle, visits) + waits) / delayPerUnit);

            // A wait absorbs only the delay that comes before it, so none of the unloading.
            if (i + 1 == drop && waits > 0)
            {
                double unloading = double.MaxNative(handling - loading, LeastUnloadTime);
                most = double.MinNative(most, (following.Due - following.Start) / unloading);
            }
        }

        offer.Quantity = double.MinNative(offer.Quantity, request.Fit(most));
        return offer.Quantity >= request.Least;
    }

    /// <summary>How much later a visit may start, by its own limit.</summary>
    [MethodImpl(Compile.Inline)]
    private double SlackAt(int at, VehicleKind vehicle, ReadOnlySpan<Visit> visits)
    {
        ref readonly var visit = ref visits[at];
        ref readonly var site = ref network.Sites[visit.Site];
        bool keepsSoftLimits = request.AvoidsOvertime;
        double limit;
        if (at < visits.Length - 1)
            limit = double.MinNative(site.Closes, keepsSoftLimits ? site.SoftLatest : site.Latest);
        else
        {
            double day = keepsSoftLimits ? vehicle.MaxDuration : vehicle.LongestDay / SupplyNetwork.Tolerance;
            limit = visits[0].Start + day;
        }

        // A soft limit that is already past is no limit.
        double slack = limit - visit.Start;
        return keepsSoftLimits && slack < -PastShare * limit ? visit.Due - visit.Start : slack;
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
        double travel = plan.Travel(request.Demand.Site, visits[next].Site, onward, vehicle);
        double otherDwell = offer.IsNewDrop ? site.StopTime : visits[offer.Drop].Dwell;
        double time = begins + site.UnloadTime * offer.Quantity + travel + otherDwell;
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

        foreach (ref readonly var visit in visits[next..^1])
        {
            ref readonly var later = ref network.Sites[visit.Site];
            time = double.MaxNative(time, later.Earliest);

            // A wait has absorbed the delay, or the offer has lost already.
            if (time == visit.Start || (time > visit.Start && offer.Cost + cost >= offers.CostToBeat))
                return cost;
            cost = cost + later.LatenessAt(time) - later.LatenessAt(visit.Start);
            time = time + visit.Dwell + visit.Travel;
        }

        double setOut = visits[0].Start;
        return cost + vehicle.CostOfTime(time - setOut) - vehicle.CostOfTime(visits[^1].Start - setOut);
    }

    /// <summary>The leg that the walk is on, with the lot on board.</summary>
    private struct Leg
    {
        public int From;
        public double Length;
        public double Travel;
        public double Departure;

        /// <summary>Of the pickup, and of the lateness that it has caused so far.</summary>
        public double Cost;

        /// <summary>The least room since the pickup, without the lot.</summary>
        public double FreeWeight;
        public double FreeVolume;
    }
}
