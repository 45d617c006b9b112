namespace LrpEngine.Modelling.DepotModels;

/// <summary>Shares a checked plan's cost among its customers, by the rule of docs/cost-to-serve.md.</summary>
internal sealed class CostSharing
{
    // A route is driven because its stops are far away, and is needed because they fill it. Each cause bears half.
    private const double PartByDistance = 0.5;

    // So small a part of the total is left over by rounding alone.
    private const double Noise = 1e-10;

    private readonly IReadOnlyList<CustomerNode> customers;
    private readonly CheckedPlan plan;
    private readonly CheckedLegs legs;
    private readonly CostShare[] shares;
    private readonly List<double> distances = [];

    private CostSharing(DepotInstance instance, CheckedPlan plan)
    {
        this.plan = plan;
        customers = instance.Customers;
        legs = new(instance.Distances, speed: 1);
        shares = new CostShare[customers.Count];
    }

    /// <summary>
    /// Most checked plans are never shown, so the work waits until it is asked for. Null if the cost is not whole.
    /// </summary>
    public static Lazy<CostToServe>? Later(DepotInstance instance, CheckedPlan plan) =>
        plan.IsWhole ? new(() => new CostSharing(instance, plan).Share()) : null;

    /// <summary>Where there is nothing to go by, all have the same part.</summary>
    private static double Part(double own, double all, int count) => all > 0 ? own / all : 1.0 / count;

    private CostToServe Share()
    {
        var routesFrom = plan.Routes.ToLookup(route => route.Route.Depot);
        foreach (var use in plan.OpenDepots)
        {
            foreach (var route in routesFrom[use.Depot.Id])
                ShareRoute(route, use.Depot);
            ShareDepot(use, routesFrom[use.Depot.Id]);
        }
        foreach (var (customer, amount) in plan.OwnCosts)
            shares[customer].Own += amount;
        ShareOverhead();
        return new(customers, shares);
    }

    private void ShareRoute(CheckedRoute route, DepotNode depot)
    {
        var drops = route.Drops;
        double distance = MeasureFrom(depot, drops);
        double quantity = 0;
        double room = 0;
        foreach (var drop in drops)
        {
            quantity += drop.Quantity;
            room += drop.Room;
        }
        double driving = route.Cost - route.GoodsCost;
        for (int stop = 0; stop < drops.Length; stop++)
        {
            var drop = drops[stop];
            double byDistance = Part(distances[stop], distance, drops.Length);
            double byRoom = Part(drop.Room, room, drops.Length);
            ref var share = ref shares[drop.Customer];
            share.Quantity += route.Repeats * drop.Quantity;
            share.Delivery += driving * (PartByDistance * byDistance + (1 - PartByDistance) * byRoom);
            share.Delivery += route.GoodsCost * Part(drop.Quantity, quantity, drops.Length);
        }
    }

    /// <summary>Notes each stop's direct leg, and returns their sum: NaN if one has no road.</summary>
    private double MeasureFrom(DepotNode depot, Drop[] drops)
    {
        distances.Clear();
        double sum = 0;
        foreach (var drop in drops)
        {
            distances.Add(legs.Between(depot, customers[drop.Customer])?.Length ?? double.NaN);
            sum += distances[^1];
        }
        return sum;
    }

    private void ShareDepot(DepotUse use, IEnumerable<CheckedRoute> routes)
    {
        double quantity = 0;
        int count = 0;
        foreach (var route in routes)
        {
            count += route.Drops.Length;
            foreach (var drop in route.Drops)
                quantity += route.Repeats * drop.Quantity;
        }
        double cost = use.Depot.OpeningCost + use.RunningCost;
        foreach (var route in routes)
        {
            foreach (var drop in route.Drops)
            {
                double part = Part(route.Repeats * drop.Quantity, quantity, count);
                shares[drop.Customer].Depot += cost * part;
                shares[drop.Customer].Supply += use.SupplyCost * part;
            }
        }
    }

    /// <summary>What is left is the cost of the depots and plants that have no route.</summary>
    private void ShareOverhead()
    {
        double left = plan.Cost.Total;
        double quantity = 0;
        foreach (ref var share in shares.AsSpan())
        {
            left -= share.Cost;
            quantity += share.Quantity;
        }
        if (left <= Noise * plan.Cost.Total)
            return;
        foreach (ref var share in shares.AsSpan())
            share.Overhead = left * Part(share.Quantity, quantity, shares.Length);
    }
}
