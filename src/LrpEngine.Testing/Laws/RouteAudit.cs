using LrpEngine.Geometry;
using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using static LrpEngine.Testing.Laws.Subject;

namespace LrpEngine.Testing.Laws;

/// <summary>
/// Prices a chain's routes from their ids alone, and checks everything that it has cached about them.
/// </summary>
internal sealed class RouteAudit<TMetric, TCost>(WorkingPlan<TMetric, TCost> plan)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
{
    private readonly Network network = plan.Network;
    private readonly (double Load, int Routes)[] depots = new (double, int)[plan.Depots.Length];
    private readonly Rows demands = new(plan.Depots.Length, plan.Network.Goods?.Width ?? 0);
    private double cost;
    private double penalty;

    /// <summary>
    /// A stock cost is found by iteration, and the square root of a rounded-off variance is far from 0.
    /// </summary>
    public static double ScaleOf(double price) => (1 + price) * (TCost.PricesStock ? 300 : 1);

    public Reading Read()
    {
        int[] slots = [.. Enumerable.Range(0, plan.Store.Slots).Where(slot => plan.Store.Routes[slot].Count > 0)];
        var served = slots.SelectMany(slot => plan.Store.CustomersOf(slot).ToArray());
        Require(
            served.Order().SequenceEqual(Enumerable.Range(0, network.Customers)),
            Law.EveryCustomerOnce,
            "a customer is lost, or served twice"
        );
        Array.ForEach(slots, AddRoute);
        foreach (var (depot, capacity, maxRoutes, opening) in plan.Shares)
        {
            var (load, routes) = depots[depot];
            Require(routes <= maxRoutes, Law.WellFormed, "a depot has more than its maxRoutes");
            RequireClose(routes, plan.Depots[depot].Routes, 0, Law.CachedTotals, "a depot's number of routes");
            RequireClose(load, plan.Depots[depot].Load, 1, Law.CachedTotals, "a depot's load");
            cost += routes > 0 ? opening : 0;
            penalty += plan.Depots[depot].Penalty.Weight * Math.Max(0, load - capacity);
        }

        if (network.Goods is { } goods)
            cost += GoodsCost(goods);
        RequireClose(cost, plan.Cost, 1e3 * (cost + penalty + plan.Scales.Step), Law.CachedTotals, "the cost");
        Require(plan.IsFeasible == (penalty == 0), Law.CachedTotals, "the chain is wrong about whether it is feasible");
        return new(Picture(slots), cost + penalty, ScaleOf(cost + penalty));
    }

    private void AddRoute(int slot)
    {
        var route = plan.Store.Routes[slot];
        var stops = plan.Store.Stops;
        int[] path = stops.Site[route.Start..(route.Start + route.Count + 2)];
        int[] customers = path[1..^1];
        double[] legs = [.. path.Zip(path[1..], (from, to) => plan.Metric.Length(from, to))];
        double load = customers.Sum(customer => network.Demand[customer]);
        double duration = !plan.IsTimed
            ? 0
            : customers.Sum(customer => network.ServiceTime[customer])
                + legs.Select((leg, i) => plan.Metric.Time(path[i], path[i + 1], leg)).Sum();
        var usage = new double[network.Usage.Width];
        foreach (int customer in customers)
            Rows.Add(usage, network.Usage[customer]);

        Require(
            customers.All(each =>
                network.PinnedDepot[each] is Network.NotPinned || network.PinnedDepot[each] == route.Depot
            ),
            Law.EveryCustomerOnce,
            "a tied customer is served from another depot"
        );
        Require(
            path[0] == network.SiteOf(route.Depot)
                && path[^1] == path[0]
                && customers.All(each => plan.RouteOf[each] == slot)
                && legs.Select(leg => (float)leg).SequenceEqual(stops.Leg[route.Start..(route.Start + legs.Length)])
                && (
                    TMetric.Axes == 0
                    || path.Select(site => network.Points[site].Y)
                        .SequenceEqual(stops.Y[route.Start..(route.Start + path.Length)])
                ),
            Law.CachedTotals,
            "a route's stops, legs and positions do not match"
        );
        RequireClose(legs.Sum(), route.Length, 1e3, Law.CachedTotals, "a route's length");
        RequireClose(load, route.Load, 1, Law.CachedTotals, "a route's load");
        RequireClose(duration, route.Duration, 1, Law.CachedTotals, "a route's duration");
        if (double.IsFinite(network.VehicleCapacity))
            RequireClose(network.VehicleCapacity - load, plan.Room[slot], 1e5, Law.CachedTotals, "a route's room");
        foreach (var (sum, kept) in usage.Zip(plan.UsageOf(slot).ToArray()))
            RequireClose(sum, kept, 1, Law.CachedTotals, "a route's stock");

        depots[route.Depot] = (depots[route.Depot].Load + load, depots[route.Depot].Routes + 1);
        Rows.Add(demands[route.Depot], usage);
        cost += plan.RouteCost.Price(route.Depot, legs.Sum(), load, usage).Cost;
        penalty +=
            plan.Overload.Weight * Math.Max(0, load - network.VehicleCapacity)
            + plan.Overtime.Weight * Math.Max(0, duration - network.MaxDuration)
            + plan.Scales.PerBlockedLeg * legs.Count(leg => leg >= plan.Metric.Blocked);
    }

    /// <summary>Shipping is the highest of its bounds: that at free capacity, and those of the cuts.</summary>
    private double GoodsCost(Goods goods)
    {
        int[] all = [.. Enumerable.Range(0, demands.Count)];
        return Enumerable
            .Range(0, goods.Products)
            .Sum(product =>
                (plan.Stock.Cuts?.Prices ?? [])
                    .Append(new double[goods.Products * goods.Plants])
                    .Max(prices => Bound(product, prices[(product * goods.Plants)..]))
                + all.Sum(depot =>
                    demands[depot][product] * goods.Processing[depot][product]
                    + goods.OverflowCost
                        * Math.Max(0, demands[depot][product] - (network.Depots[depot].Storage?[product] ?? 0))
                )
            );

        double Bound(int product, double[] prices)
        {
            int[] makers =
            [
                .. Enumerable.Range(0, goods.Plants).Where(plant => goods.PlantCapacity[product][plant] > 0),
            ];
            return all.Sum(depot =>
                    demands[depot][product]
                    * makers
                        .Select(plant => goods.Shipping[depot][plant] + prices[plant])
                        .Append(goods.ShortfallCost)
                        .Min()
                )
                - makers
                    .Where(plant => prices[plant] > 0)
                    .Sum(plant => prices[plant] * goods.PlantCapacity[product][plant]);
        }
    }

    /// <summary>The whole state, to the last bit.</summary>
    private string Picture(int[] slots) =>
        string.Join(
            '|',
            plan.Cost,
            plan.Change,
            plan.Store.Slots,
            string.Join(' ', plan.Depots),
            string.Join(' ', plan.RouteOf),
            string.Join(' ', plan.Room),
            string.Join(
                ' ',
                slots.Select(slot =>
                    $"{plan.Store.Routes[slot]}{string.Join(',', plan.Store.CustomersOf(slot).ToArray())}{string.Join(',', plan.UsageOf(slot).ToArray())}"
                )
            ),
            plan.Stock.Stores is { } stores
                ? string.Join(' ', Enumerable.Range(0, depots.Length).SelectMany(i => stores.Surplus[i].ToArray()))
                : ""
        );
}
