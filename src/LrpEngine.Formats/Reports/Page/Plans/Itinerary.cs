using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.Refill;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>Lists the calls of a route of any model: one for each site of its path.</summary>
internal sealed class Itinerary(MappedPlan plan)
{
    private readonly Instance problem = plan.Report.Problem;
    private readonly SiteIndex sites = plan.Sites;
    private readonly CheckedLegs legs = new(plan.Report.Problem.Distances, SpeedOf(plan.Report.Problem));

    /// <summary>Whether a route has a time that says more than its length, which it is at the default speed.</summary>
    public static bool IsTimed(CheckedRoute route) =>
        route is not (PeriodRoute or ReorderRoute or ReviewRoute)
        && (route is DriverSchedule or FleetRoute { Start: > 0 } || route.Duration != route.Length);

    public IEnumerable<Call> Of(MappedRoute route)
    {
        var calls = Bare(route);
        return route.Row switch
        {
            TrunkRow trunk => Unloading(calls, trunk.Route.Quantities),
            FleetRoute driven => calls.Zip(driven.Calls, (call, made) => WithFleet(call, made, driven)),
            DriverSchedule schedule => calls.Select((call, at) => WithSchedule(call, at, schedule)),
            RefillRoute refill => Timed(Refilling(calls, refill)),
            PeriodRoute period => Unloading(calls, Known(period.Route, period.Route.Quantities ?? [])),
            ReorderRoute reorder => Unloading(calls, SharesOf(reorder, reorder.Route.OrderQuantity ?? 0)),
            ReviewRoute review => Unloading(calls, SharesOf(review, review.Load))
                .Select(call => ByProduct(call, review)),
            CheckedRoute plain => Timed(Unloading(calls, DropsAlong(route, plain))),
            _ => calls,
        };
    }

    private static double SpeedOf(Instance problem) =>
        (problem as RefillInstance)?.Vehicle.Speed ?? (problem as DepotInstance)?.Vehicle.Speed ?? 1;

    private static double? IfAny(double amount) => amount > 0 ? amount : null;

    /// <summary>All is loaded at the start, and a quantity is left at each stop.</summary>
    private static Call[] Unloading(Call[] calls, IReadOnlyList<double> quantities)
    {
        if (calls.Length != quantities.Count + 2)
            return calls;

        // Nothing is subtracted, so that an empty vehicle holds exactly 0.
        double onBoard = 0;
        for (int stop = quantities.Count; stop > 0; stop--)
        {
            calls[stop] = calls[stop] with { Delivered = quantities[stop - 1], OnBoard = onBoard };
            onBoard += quantities[stop - 1];
        }
        calls[0] = calls[0] with { Loaded = onBoard, OnBoard = onBoard };
        return calls;
    }

    /// <summary>Under random demand, a trip's load goes to its stops by their demand, on average.</summary>
    private static double[] SharesOf(CheckedRoute route, double load)
    {
        double all = route.Drops.Sum(drop => drop.Room);
        return Array.ConvertAll(route.Drops, drop => all > 0 ? load * drop.Room / all : 0);
    }

    private static Call WithFleet(Call call, RouteCall made, FleetRoute route)
    {
        var hours = SiteHours.Of(made.Site);
        var customer = made.Site as CustomerNode;
        call = call with
        {
            Trip = route.TripCount > 1 ? made.Trip : null,
            Hours = hours,
            Delivered = made.Share * customer?.Demand,
            Loaded = IfAny(customer is null ? made.Load : made.Share * customer.Terms.Pickup),
            OnBoard = made.Load,
            Volume = route.HasVolumes ? made.Volume : null,
            Share = made.Share < 1 ? made.Share : null,
        };
        if (!IsTimed(route))
            return call;
        return call with
        {
            Arrival = made.Arrival,
            Wait = IfAny(made.Wait),
            Departure = made.Departure,
            Late = PointInTime.IsBy(made.Start, hours.Latest) ? 0 : made.Start - hours.Latest,
        };
    }

    private static string CargoText(IEnumerable<KeyValuePair<string, double>> cargo)
    {
        var moves = cargo.Where(item => item.Value != 0).GroupBy(item => item.Value > 0 ? "Load" : "Unload");
        return string.Join("; ", moves.Select(move => $"{move.Key} {string.Join(", ", move.Select(Amount))}"));

        static string Amount(KeyValuePair<string, double> item) => $"{Wording.Exact(Math.Abs(item.Value))} {item.Key}";
    }

    private Node NodeOf(Call call) => sites.All[call.Site].Site;

    /// <summary>The order of the calls, and their legs.</summary>
    private Call[] Bare(MappedRoute route)
    {
        int[] path = route.Path;
        HashSet<int> reloads = [.. route.Reloads];
        var calls = new Call[path.Length];
        int stop = 0;
        for (int at = 0; at < path.Length; at++)
        {
            string? word = at switch
            {
                0 => "Start",
                _ when at == path.Length - 1 && path[at] == path[0] => "Return",
                _ => reloads.Contains(at) ? "Reload" : null,
            };
            if (word is null)
                stop++;

            // A trunk route has a scale of its own.
            bool hasLeg = at > 0 && route.Row is not TrunkRow;
            var leg = hasLeg ? legs.Between(sites.All[path[at - 1]].Site, sites.All[path[at]].Site) : null;
            calls[at] = new(route, path[at], word ?? $"{stop}") { Leg = leg?.Length };
        }
        return calls;
    }

    /// <summary>Adds the time since the start, in a model without hours.</summary>
    private IEnumerable<Call> Timed(IEnumerable<Call> calls)
    {
        double time = 0;
        Node? last = null;
        foreach (var call in calls)
        {
            var site = NodeOf(call);
            time += last is null ? 0 : legs.Between(last, site)?.Time ?? 0;
            yield return call.Route.Row is CheckedRoute route && IsTimed(route) ? call with { Arrival = time } : call;
            time += (site as CustomerNode)?.ServiceTime ?? (site as FacilityNode)?.ServiceTime ?? 0;
            last = site;
        }
    }

    /// <summary>Of a figure for each stated stop, those of the stops that exist.</summary>
    private double[] Known(StatedRoute route, IEnumerable<double> byStop) =>
        [
            .. route
                .Stops.Zip(byStop)
                .Where(stop => sites.Stop(stop.First) != SiteIndex.None)
                .Select(stop => stop.Second),
        ];

    /// <summary>A stop without an order gets nothing. A route without its stock policy has no quantities.</summary>
    private double[] DropsAlong(MappedRoute mapped, CheckedRoute route)
    {
        if (problem is ReorderPointInstance or MultiProductInstance)
            return [];
        var drops = new Queue<Drop>(route.Drops);
        return Array.ConvertAll(mapped.Path[1..^1], site =>
            drops.TryPeek(out var next) && sites.Customer(next.Customer) == site ? drops.Dequeue().Quantity : 0
        );
    }

    private IEnumerable<Call> Refilling(Call[] calls, RefillRoute route)
    {
        double[] loads = [route.Loads[0], .. Known(route.Route, route.Loads.Skip(1)), 0];
        if (loads.Length != calls.Length)
            return calls;
        return calls.Zip(loads, (call, load) =>
            NodeOf(call) is CustomerNode customer
                ? call with
                {
                    Delivered = customer.Demand,
                    OnBoard = load,
                }
                : call with
                {
                    Loaded = IfAny(load),
                    OnBoard = load,
                }
        );
    }

    private Call ByProduct(Call call, ReviewRoute route)
    {
        if (NodeOf(call) is not ProductCustomer customer || problem is not MultiProductInstance goods)
            return call;
        var amounts =
            from demand in customer.Demands
            let amount = goods.HasNominalLoads ? demand.DeliverySize : demand.Annual * (route.Route.Interval ?? 0)
            where amount > 0
            select $"{Wording.Rounded(amount)} {goods.Products[demand.Product].Id}";
        return call with { Cargo = string.Join(", ", amounts) };
    }

    private Call WithSchedule(Call call, int at, DriverSchedule schedule)
    {
        var stop = schedule.Stops[at];
        var site = (SupplyNode)NodeOf(call);
        bool isReturn = at == schedule.Stops.Count - 1;
        KeyValuePair<string, double>[] cargo =
        [
            .. (at == 0 ? schedule.Route.StartCargo : schedule.Route.Cargo?.ElementAtOrDefault(at - 1))?.AsEnumerable()
                ?? [],
        ];
        return call with
        {
            Hours = isReturn ? null : new(site.Earliest, site.Latest),
            Arrival = stop.Arrival,
            Wait = IfAny(stop.Start - stop.Arrival),
            Departure = stop.Departure,
            Late = stop.Late,
            Delivered = IfAny(cargo.Sum(item => Math.Max(0, -item.Value))),
            Loaded = IfAny(cargo.Sum(item => Math.Max(0, item.Value))),
            Weight = stop.Weight,
            Volume = stop.Volume,
            Cargo = CargoText(cargo),
        };
    }
}
