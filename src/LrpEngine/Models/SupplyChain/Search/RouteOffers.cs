using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Finds the ways in which one route could deliver a demand: from a stock that it calls at already, or from a further
/// one.
/// </summary>
internal sealed class RouteOffers<TMetric>(WorkingRoutes<TMetric> plan, Request request, Offers offers)
    where TMetric : struct, IMetric
{
    // How many further stocks a route tries, and how many earlier calls a stretch of a long one does.
    private const int MostSources = 3;
    private const double OtherSourceChance = 0.1;

    private readonly SupplyNetwork network = plan.Network;
    private readonly LotWalk<TMetric> walk = new(plan, request, offers);
    private readonly Focus<TMetric> focus = new(plan, request);

    // The least that a unit of time costs the route in hand.
    private double timeRate;

    // For each visit of the route in hand: the way from the demand's site to it, and the least detour to that site from
    // there on.
    private (double Onward, double LeastDetour)[] drops = [];

    public void Reset()
    {
        if (drops.Length < plan.Blocks.Stride)
            drops = new (double, double)[plan.Blocks.Stride];
    }

    /// <param name="offer">The route, its vehicle, and the cost of having that vehicle.</param>
    [MethodImpl(Compile.Hot)]
    public void GatherFromCalls(
        ref Offer offer,
        in Rota rota,
        bool callsThere,
        ReadOnlySpan<Visit> visits,
        ref Rng random
    )
    {
        var vehicle = network.Kinds[offer.Kind];
        if (!MayUnload(vehicle, offer, visits))
            return;
        double slack =
            callsThere || network.HasDurations || network.MayBlock
                ? double.PositiveInfinity
                : vehicle.LongestDay - rota.Duration + rota.Waits;
        if (focus.Suits(offer.Slot))
        {
            foreach (var stretch in focus.On(offer.Slot))
                GatherFromCallsFor(stretch, ref offer, slack, visits, ref random);
            return;
        }
        for (int at = 0, last = rota.Sources > 0 ? rota.Count : 0; at <= last; at++)
            TryCall(ref offer, vehicle, at, new(0, visits.Length - 2), slack, visits, ref random);
    }

    /// <param name="slack">The most time that the route can take on.</param>
    [MethodImpl(Compile.Hot)]
    public void GatherFromOthers(ref Offer offer, double slack, ReadOnlySpan<Visit> visits, ref Rng random)
    {
        if (slack < network.Sites[request.Demand.Site].UnloadTime * request.Least && !network.MayBlock)
            return;
        if (network.NearSources[request.Index].Length == 0)
            return;
        timeRate =
            network.TimeCosts && network.DelaysPassOn
                ? network.Kinds[offer.Kind].RateAt(visits[^1].Start - visits[0].Start)
                : 0;
        if (!focus.Suits(offer.Slot))
            GatherFromOthersOn(new(0, visits.Length - 2), offer, slack, visits, ref random);
        else
        {
            foreach (var stretch in focus.On(offer.Slot))
                GatherFromOthersOn(stretch, offer, slack, visits, ref random);
        }
    }

    /// <summary>
    /// Tries the calls within a stretch, and the last few before it from which there is room all the way.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void GatherFromCallsFor(
        Stretch stretch,
        ref Offer offer,
        double slack,
        ReadOnlySpan<Visit> visits,
        ref Rng random
    )
    {
        var vehicle = network.Kinds[offer.Kind];
        for (int at = stretch.Last, earlier = 0; at >= 0 && earlier < MostSources; at--)
        {
            if (at <= stretch.First && RoomAfter(visits[at], vehicle) < request.Least)
                return;
            if (TryCall(ref offer, vehicle, at, stretch, slack, visits, ref random) && at < stretch.First)
                earlier++;
        }
    }

    /// <summary>False if the route cannot load the product at that visit.</summary>
    [MethodImpl(Compile.Inline)]
    private bool TryCall(
        ref Offer offer,
        VehicleKind vehicle,
        int at,
        Stretch stretch,
        double slack,
        ReadOnlySpan<Visit> visits,
        ref Rng random
    )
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
        if (room < request.Least || handling > slack || !MayLoad(offer.Stock, offer.Slot, visits))
            return false;
        walk.From(offer, vehicle, visits, at + 1, stretch, source.Site, source.Start + source.Dwell, ref random);
        return true;
    }

    [MethodImpl(Compile.Inline)]
    private void GatherFromOthersOn(
        Stretch stretch,
        in Offer offer,
        double slack,
        ReadOnlySpan<Visit> visits,
        ref Rng random
    )
    {
        var vehicle = network.Kinds[offer.Kind];
        int[] near = network.NearSources[request.Index];
        int[] all = network.Sources[request.Demand.Product];
        if (
            !IsWorthwhile(offer.Cost, vehicle, SurveyDrops(visits, stretch), slack, 0)
            || !MayUnload(vehicle, offer, visits)
        )
            return;
        int tried = 0;
        int most = request.IsThorough ? near.Length : MostSources;
        for (int i = 0; i < near.Length && tried < most; i++)
            tried += TrySource(offer, near[i], stretch, slack, visits, ref random) ? 1 : 0;
        if (all.Length > MostSources && (tried == 0 || random.Chance(OtherSourceChance)))
            TrySource(offer, all[random.Below(all.Length)], stretch, slack, visits, ref random);
    }

    [MethodImpl(Compile.Inline)]
    private double RoomAfter(in Visit visit, VehicleKind vehicle) =>
        request.Room(vehicle.Weight - visit.Weight, vehicle.Volume - visit.Volume);

    [MethodImpl(Compile.Inline)]
    private bool MayUnload(VehicleKind vehicle, in Offer route, ReadOnlySpan<Visit> visits) =>
        vehicle.MayStop(request.Demand.Site, route.Home)
        && (request.Demand.Twin < 0 || route.Slot < 0 || !LoadsFrom(request.Demand.Twin, route.Slot, visits));

    [MethodImpl(Compile.Inline)]
    private bool MayLoad(int stock, int slot, ReadOnlySpan<Visit> visits) =>
        stock != request.Demand.Twin
        && plan.Orders.StockLeft[stock] >= request.Least
        && (network.Stocks[stock].Twin < 0 || slot < 0 || !UnloadsFor(network.Stocks[stock].Twin, slot, visits));

    /// <summary>Whether a detour could beat the best offer, and be driven in time.</summary>
    [MethodImpl(Compile.Inline)]
    private bool IsWorthwhile(double cost, VehicleKind vehicle, double detour, double slack, double handling)
    {
        double delay = (network.HasDurations ? 0 : vehicle.Pace * detour) + handling;
        return network.MayBlock
            || (cost + vehicle.PerLength * detour + timeRate * delay < offers.Bar && delay <= slack);
    }

    /// <summary>Returns the least detour of all.</summary>
    [MethodImpl(Compile.Inline)]
    private double SurveyDrops(ReadOnlySpan<Visit> visits, Stretch stretch)
    {
        int site = request.Demand.Site;
        double onward = plan.Metric.Length(site, visits[stretch.Last + 1].Site);
        double least = double.PositiveInfinity;
        for (int i = stretch.Last + 1; i > stretch.First; i--)
        {
            drops[i] = (onward, least);
            double inward = plan.Metric.Length(visits[i - 1].Site, site);
            least = double.MinNative(least, inward + onward - visits[i - 1].Length);
            onward = TMetric.Axes > 0 ? inward : plan.Metric.Length(site, visits[i - 1].Site);
        }
        return least;
    }

    [MethodImpl(Compile.Hot)]
    private bool LoadsFrom(int stock, int slot, ReadOnlySpan<Visit> visits)
    {
        int site = network.Stocks[stock].Site;
        if (visits[0].Site != site && !plan.SitesOf(slot).Contains(site))
            return false;
        foreach (ref readonly var visit in visits)
        {
            for (int index = visit.Lots; index != LotPool.None; index = plan.Lots[index].Next)
            {
                if (plan.Lots[index].Stock == stock)
                    return true;
            }
        }
        return false;
    }

    [MethodImpl(Compile.Hot)]
    private bool UnloadsFor(int demand, int slot, ReadOnlySpan<Visit> visits)
    {
        var sites = plan.SitesOf(slot);
        int site = network.Demands[demand].Site;
        for (int at = sites.LastIndexOf(site); at >= 0; at = sites[..at].LastIndexOf(site))
        {
            for (int index = visits[at + 1].Lots; index != LotPool.None; index = plan.Lots[index].Next)
            {
                if (plan.Lots[index].Demand == demand)
                    return true;
            }
        }
        return false;
    }

    /// <summary>
    /// Tries a new call at a stock's site on each leg of a stretch. False if the route may not load there.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private bool TrySource(
        in Offer route,
        int stock,
        Stretch stretch,
        double slack,
        ReadOnlySpan<Visit> visits,
        ref Rng random
    )
    {
        int source = network.Stocks[stock].Site;
        var vehicle = network.Kinds[route.Kind];
        if (!vehicle.MayStop(source, route.Home) || !MayLoad(stock, route.Slot, visits))
            return false;
        ref readonly var site = ref network.Sites[source];
        double across = plan.Metric.Length(source, request.Demand.Site);
        double onward = plan.Metric.Length(source, visits[stretch.First].Site);
        double held = plan.Orders.StockLeft[stock];
        double perUnit = site.LoadTime + network.Sites[request.Demand.Site].UnloadTime;
        for (int leg = stretch.First; leg <= stretch.Last; leg++)
        {
            ref readonly Visit from = ref visits[leg];
            ref readonly Visit to = ref visits[leg + 1];
            double inward = TMetric.Axes > 0 ? onward : plan.Metric.Length(from.Site, source);
            onward = plan.Metric.Length(source, to.Site);
            double detour =
                inward
                - from.Length
                + double.MinNative(across + drops[leg + 1].Onward, onward + drops[leg + 1].LeastDetour);
            double quantity = request.Fit(double.MinNative(held, RoomAfter(from, vehicle)));
            if (
                !IsWorthwhile(route.Cost, vehicle, detour, slack, site.StopTime + perUnit * quantity)
                || quantity < request.Least
            )
                continue;
            if (from.Site == source)
                continue;
            double begins = double.MaxNative(
                from.Start + from.Dwell + plan.Travel(from.Site, source, inward, vehicle),
                site.Earliest
            );
            if (network.IsTimed && (begins > site.Latest || begins > to.Due))
                continue;
            double cost = route.Cost + vehicle.PerLength * (inward + onward - from.Length) + site.LatenessAt(begins);
            var offer = route with { Stock = stock, PickupAfter = leg, Quantity = quantity, Cost = cost };
            walk.From(offer, vehicle, visits, leg + 1, stretch, source, begins + site.StopTime, ref random);
        }
        return true;
    }
}
