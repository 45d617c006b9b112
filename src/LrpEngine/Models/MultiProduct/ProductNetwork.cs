using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct;

/// <summary>
/// Puts a problem's products into the search's network, and reads levels and shipments back from a solution.
/// </summary>
internal static class ProductNetwork
{
    // A customer's missing goods cost so many times the dearest way of serving it.
    private const double ShortfallFactor = 100;

    // No route to one customer is longer than so many times the way from the first site to the farthest.
    private const double RouteReaches = 4;

    // Twice all the demand is as good as unlimited storage, and stays a number when demand is taken from it.
    private const double AmpleStorage = 2;

    // Plants that fall short by less than this are left as they are: it is only rounding in the sum of the demands.
    private const double Rounding = 1e-12;

    /// <summary>A customer's usage is its demand for each product, and then the variance of each.</summary>
    public static Network Build(MultiProductInstance instance, DepotSearchProblem search, Network network)
    {
        int width = Rows.WidthFor(Math.Max(1, instance.Products.Count));
        var usage = UsageOf(search, width);
        double[] volumes = Array.ConvertAll(search.Customers, customer => ((ProductCustomer)customer).Volume);
        double wholeVolume = volumes.Sum();
        var mix = new double[width];
        for (int customer = 0; customer < network.Customers; customer++)
            Rows.Add(mix, usage[customer], 1 / wholeVolume);

        var processing = new Rows(network.Depots.Length, width);
        var depots = new DepotShare[network.Depots.Length];
        for (int i = 0; i < depots.Length; i++)
        {
            var depot = (ProductDepot)search.Depots[i];
            depot.ProcessingCost.CopyTo(processing[i]);
            var storage = new double[width];
            for (int product = 0; product < instance.Products.Count; product++)
                storage[product] = Math.Min(depot.Storage[product], AmpleStorage * wholeVolume * mix[product]);
            depots[i] = network.Depots[i] with { Storage = storage };
        }

        var shipping = ShippingRates(instance, search);
        var goods = new Goods
        {
            Products = instance.Products.Count,
            Plants = instance.Plants.Count,
            Volume = volumes,
            Mix = mix,
            Processing = processing,
            OverflowCost = instance.OverflowCost,
            Shipping = shipping,
            PlantCapacity = PlantCapacities(instance, wholeVolume, mix),
            ShortfallCost = ShortfallCost(instance, network, DearestOf(shipping), wholeVolume),
        };
        var stocked = network with { Usage = usage, Depots = depots };
        return stocked with { DepotCost = new GoodsCost(stocked, goods) };
    }

    /// <summary>Gives a plan the cheapest intervals, levels and shipments for its routes.</summary>
    public static StatedPlan Complete(
        MultiProductInstance instance,
        StatedPlan plan,
        DepotSearchProblem search,
        Solution solution
    )
    {
        var network = search.Engine.Network;
        var cost = new ReviewCost(instance, network);
        var routes = plan.Routes.Zip(solution.Routes, (stated, route) => WithPolicy(instance, cost, stated, route));
        var shipments = network.DepotCost is GoodsCost depotCost
            ? Shipments(instance, depotCost.Goods, plan, solution)
            : [];
        return plan with { Routes = [.. routes], Shipments = shipments };
    }

    private static StatedRoute WithPolicy(
        MultiProductInstance instance,
        in ReviewCost cost,
        StatedRoute stated,
        Route route
    )
    {
        double interval = cost.BestInterval(route.Length, route.Load, route.Usage);
        Dictionary<string, double> levels = new(instance.Products.Count);
        for (int product = 0; product < instance.Products.Count; product++)
        {
            if (route.Usage[product] > 0)
                levels[instance.Products[product].Id] = cost.BestLevel(product, interval, route.Usage);
        }

        return stated with
        {
            Interval = interval,
            OrderUpTo = levels,
        };
    }

    private static List<Shipment> Shipments(
        MultiProductInstance instance,
        Goods goods,
        StatedPlan plan,
        Solution solution
    )
    {
        var transport = new TransportProblem(goods, solution.OpenDepots);
        var demands = GoodsCost.DemandsAt(goods, solution.Routes, solution.OpenDepots);
        List<Shipment> shipments = [];
        for (int product = 0; product < goods.Products; product++)
        {
            transport.Solve(product, demands);
            for (int depot = 0; depot < demands.Count; depot++)
            {
                for (int plant = 0; plant < goods.Plants; plant++)
                {
                    if (transport.Flows[depot, plant] > 0)
                        shipments.Add(ShipmentOf(product, depot, plant));
                }
            }
        }

        return shipments;

        Shipment ShipmentOf(int product, int depot, int plant) =>
            new()
            {
                Plant = instance.Plants[plant].Id,
                Depot = plan.OpenDepots[depot],
                Product = instance.Products[product].Id,
                Quantity = transport.Flows[depot, plant],
            };
    }

    private static Rows UsageOf(DepotSearchProblem search, int width)
    {
        var usage = new Rows(search.Customers.Length, 2 * width);
        for (int customer = 0; customer < search.Customers.Length; customer++)
        {
            var row = usage[customer];
            foreach (var (product, annual, variance, _) in ((ProductCustomer)search.Customers[customer]).Demands)
            {
                row[product] = annual;
                row[width + product] = variance;
            }
        }

        return usage;
    }

    /// <inheritdoc cref="Goods.Shipping"/>
    private static Rows ShippingRates(MultiProductInstance instance, DepotSearchProblem search)
    {
        var plants = instance.Plants;
        var depots = search.Depots;
        var ruler = new Geography([], [.. depots, .. plants], instance.Distances, 1, search.Workers).Ruler();
        var rates = new Rows(depots.Length, plants.Count);
        for (int depot = 0; depot < depots.Length; depot++)
        {
            for (int plant = 0; plant < plants.Count; plant++)
            {
                double length = ruler(depots.Length + plant, depot);
                rates[depot][plant] = double.IsFinite(length) ? plants[plant].CostPerUnitDistance * length : length;
            }
        }

        return rates;
    }

    /// <summary>Of the rates that have a road.</summary>
    private static double DearestOf(Rows rates)
    {
        double dearest = 0;
        for (int depot = 0; depot < rates.Count; depot++)
        {
            foreach (double rate in rates[depot])
            {
                if (double.IsFinite(rate))
                    dearest = Math.Max(dearest, rate);
            }
        }

        return dearest;
    }

    /// <summary>
    /// Plants that fall short of the demand by less than a limit's tolerance are stretched to meet it.
    /// </summary>
    private static Rows PlantCapacities(MultiProductInstance instance, double volume, double[] mix)
    {
        var capacities = new Rows(instance.Products.Count, instance.Plants.Count);
        for (int product = 0; product < capacities.Count; product++)
        {
            double supply = instance.Plants.Sum(plant => plant.Capacity[product]);
            double needed = volume * mix[product] / supply;
            double stretch = needed > 1 + Rounding ? needed : 1;
            for (int plant = 0; plant < capacities.Width; plant++)
                capacities[product][plant] = instance.Plants[plant].Capacity[product] * stretch;
        }

        return capacities;
    }

    /// <summary>
    /// More than any chain of changed shipments costs, and enough for a customer's goods to outweigh a depot and a long
    /// route.
    /// </summary>
    private static double ShortfallCost(
        MultiProductInstance instance,
        Network network,
        double dearestShipping,
        double volume
    )
    {
        var points = network.Points;
        double reach = points.Select(point => (double)point.DistanceTo(points[0])).DefaultIfEmpty().Max();
        double dearestTrip =
            instance.Vehicle.FixedCost
            + RouteReaches * instance.Vehicle.CostPerDistance * reach
            + instance.Products.Sum(product => product.OrderCost);
        double serving = volume > 0 ? (dearestTrip + network.OpeningCost.Max()) * network.Customers / volume : 0;

        var holding = instance.Products.Select(product => product.HoldingCost);
        var processing = instance.Depots.Cast<ProductDepot>().SelectMany(depot => depot.ProcessingCost);
        double handling = instance.OverflowCost + holding.DefaultIfEmpty().Max() + processing.DefaultIfEmpty().Max();

        double longestChain = (instance.Plants.Count + 1) * dearestShipping;
        return longestChain + ShortfallFactor * (dearestShipping + handling + serving);
    }
}
