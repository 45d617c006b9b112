using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Asks routes for offers, the likely and quick ones first, so that their offers rule out the slow ones early.
/// </summary>
internal sealed class OfferSearch<TMetric>(
    WorkingRoutes<TMetric> plan,
    Request request,
    Offers offers,
    DetourSurvey<TMetric> survey
)
    where TMetric : struct, IMetric
{
    // Fixed costs would stop a greedy choice from ever opening a route, and it would always take the cheapest kind of
    // vehicle.
    private const double WaiverChance = 0.05;
    private const double OneKindChance = 0.2;

    // Up to so many routes are always all asked.
    private const int FewRoutes = 8;

    // Where near bases are asked first, each offers at most so many kinds of vehicle.
    private const int MostKinds = 32;

    // Most steps ask only the routes of so many of the seed's neighbours. Windows make routes roam, so more are near.
    private const int Reach = 14;
    private const int ReachWithWindows = 64;

    // The other steps ask all, to find a far route that passes by.
    private const double AskAllChance = 0.1;
    private const double AskAllChanceWithWindows = 0.3;

    private const int AnyKind = -1;

    private readonly int reach = plan.Network.HasOpeningTimes ? ReachWithWindows : Reach;
    private readonly double askAllChance = plan.Network.HasOpeningTimes ? AskAllChanceWithWindows : AskAllChance;
    private readonly SupplyNetwork network = plan.Network;
    private readonly BaseLoadScan<TMetric> scan = new(plan, request, offers);
    private readonly RouteOffers<TMetric> routes = new(plan, request, offers, survey);
    private readonly double leastFixedCost = plan.Network.Kinds.Select(kind => kind.FixedCost).DefaultIfEmpty().Min();
    private readonly Visit[] emptyRoute = new Visit[2];
    private readonly RoutesToAsk<TMetric> asked = new(plan, request);

    // What this step has drawn.
    private bool waivesFixed;
    private bool staysNear;
    private int onlyKind;

    public void Reset()
    {
        asked.Reset();
        survey.Reset();
    }

    /// <summary>From now on, asks every vehicle at its true cost: all routes, or only those near a site.</summary>
    public void AskPlainly(int site, bool onlyNear)
    {
        waivesFixed = false;
        onlyKind = AnyKind;
        ChooseRoutes(site, onlyNear, int.MaxValue);
    }

    /// <summary>Chooses whom a step around a site asks.</summary>
    [MethodImpl(Compile.Hot)]
    public void Draw(int seed, ref Rng random)
    {
        waivesFixed = random.Chance(WaiverChance);
        bool asksOneKind = network.Kinds.Length > 1 && random.Chance(OneKindChance);
        onlyKind = asksOneKind ? random.Below(network.Kinds.Length) : AnyKind;
        bool asksAll = random.Chance(askAllChance) || plan.Slots <= FewRoutes;
        ChooseRoutes(seed, onlyNear: !asksAll, reach);
    }

    [MethodImpl(Compile.Hot)]
    public void Gather(ref Rng random)
    {
        asked.FindCallers();
        for (int word = 0; word < asked.Words; word++)
            FromCalledStocks(word, asked.Callers(word), callsThere: true, ref random);
        if (offers.HasFreeRide)
            return;

        bool scans = !request.IsThorough && !network.TimeCosts && !network.HasDurations && !network.HasLocalStock;
        for (int word = 0; word < asked.Words; word++)
        {
            ulong unjudged = scans ? scan.Gather(word, asked.Others(word)) : asked.Others(word);

            // The demand came from a touched route, whose offer is thus the likeliest to rule the others out.
            FromCalledStocks(word, unjudged & asked.Touched(word), callsThere: false, ref random);
            FromCalledStocks(word, unjudged & ~asked.Touched(word), callsThere: false, ref random);
        }

        if (network.Kinds.Length > 1)
        {
            foreach (ref readonly var entry in plan.Blocks.Changes)
                WithLargerVehicle(entry.Index, ref random);
        }

        if (!network.IsDeliveryOnly)
        {
            for (int word = 0; word < asked.Words; word++)
                FromFurtherStocks(word, asked.Callers(word), callsThere: true, ref random);
            for (int word = 0; word < asked.Words; word++)
                FromFurtherStocks(word, asked.Others(word), callsThere: false, ref random);
        }

        int site = request.Demand.Site;
        if (network.Scales.LeastTrip[site] + UnlessWaived(leastFixedCost) < offers.CostToBeat)
            FromNewRoutes(site, ref random);
    }

    [MethodImpl(Compile.Inline)]
    private void ChooseRoutes(int site, bool onlyNear, int neighbours)
    {
        staysNear = onlyNear;
        if (onlyNear)
            asked.FindNear(site, neighbours);
        else
            asked.CountAllAsNear();
    }

    [MethodImpl(Compile.Inline)]
    private double UnlessWaived(double fixedCost) => waivesFixed ? 0 : fixedCost;

    [MethodImpl(Compile.Hot)]
    private void FromCalledStocks(int word, ulong slots, bool callsThere, ref Rng random)
    {
        foreach (int slot in new SlotWord(word, slots))
        {
            ref readonly var route = ref plan.Blocks.Headers[slot];
            if (route.Vehicle is null || !plan.MayGrow(slot, 1))
                continue;
            var offer = new Offer(slot, route.Kind, route.Home);
            routes.GatherFromCalledStocks(ref offer, route, callsThere, plan.VisitsOf(slot), ref random);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void FromFurtherStocks(int word, ulong slots, bool callsThere, ref Rng random)
    {
        foreach (int slot in new SlotWord(word, slots))
        {
            ref readonly var route = ref plan.Blocks.Headers[slot];
            if (route.Vehicle is not { } vehicle || !plan.MayGrow(slot, 2))
                continue;
            var offer = new Offer(slot, route.Kind, route.Home);
            routes.GatherFromFurtherStocks(
                ref offer,
                route.SlackWith(vehicle),
                callsThere,
                plan.VisitsOf(slot),
                ref random
            );
        }
    }

    /// <summary>Asks a route that lacks room what it could do with the cheapest free vehicle that has it.</summary>
    [MethodImpl(Compile.Hot)]
    private void WithLargerVehicle(int slot, ref Rng random)
    {
        ref readonly var route = ref plan.Blocks.Headers[slot];
        if (route.Vehicle is not { } vehicle || !plan.MayGrow(slot, 1))
            return;
        if (request.RoomOn(vehicle, route) >= request.Quantity)
            return;
        var offer = new Offer(slot, AnyKind, route.Home) { Cost = offers.CostToBeat };
        foreach (int kind in network.KindsAt(route.Home))
        {
            var other = network.Kinds[kind];
            if (plan.FreeVehicles[kind] == 0 || !route.Fits(other) || request.RoomOn(other, route) < request.Quantity)
                continue;
            double cost =
                UnlessWaived(other.FixedCost - vehicle.FixedCost)
                + (other.PerLength - vehicle.PerLength) * route.Length;
            if (cost < offer.Cost && other.LongestDay >= vehicle.LongestDay && other.StandsInFor(vehicle, route.Home))
            {
                offer.Kind = kind;
                offer.Cost = cost;
            }
        }
        if (offer.Kind != AnyKind)
            routes.GatherFromCalledStocks(ref offer, route, callsThere: true, plan.VisitsOf(slot), ref random);
    }

    [MethodImpl(Compile.Hot)]
    private void FromNewRoutes(int site, ref Rng random)
    {
        if (onlyKind != AnyKind && plan.FreeVehicles[onlyKind] > 0)
            FromKinds(onlyKind, onlyKind + 1, site, ref random);
        else if (staysNear && network.NearBases is { } nearBases)
        {
            foreach (int home in nearBases[site])
                FromBase(home, site, ref random);
        }
        else
            FromKinds(0, network.Kinds.Length, site, ref random);
    }

    [MethodImpl(Compile.Hot)]
    private void FromKinds(int first, int end, int site, ref Rng random)
    {
        for (int kind = first; kind < end; kind++)
        {
            if (plan.FreeVehicles[kind] == 0)
                continue;
            foreach (int home in network.Kinds[kind].Bases)
                FromNewRoute(kind, home, site, ref random);
        }
    }

    private void FromBase(int home, int site, ref Rng random)
    {
        int[] kinds = network.KindsAt(home);
        int tried = 0;
        for (int i = 0; i < kinds.Length && tried < MostKinds; i++)
        {
            if (plan.FreeVehicles[kinds[i]] == 0)
                continue;
            FromNewRoute(kinds[i], home, site, ref random);
            tried++;
        }
    }

    [MethodImpl(Compile.Inline)]
    private void FromNewRoute(int kind, int home, int site, ref Rng random)
    {
        var vehicle = network.Kinds[kind];
        ref readonly var terms = ref network.Sites[home];
        double setOut = UnlessWaived(vehicle.FixedCost) + vehicle.CostOfTime(terms.StopTime);
        var offer = new Offer(Offer.NewRoute, kind, home) { Cost = setOut };
        double trip = plan.Metric.Length(home, site) + plan.Metric.Length(site, home);
        if (trip < plan.Metric.Blocked && offer.Cost + vehicle.PerLength * trip >= offers.CostToBeat)
            return;
        WriteEmptyRoute(home, vehicle);
        routes.GatherFromCalledStocks(ref offer, default, callsThere: false, emptyRoute, ref random);
        if (!network.IsDeliveryOnly)
            routes.GatherFromFurtherStocks(ref offer, vehicle.LongestDay, callsThere: false, emptyRoute, ref random);
    }

    /// <summary>A new route is asked like any other, as a start and a return with nothing between.</summary>
    [MethodImpl(Compile.Inline)]
    private void WriteEmptyRoute(int home, VehicleKind vehicle)
    {
        ref readonly var terms = ref network.Sites[home];
        emptyRoute[0] = new()
        {
            Site = home,
            Start = terms.Earliest,
            Dwell = terms.StopTime,
        };
        emptyRoute[1] = new()
        {
            Site = home,
            Start = emptyRoute[0].Departure,
            Due = terms.Earliest + vehicle.LongestDay,
        };
    }
}
