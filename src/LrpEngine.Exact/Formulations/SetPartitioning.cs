using LrpEngine.Depots;
using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Exact.Formulations;

/// <summary>
/// The two random-demand models, whose routes have no linear cost: every route that a best plan may need is listed with
/// its exact cost. That cost rises with length, so each set of customers needs only its shortest order.
/// </summary>
internal sealed class SetPartitioning : Formulation
{
    // Over all depots. Each takes about two microseconds for every stop, and a few hundred bytes while its depot is
    // listed.
    private const int MostSets = 1_200_000;

    private readonly DepotInstance problem;
    private readonly DepotSearchProblem search;
    private readonly OpenDepots depots;
    private readonly bool hasIdleRows;
    private readonly Dictionary<(int Depot, ulong Set), (Route Route, Var IsUsed)> listed = [];

    public SetPartitioning(DepotInstance problem, LinearModel model, StatedPlan? start)
        : base(model)
    {
        int customers = problem.Served().Length;
        if (customers > ShortestRoutes.MostCustomers)
            throw new ModelTooLargeException($"it has more than {ShortestRoutes.MostCustomers} customers");
        using var workers = new WorkerPool(1);
        this.problem = problem;
        search = new(problem, workers);
        depots = new(problem, model);
        hasIdleRows = problem
            .Customers.OfType<ProductCustomer>()
            .Any(customer => customer.Demands.Any(row => row.Annual == 0));
        var sets = ShortestRoutes.Sets(customers, Fits, MostSets / Math.Max(1, search.Depots.Length));
        HashSet<(int, ulong)> started = [.. search.RoutesOf(start?.Routes ?? []).Select(KeyOf)];
        foreach (var (depot, row) in depots.Rows.Index())
            List(depot, row, sets, started);

        var visits = listed
            .Values.SelectMany(each => each.Route.Stops, (each, stop) => (each.Route.Depot, stop, each.IsUsed))
            .ToLookup(each => (each.Depot, each.stop), each => each.IsUsed);

        // With these, a depot's load and its demand for a product are short sums.
        Var[][] serves =
        [
            .. depots.Rows.Select(
                (row, depot) =>
                    search.Customers.Select((_, i) => model.Real($"serve_{row + 1}_{RowOf(i)}", 1)).ToArray()
            ),
        ];
        for (int i = 0; i < customers; i++)
            model.Equal("visit", serves.Select(own => own[i]).Total(), 1);
        foreach (var (depot, row) in depots.Rows.Index())
        {
            foreach (var (i, serve) in serves[depot].Index())
            {
                model.Equal("serve", visits[(depot, i)].Total(), serve);
                model.AtMost("open", serve, depots[row]);
            }

            if (search.Depots[depot].Capacity < search.Customers.Sum(customer => customer.Demand))
                model.AtMost(
                    "capacity",
                    search.Customers.Zip(serves[depot]).Total(each => each.First.Demand * each.Second),
                    search.Depots[depot].Capacity * depots[row]
                );
        }

        if (problem is MultiProductInstance goods)
            AddGoods(goods, serves);
    }

    public override void Encode(CheckedPlan plan, Values values)
    {
        depots.Encode(plan, values);
        foreach (var route in search.RoutesOf(plan.Source.Routes))
            values[listed[KeyOf(route)].IsUsed] = 1;
    }

    /// <summary>
    /// The engine gives the routes their cheapest depots to open beside them, their stock policies and their shipments.
    /// </summary>
    public override StatedPlan Decode(Values values) =>
        search.ToPlan(
            DepotChoice
                .Whole(search.Engine)
                .Price([.. listed.Values.Where(each => values.IsSet(each.IsUsed)).Select(each => each.Route)])
        );

    private static (int, ulong) KeyOf(Route route) =>
        (route.Depot, route.Stops.Aggregate(0UL, (set, stop) => set | 1UL << stop));

    private int RowOf(int customer) => search.Engine.Network.CustomerRows[customer] + 1;

    /// <summary>A delivery size counts only where the route carries the product.</summary>
    private bool Fits(ulong set)
    {
        Model.Expect(0);
        var members = Array.ConvertAll(ShortestRoutes.Members(set), stop => search.Customers[stop]);
        if (CheckedLegs.IsWithin(members.Sum(customer => customer.Demand), problem.RouteLimit.Load))
            return true;
        return hasIdleRows && CheckedLegs.IsWithin(MultiProductChecker.NominalLoad(members), problem.RouteLimit.Load);
    }

    /// <summary>
    /// Leaves out a route if one of its customers is better served alone, since a depot may have any number of routes.
    /// </summary>
    private void List(int depot, int row, List<ulong> sets, HashSet<(int, ulong)> started)
    {
        var shortest = new ShortestRoutes(search.Engine, depot);
        ulong barred = search
            .Customers.Index()
            .Aggregate(0UL, (set, each) => depots.MayServe(row, each.Item) ? set : set | 1UL << each.Index);
        Dictionary<ulong, double> cheapest = [];
        foreach (ulong set in sets.Where(set => (set & barred) == 0))
        {
            Model.Expect(0);
            var route = shortest.Through(set) is { } stops ? search.Engine.Evaluate(depot, stops) : null;
            double apart = ShortestRoutes
                .Members(set)
                .Min(alone =>
                    set == 1UL << alone
                        ? double.PositiveInfinity
                        : cheapest[1UL << alone] + cheapest[set & ~(1UL << alone)]
                );
            cheapest[set] = Math.Min(apart, route?.Cost ?? apart);
            if (route is null || (apart <= route.Cost && !started.Contains((depot, set))))
                continue;
            listed[(depot, set)] = (
                route,
                Model.Binary($"route_{row + 1}_{string.Join('_', route.Stops.Select(RowOf))}", route.Cost)
            );
        }
    }

    private void AddGoods(MultiProductInstance goods, Var[][] serves)
    {
        var legs = new CheckedLegs(goods.Distances, 1);
        for (int product = 0; product < goods.Products.Count; product++)
        {
            double[] annual =
            [
                .. search.Customers.Select(each =>
                    ((ProductCustomer)each).Demands.Sum(row => row.Product == product ? row.Annual : 0)
                ),
            ];
            List<(int Plant, Var Quantity)> shipments = [];
            foreach (var (number, row) in depots.Rows.Index())
            {
                var depot = (ProductDepot)search.Depots[number];
                var demand = annual.Zip(serves[number]).Total(each => each.First * each.Second);
                int first = shipments.Count;
                foreach (var (i, plant) in goods.Plants.Index())
                {
                    if (plant.Capacity[product] > 0 && legs.Between(plant, depot) is var (length, _))
                        shipments.Add(
                            (
                                i,
                                Model.Real(
                                    $"ship_{i + 1}_{row + 1}_{product + 1}",
                                    cost: plant.CostPerUnitDistance * length
                                )
                            )
                        );
                }

                Model.Equal("supply", shipments[first..].Select(each => each.Quantity).Total(), demand);
                Model.Charge(depot.ProcessingCost[product] * demand);
                if (depot.Storage[product] >= annual.Sum())
                    continue;
                var overflow = Model.Real($"overflow_{row + 1}_{product + 1}", cost: goods.OverflowCost);
                Model.AtLeast("overflow", overflow, demand - depot.Storage[product] * depots[row]);
            }

            foreach (var plant in shipments.GroupBy(each => each.Plant, each => each.Quantity))
                Model.AtMost("plant", plant.Total(), goods.Plants[plant.Key].Capacity[product]);
        }
    }
}
