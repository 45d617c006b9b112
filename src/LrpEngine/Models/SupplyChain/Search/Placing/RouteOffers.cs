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

    // How often it also tries a stock at random, as a far one may lie on its way.
    private const double OtherSourceChance = 0.1;

    private readonly SupplyNetwork network = plan.Network;
    private readonly LotWalk<TMetric> walk = new(plan, request, offers);
    private readonly NearStretches<TMetric> nearStretches = new(plan, request);

    // The least that a unit of time costs the route in hand.
    private double timeRate;

    // By visit of the route in hand.
    private DropSurvey[] drops = [];

    public void Reset()
    {
        if (drops.Length < plan.Blocks.Stride)
            drops = new DropSurvey[plan.Blocks.Stride];
    }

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
        if (!MayUnload(vehicle, offer, visits))
            return;

        // The slack rules a route out only if a new stop is needed, and no detour can save time.
        bool maySkipSlack = callsThere || network.HasDurations || network.MayBlock;
        double slack = maySkipSlack ? double.PositiveInfinity : route.SlackWith(vehicle);
        if (nearStretches.Suits(offer.Slot))
        {
            foreach (var stretch in nearStretches.On(offer.Slot))
                GatherFromCalledStocksFor(stretch, ref offer, slack, visits, ref random);
            return;
        }
        int lastSource = route.Sources > 0 ? route.Count : 0;
        for (int at = 0; at <= lastSource; at++)
            TryCall(ref offer, vehicle, at, new(0, visits.Length - 2), slack, visits, ref random);
    }

    /// <summary>Offers that need a new call at a stock.</summary>
    /// <param name="slack">The most time that the route can take on.</param>
    [MethodImpl(Compile.Hot)]
    public void GatherFromFurtherStocks(ref Offer offer, double slack, ReadOnlySpan<Visit> visits, ref Rng random)
    {
        if (slack < network.Sites[request.Demand.Site].UnloadTime * request.Least && !network.MayBlock)
            return;
        if (network.NearSources[request.Index].Length == 0)
            return;
        double duration = visits[^1].Start - visits[0].Start;
        timeRate = network.TimeCosts && network.DelaysPassOn ? network.Kinds[offer.Kind].RateAt(duration) : 0;
        if (!nearStretches.Suits(offer.Slot))
            GatherFromFurtherStocksOn(new(0, visits.Length - 2), offer, slack, visits, ref random);
        else
        {
            foreach (var stretch in nearStretches.On(offer.Slot))
                GatherFromFurtherStocksOn(stretch, offer, slack, visits, ref random);
        }
    }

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
        walk.From(offer, vehicle, visits, at + 1, stretch, source.Site, source.Departure, ref random);
        return true;
    }

    [MethodImpl(Compile.Inline)]
    private void GatherFromFurtherStocksOn(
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
        double leastDetour = SurveyDrops(visits, stretch);
        if (!IsWorthwhile(offer.Cost, vehicle, leastDetour, slack, handling: 0) || !MayUnload(vehicle, offer, visits))
            return;
        int tried = 0;
        int most = request.IsThorough ? near.Length : MostSources;
        for (int i = 0; i < near.Length && tried < most; i++)
        {
            if (TrySource(offer, near[i], stretch, slack, visits, ref random))
                tried++;
        }

        if (all.Length > MostSources && (tried == 0 || random.Chance(OtherSourceChance)))
            TrySource(offer, random.OneOf(all), stretch, slack, visits, ref random);
    }

    [MethodImpl(Compile.Inline)]
    private double RoomAfter(in Visit visit, VehicleKind vehicle) =>
        request.Room(vehicle.Weight - visit.Weight, vehicle.Volume - visit.Volume);

    /// <summary>A vehicle may not unload a product at a site where it loads it.</summary>
    [MethodImpl(Compile.Inline)]
    private bool MayUnload(VehicleKind vehicle, in Offer offer, ReadOnlySpan<Visit> visits)
    {
        if (!vehicle.MayStop(request.Demand.Site, offer.Home))
            return false;
        int localStock = request.Demand.LocalStock;
        return localStock < 0 || offer.Slot == Offer.NewRoute || !LoadsFrom(localStock, offer.Slot, visits);
    }

    /// <summary>Nor may it load a product at a site where it unloads it.</summary>
    [MethodImpl(Compile.Inline)]
    private bool MayLoad(int stock, int slot, ReadOnlySpan<Visit> visits)
    {
        if (stock == request.Demand.LocalStock || plan.Orders.StockLeft[stock] < request.Least)
            return false;
        int localDemand = network.Stocks[stock].LocalDemand;
        return localDemand < 0 || slot == Offer.NewRoute || !UnloadsFor(localDemand, slot, visits);
    }

    /// <summary>Whether a detour could beat the best offer, and be driven in time.</summary>
    [MethodImpl(Compile.Inline)]
    private bool IsWorthwhile(double cost, VehicleKind vehicle, double detour, double slack, double handling)
    {
        double delay = (network.HasDurations ? 0 : vehicle.Pace * detour) + handling;
        return network.MayBlock
            || (cost + vehicle.PerLength * detour + timeRate * delay < offers.CostToBeat && delay <= slack);
    }

    /// <summary>Measures the detours to the demand's site once for all stocks, and returns the least.</summary>
    [MethodImpl(Compile.Inline)]
    private double SurveyDrops(ReadOnlySpan<Visit> visits, Stretch stretch)
    {
        int site = request.Demand.Site;
        double onward = plan.Metric.Length(site, visits[stretch.Last + 1].Site);
        double least = double.PositiveInfinity;
        for (int i = stretch.Last + 1; i > stretch.First; i--)
        {
            drops[i] = new(onward, least);
            double inward = plan.Metric.Length(visits[i - 1].Site, site);
            least = double.MinNative(least, inward + onward - visits[i - 1].Length);

            // Only a table can give the two directions different lengths.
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
        var sites = plan.SitesOf(slot);
        int site = network.Demands[demand].Site;
        for (int at = sites.LastIndexOf(site); at >= 0; at = sites[..at].LastIndexOf(site))
        {
            foreach (ref readonly var lot in plan.Lots.From(visits[at + 1].Lots))
            {
                if (lot.Demand == demand)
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

            // From the stock, the lot is unloaded at once or on a later leg.
            var drop = drops[leg + 1];
            double detour = inward - from.Length + double.MinNative(across + drop.Onward, onward + drop.LeastDetour);
            double quantity = request.Fit(double.MinNative(held, RoomAfter(from, vehicle)));
            double handling = site.StopTime + perUnit * quantity;
            if (!IsWorthwhile(route.Cost, vehicle, detour, slack, handling))
                continue;
            if (quantity < request.Least || from.Site == source)
                continue;
            double arrival = from.Departure + plan.Travel(from.Site, source, inward, vehicle);
            double begins = double.MaxNative(arrival, site.Earliest);
            if (network.IsTimed && (begins > site.Latest || begins > to.Due))
                continue;
            double cost = route.Cost + vehicle.PerLength * (inward + onward - from.Length) + site.LatenessAt(begins);
            var offer = route with { Stock = stock, PickupAfter = leg, Quantity = quantity, Cost = cost };
            walk.From(offer, vehicle, visits, leg + 1, stretch, source, begins + site.StopTime, ref random);
        }
        return true;
    }

    /// <param name="Onward">The length from the demand's site to a visit.</param>
    /// <param name="LeastDetour">The least detour to that site on a leg after the visit.</param>
    private readonly record struct DropSurvey(double Onward, double LeastDetour);
}
