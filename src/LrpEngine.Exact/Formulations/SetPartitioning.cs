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

    private readonly DepotInstance instance;
    private readonly DepotSearchProblem search;
    private readonly OpenDepots depots;

    // The table's row for each of the search's depots.
    private readonly int[] depotRows;

    // Whether a customer lists a product without a demand for it.
    private readonly bool hasIdleRows;
    private readonly Dictionary<RouteKey, ListedRoute> listed = [];

    public SetPartitioning(DepotInstance instance, LinearModel model, StatedPlan? start)
        : base(model)
    {
        if (instance.Served().Length > CustomerSet.MostCustomers)
            throw new ModelTooLargeException($"it has more than {CustomerSet.MostCustomers} customers");
        using var workers = new WorkerPool(1);
        this.instance = instance;
        search = new(instance, workers);
        depots = new(instance, model);
        var rows = instance.Depots.IndexById();
        depotRows = Array.ConvertAll(search.Depots, depot => rows[depot.Id]);
        var demands = instance.Customers.OfType<ProductCustomer>().SelectMany(customer => customer.Demands);
        hasIdleRows = demands.Any(row => row.Annual == 0);
        ListRoutes(start);

        // By depot and customer. With these, a depot's load and its demand for a product are short sums.
        Var[][] serves = Array.ConvertAll(depotRows, AddServeVariables);
        ServeEachCustomerOnce(serves);
        var byDepot = listed.Values.ToLookup(each => each.Route.Depot);
        for (int depot = 0; depot < depotRows.Length; depot++)
        {
            ServeByRoutesOfOpenDepot(depot, serves[depot], byDepot[depot]);
            KeepDepotCapacity(depot, serves[depot]);
        }
        if (instance is MultiProductInstance goods)
            new ProductSupply(goods, model, depots, depotRows, search.Customers, serves).AddProducts();
    }

    private IEnumerable<int> Customers => Enumerable.Range(0, search.Customers.Length);

    public override void Encode(CheckedPlan plan, Values values)
    {
        depots.Encode(plan, values);
        foreach (var route in search.RoutesOf(plan.Source.Routes))
            values.Set(listed[KeyOf(route)].IsUsed);
    }

    /// <summary>
    /// The engine gives the routes their cheapest depots to open beside them, their stock policies and their shipments.
    /// </summary>
    public override StatedPlan Decode(Values values)
    {
        Route[] routes = [.. listed.Values.Where(each => values.IsSet(each.IsUsed)).Select(each => each.Route)];
        return search.ToPlan(DepotChoice.Whole(search.Engine).Price(routes));
    }

    private static RouteKey KeyOf(Route route) => new(route.Depot, CustomerSet.Of(route.Stops));

    private int NameOf(int customer) => search.Engine.Network.CustomerRows[customer] + 1;

    private void ListRoutes(StatedPlan? start)
    {
        int mostPerDepot = MostSets / Math.Max(1, search.Depots.Length);
        var sets = CustomerSet.AllThatFit(search.Customers.Length, Fits, mostPerDepot);
        HashSet<RouteKey> inStart = [.. search.RoutesOf(start?.Routes ?? []).Select(KeyOf)];
        for (int depot = 0; depot < depotRows.Length; depot++)
            ListRoutesOf(depot, sets, inStart);
    }

    /// <summary>A delivery size counts only where the route carries the product.</summary>
    private bool Fits(CustomerSet set)
    {
        Model.ThrowIfStopped();
        var members = Array.ConvertAll(set.Members(), stop => search.Customers[stop]);
        if (CheckedLegs.IsWithin(members.Sum(customer => customer.Demand), instance.RouteLimit.Load))
            return true;
        return hasIdleRows && CheckedLegs.IsWithin(MultiProductChecker.NominalLoad(members), instance.RouteLimit.Load);
    }

    /// <summary>
    /// Leaves out a route if one of its customers is better served alone, since a depot may have any number of routes.
    /// </summary>
    private void ListRoutesOf(int depot, List<CustomerSet> sets, HashSet<RouteKey> inStart)
    {
        var shortest = new ShortestRoutes(search.Engine, depot);
        var barred = CustomerSet.Of(Customers.Where(i => !depots.MayServe(depotRows[depot], search.Customers[i])));
        Dictionary<CustomerSet, double> leastCosts = [];
        foreach (var set in sets.Where(set => !set.Overlaps(barred)))
        {
            Model.ThrowIfStopped();
            double splitCost = CostWithOneAlone(set, leastCosts);
            leastCosts[set] = splitCost;
            if (shortest.Through(set) is not { } stops)
                continue;
            var route = search.Engine.Evaluate(depot, stops);
            leastCosts[set] = Math.Min(splitCost, route.Cost);
            var key = new RouteKey(depot, set);
            if (splitCost <= route.Cost && !inStart.Contains(key))
                continue;
            string name = $"route_{depotRows[depot] + 1}_{string.Join('_', route.Stops.Select(NameOf))}";
            listed[key] = new(route, Model.Binary(name, route.Cost));
        }
    }

    private static double CostWithOneAlone(CustomerSet set, Dictionary<CustomerSet, double> leastCosts)
    {
        if (set.Count == 1)
            return double.PositiveInfinity;
        return set.Members().Min(alone => leastCosts[CustomerSet.Empty.With(alone)] + leastCosts[set.Without(alone)]);
    }

    private Var[] AddServeVariables(int row) =>
        [.. Customers.Select(i => Model.Real($"serve_{row + 1}_{NameOf(i)}", most: 1))];

    private void ServeEachCustomerOnce(Var[][] serves)
    {
        foreach (int i in Customers)
            Model.Equal("visit", serves.Select(ofDepot => ofDepot[i]).Total(), 1);
    }

    private void ServeByRoutesOfOpenDepot(int depot, Var[] serves, IEnumerable<ListedRoute> routes)
    {
        var visits = routes.SelectMany(each => each.Route.Stops, (each, stop) => (Customer: stop, each.IsUsed));
        var byCustomer = visits.ToLookup(visit => visit.Customer, visit => visit.IsUsed);
        foreach (int i in Customers)
        {
            Model.Equal("serve", byCustomer[i].Total(), serves[i]);
            Model.AtMost("open", serves[i], depots[depotRows[depot]]);
        }
    }

    private void KeepDepotCapacity(int depot, Var[] serves)
    {
        double capacity = search.Depots[depot].Capacity;
        if (capacity >= search.Customers.Sum(customer => customer.Demand))
            return;
        var load = Customers.Total(i => search.Customers[i].Demand * serves[i]);
        Model.AtMost("capacity", load, capacity * depots[depotRows[depot]]);
    }

    private readonly record struct RouteKey(int Depot, CustomerSet Customers);

    private readonly record struct ListedRoute(Route Route, Var IsUsed);
}
