using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Finds the ways in which one route could deliver a demand: from a stock that it calls at already, or from a further
/// one.
/// </summary>
internal sealed class RouteOffers<TMetric>(
    WorkingRoutes<TMetric> plan,
    Request request,
    Offers offers,
    DetourSurvey<TMetric> survey
)
    where TMetric : struct, IMetric
{
    // How many further stocks a route tries, and how many earlier calls a stretch of a long one does.
    private const int MostSources = 3;

    // How often it also tries a stock at random, as a far one may lie on its way.
    private const double OtherSourceChance = 0.1;

    private readonly SupplyNetwork network = plan.Network;
    private readonly LotWalk<TMetric> walk = new(plan, request, offers, survey);
    private readonly LoadingRules<TMetric> rules = new(plan, request);
    private readonly NearStretches<TMetric> nearStretches = new(plan, request);

    // Of the route in hand.
    private DetourLimit limit;

    // The time that a stop at the demand's site takes, if it must be a new one.
    private double newStopTime;

    // That with the time for unloading the least lot.
    private double leastUnloading;

    /// <summary>Offers from the stocks that the route calls at already.</summary>
    /// <param name="offer">The route, its vehicle, and the cost of having that vehicle.</param>
    [MethodImpl(Compile.Hot)]
    public void GatherFromCalledStocks(
        ref Offer offer,
        in RouteSummary route,
        bool callsThere,
        ReadOnlySpan<Visit> visits,
        ref Rng random
    )
    {
        var vehicle = network.Kinds[offer.Kind];
        if (!rules.MayUnload(vehicle, offer, visits))
            return;

        // The slack rules a route out only if a new stop is needed, and no detour can save time.
        bool maySkipSlack = callsThere || network.HasDurations || network.MayBlock;
        double slack = maySkipSlack ? double.PositiveInfinity : route.SlackWith(vehicle);
        SetUnloading(callsThere);
        if (offer.Slot == Offer.NewRoute)
        {
            if (MayLoadAt(ref offer, vehicle, visits, 0, slack))
                walk.From(offer, vehicle, visits, 1, new(0, 0), visits[0].Site, visits[0].Departure, ref random);
        }
        else if (nearStretches.Suits(offer.Slot))
        {
            foreach (var stretch in nearStretches.On(offer.Slot))
                GatherFromCalledStocksFor(stretch, ref offer, slack, visits, ref random);
        }
        else
            GatherFromEveryCall(ref offer, vehicle, route.Sources > 0 ? route.Count + 1 : 1, slack, visits, ref random);
    }

    /// <summary>Offers that need a new call at a stock.</summary>
    /// <param name="slack">The most time that the route can take on.</param>
    [MethodImpl(Compile.Hot)]
    public void GatherFromFurtherStocks(
        ref Offer offer,
        double slack,
        bool callsThere,
        ReadOnlySpan<Visit> visits,
        ref Rng random
    )
    {
        if (slack < network.Sites[request.Demand.Site].UnloadTime * request.Least && !network.MayBlock)
            return;
        if (network.NearSources[request.Index].Length == 0)
            return;
        limit = LimitOf(offer, slack, visits);
        SetUnloading(callsThere);
        if (!nearStretches.Suits(offer.Slot))
            GatherFromFurtherStocksOn(new(0, visits.Length - 2), offer, visits, ref random);
        else
        {
            foreach (var stretch in nearStretches.On(offer.Slot))
                GatherFromFurtherStocksOn(stretch, offer, visits, ref random);
        }
    }

    /// <summary>Tries those of the first visits that hold the product, and from each the legs that might pay.</summary>
    [MethodImpl(Compile.Inline)]
    private void GatherFromEveryCall(
        ref Offer offer,
        VehicleKind vehicle,
        int calls,
        double slack,
        ReadOnlySpan<Visit> visits,
        ref Rng random
    )
    {
        int start = plan.Blocks.Starts[offer.Slot];
        int product = SupplyNetwork.BitOf(request.Demand.Product);

        // A route that loads only at its start is ruled out sooner by its room than by a scan.
        if (calls == 1 && !MayLoadAt(ref offer, vehicle, visits, 0, slack))
            return;
        survey.MeasureDrops(offer.Slot, new(0, visits.Length - 2), MayLeap(offer));
        limit = LimitOf(offer, slack, visits);
        if (!survey.HasDrop(limit.With(leastUnloading, offers.CostToBeat)))
            return;
        for (int first = 0; first < calls; first += RowKernel.Block)
        {
            uint holders = RowKernel.WithBit(plan.Timing.Products, start + first, calls - first, product);
            for (; holders != 0; holders &= holders - 1)
            {
                int at = first + BitOperations.TrailingZeroCount(holders);
                if (MayLoadAt(ref offer, vehicle, visits, at, slack))
                    FromCall(offer, vehicle, visits, new(at, visits.Length - 2), ref random);
            }
        }
    }

    /// <summary>Loads at the visit that the first of some legs leaves, and unloads on those that might pay.</summary>
    [MethodImpl(Compile.Inline)]
    private void FromCall(in Offer offer, VehicleKind vehicle, ReadOnlySpan<Visit> visits, Stretch legs, ref Rng random)
    {
        ref readonly var call = ref visits[legs.First];
        double leastLoading = network.Sites[call.Site].LoadTime * request.Least;
        double longest = limit.With(leastLoading + leastUnloading, offers.CostToBeat);
        if (!survey.HasDrop(longest))
            return;
        if (MayLeap(offer))
            walk.Leap(offer, vehicle, visits, legs, call.Site, call.Departure, longest, ref random);
        else if (survey.Drops(legs, longest) is { IsEmpty: false } drops)
            walk.From(offer, vehicle, visits, legs.First + 1, drops, call.Site, call.Departure, ref random);
    }

    [MethodImpl(Compile.Inline)]
    private void SetUnloading(bool callsThere)
    {
        ref readonly var site = ref network.Sites[request.Demand.Site];
        newStopTime = callsThere ? 0 : site.StopTime;
        leastUnloading = newStopTime + site.UnloadTime * request.Least;
    }

    /// <summary>See <see cref="LotWalk{TMetric}.Leap"/>. Floats cannot rank detours beside a missing road.</summary>
    [MethodImpl(Compile.Inline)]
    private bool MayLeap(in Offer offer) =>
        !(network.HasWindows || network.HasDurations || network.MayBlock || request.IsThorough)
        && offer.Slot != Offer.NewRoute;

    /// <summary>
    /// Tries the calls within a stretch, and the last few before it from which there is room all the way.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void GatherFromCalledStocksFor(
        Stretch stretch,
        ref Offer offer,
        double slack,
        ReadOnlySpan<Visit> visits,
        ref Rng random
    )
    {
        var vehicle = network.Kinds[offer.Kind];
        int earlier = 0;
        for (int at = stretch.Last; at >= 0 && earlier < MostSources; at--)
        {
            if (at <= stretch.First && RoomAfter(visits[at], vehicle) < request.Least)
                return;
            if (!MayLoadAt(ref offer, vehicle, visits, at, slack))
                continue;
            walk.From(offer, vehicle, visits, at + 1, stretch, visits[at].Site, visits[at].Departure, ref random);
            earlier += at < stretch.First ? 1 : 0;
        }
    }

    /// <summary>
    /// Whether the route can load the product at a visit. It then sets the offer's stock and quantity.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private bool MayLoadAt(ref Offer offer, VehicleKind vehicle, ReadOnlySpan<Visit> visits, int at, double slack)
    {
        ref readonly var source = ref visits[at];
        offer.Stock = network.StockAt(source.Site, request.Demand.Product);
        if (offer.Stock < 0)
            return false;
        ref readonly var terms = ref network.Sites[request.Demand.Site];
        double room = RoomAfter(source, vehicle);
        offer.PickupAfter = Offer.NoPickup;
        offer.Quantity = request.Fit(double.MinNative(plan.Orders.StockLeft[offer.Stock], room));
        double handling = terms.StopTime + (network.Sites[source.Site].LoadTime + terms.UnloadTime) * offer.Quantity;
        return room >= request.Least && handling <= slack && rules.MayLoad(offer.Stock, offer.Slot, visits);
    }

    /// <summary>A thorough request lets no float rule an offer out by its time.</summary>
    [MethodImpl(Compile.Inline)]
    private DetourLimit LimitOf(in Offer offer, double slack, ReadOnlySpan<Visit> visits) =>
        new(
            network,
            network.Kinds[offer.Kind],
            visits,
            offer.Cost,
            request.IsThorough ? double.PositiveInfinity : slack
        );

    [MethodImpl(Compile.Inline)]
    private void GatherFromFurtherStocksOn(Stretch stretch, in Offer offer, ReadOnlySpan<Visit> visits, ref Rng random)
    {
        var vehicle = network.Kinds[offer.Kind];
        int[] near = network.NearSources[request.Index];
        int[] all = network.Sources[request.Demand.Product];
        if (offer.Slot != Offer.NewRoute)
        {
            survey.MeasureDrops(offer.Slot, stretch, MayLeap(offer));
            if (!survey.HasDrop(limit.With(leastUnloading, offers.CostToBeat)))
                return;
            survey.RankDrops(stretch);
        }

        if (!rules.MayUnload(vehicle, offer, visits))
            return;
        int tried = 0;
        int most = request.IsThorough ? near.Length : MostSources;
        for (int i = 0; i < near.Length && tried < most; i++)
        {
            if (TrySource(offer, near[i], stretch, visits, ref random))
                tried++;
        }

        if (all.Length > MostSources && (tried == 0 || random.Chance(OtherSourceChance)))
            TrySource(offer, random.OneOf(all), stretch, visits, ref random);
    }

    [MethodImpl(Compile.Inline)]
    private double RoomAfter(in Visit visit, VehicleKind vehicle) =>
        request.Room(vehicle.Weight - visit.Weight, vehicle.Volume - visit.Volume);

    /// <summary>
    /// Tries a new call at a stock's site on each leg of a stretch. False if the route may not load there.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private bool TrySource(in Offer route, int stock, Stretch stretch, ReadOnlySpan<Visit> visits, ref Rng random)
    {
        int source = network.Stocks[stock].Site;
        if (!network.Kinds[route.Kind].MayStop(source, route.Home) || !rules.MayLoad(stock, route.Slot, visits))
            return false;
        if (route.Slot == Offer.NewRoute)
        {
            TryPickup(route, stock, stretch, visits, ref random);
            return true;
        }

        double longest = limit.With(HandlingFrom(source, request.Least), offers.CostToBeat);
        int best = survey.MeasurePickups(source, stretch, longest);
        if (best < 0)
            return true;
        TryPickup(route, stock, stretch with { First = best }, visits, ref random);

        // Without windows, a longer detour can only make up for it with more room.
        var vehicle = network.Kinds[route.Kind];
        double roomToBeat = MayLeap(route) && visits[best].Site != source ? RoomAfter(visits[best], vehicle) : 0;
        longest = limit.With(HandlingFrom(source, request.Least), offers.CostToBeat);
        for (int first = stretch.First; first <= stretch.Last; first += RowKernel.Block)
        {
            for (uint legs = survey.Pickups(stretch with { First = first }, longest); legs != 0; legs &= legs - 1)
            {
                int leg = first + BitOperations.TrailingZeroCount(legs);
                if (leg != best && RoomAfter(visits[leg], vehicle) > roomToBeat)
                    TryPickup(route, stock, stretch with { First = leg }, visits, ref random);
            }
        }

        return true;
    }

    /// <summary>
    /// Tries a new call on the first of some legs. The lot is unloaded at once, or on a later one of them.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void TryPickup(in Offer route, int stock, Stretch legs, ReadOnlySpan<Visit> visits, ref Rng random)
    {
        int source = network.Stocks[stock].Site;
        var vehicle = network.Kinds[route.Kind];
        int leg = legs.First;
        ref readonly Visit from = ref visits[leg];
        ref readonly Visit to = ref visits[leg + 1];
        double quantity = request.Fit(double.MinNative(plan.Orders.StockLeft[stock], RoomAfter(from, vehicle)));
        if (quantity < request.Least || from.Site == source)
            return;
        double longest = limit.With(HandlingFrom(source, quantity), offers.CostToBeat);
        if (route.Slot != Offer.NewRoute && survey.TotalOn(leg) > longest)
            return;

        ref readonly var site = ref network.Sites[source];
        double inward = plan.Metric.Length(from.Site, source);
        double arrival = from.Departure + plan.Travel(from.Site, source, inward, vehicle);
        double begins = double.MaxNative(arrival, site.Earliest);
        if (network.IsTimed && (begins > site.Latest || begins > to.Due))
            return;
        double detour = inward + plan.Metric.Length(source, to.Site) - from.Length;
        double cost = route.Cost + vehicle.PerLength * detour + site.LatenessAt(begins);
        var offer = route with { Stock = stock, PickupAfter = leg, Quantity = quantity, Cost = cost };
        double leaves = begins + site.StopTime;
        if (MayLeap(offer))
        {
            walk.Leap(offer, vehicle, visits, legs, source, leaves, longest - detour, ref random);
            return;
        }

        int last = Math.Max(leg, survey.Drops(legs with { First = leg + 1 }, longest - detour).Last);
        walk.From(offer, vehicle, visits, leg + 1, new(leg, last), source, leaves, ref random);
    }

    /// <summary>The time that a new call at a stock and its lot take, with a new visit where that is certain.</summary>
    [MethodImpl(Compile.Inline)]
    private double HandlingFrom(int source, double quantity)
    {
        ref readonly var site = ref network.Sites[source];
        ref readonly var wanting = ref network.Sites[request.Demand.Site];
        return site.StopTime + newStopTime + (site.LoadTime + wanting.UnloadTime) * quantity;
    }
}
