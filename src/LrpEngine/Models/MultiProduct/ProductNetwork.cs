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

    /// <summary>A customer's usage is its demand for each product, and then the variance of each.</summary>
    public static Network Build(MultiProductInstance problem, DepotSearchProblem search, Network network)
    {
        int products = problem.Products.Count;
        int width = Rows.WidthFor(Math.Max(1, products));
        var usage = new Rows(network.Customers, 2 * width);
        var volume = new double[network.Customers];
        var mix = new double[width];
        double whole = search.Customers.Sum(customer => ((ProductCustomer)customer).Volume);
        for (int i = 0; i < network.Customers; i++)
        {
            var customer = (ProductCustomer)search.Customers[i];
            var row = usage[i];
            foreach (var (product, annual, variance, _) in customer.Demands)
            {
                row[product] = annual;
                row[width + product] = variance;
            }
            Rows.Add(mix, row, 1 / whole);
            volume[i] = customer.Volume;
        }
        var processing = new Rows(network.Depots.Length, width);
        var depots = new DepotShare[network.Depots.Length];
        for (int i = 0; i < depots.Length; i++)
        {
            var depot = (ProductDepot)search.Depots[i];
            var storage = new double[width];
            depot.ProcessingCost.CopyTo(processing[i]);

            // Twice all the demand is as good as unlimited, and stays a number when demand is taken from it.
            for (int product = 0; product < products; product++)
                storage[product] = Math.Min(depot.Storage[product], 2 * whole * mix[product]);
            depots[i] = network.Depots[i] with { Storage = storage };
        }
        var shipping = Shipping(problem, search, out double dearest);
        var goods = new Goods
        {
            Products = products,
            Plants = problem.Plants.Count,
            Volume = volume,
            Mix = mix,
            Processing = processing,
            OverflowCost = problem.OverflowCost,
            Shipping = shipping,
            PlantCapacity = PlantCapacities(problem, whole, mix),
            ShortfallCost = ShortfallCost(problem, network, dearest, whole),
        };
        var stocked = network with { Usage = usage, Depots = depots };
        return stocked with { DepotCost = new GoodsCost(stocked, goods) };
    }

    public static StatedPlan Complete(
        MultiProductInstance problem,
        StatedPlan plan,
        DepotSearchProblem search,
        Solution solution
    )
    {
        var network = search.Engine.Network;
        var cost = new ReviewCost(problem, network);
        List<Shipment> shipments = [];
        if (network.DepotCost is GoodsCost { Goods: var goods })
        {
            var transport = new TransportProblem(goods, solution.OpenDepots);
            var demands = GoodsCost.DemandsAt(goods, solution.Routes, solution.OpenDepots);
            for (int product = 0; product < goods.Products; product++)
            {
                transport.Solve(product, demands);
                for (int cell = 0; cell < demands.Count * goods.Plants; cell++)
                {
                    var (depot, plant) = Math.DivRem(cell, goods.Plants);
                    if (transport.Flows[depot, plant] is not (> 0 and double quantity))
                        continue;
                    var from = problem.Plants[plant].Id;
                    var to = plan.OpenDepots[depot];
                    shipments.Add(
                        new()
                        {
                            Plant = from,
                            Depot = to,
                            Product = problem.Products[product].Id,
                            Quantity = quantity,
                        }
                    );
                }
            }
        }
        return plan with { Routes = [.. plan.Routes.Zip(solution.Routes, WithPolicy)], Shipments = shipments };

        StatedRoute WithPolicy(StatedRoute named, Route route)
        {
            double interval = cost.BestInterval(route.Length, route.Load, route.Usage);
            Dictionary<string, double> levels = new(problem.Products.Count);
            for (int product = 0; product < problem.Products.Count; product++)
            {
                if (route.Usage[product] > 0)
                    levels[problem.Products[product].Id] = cost.BestLevel(product, interval, route.Usage);
            }
            return named with { Interval = interval, OrderUpTo = levels };
        }
    }

    private static Rows Shipping(MultiProductInstance problem, DepotSearchProblem search, out double dearest)
    {
        var plants = problem.Plants;
        var depots = search.Depots;
        var ruler = new Geography([], [.. depots, .. plants], problem.Distances, 1, search.Workers).Ruler();
        var shipping = new Rows(depots.Length, plants.Count);
        dearest = 0;
        for (int depot = 0; depot < depots.Length; depot++)
        {
            for (int plant = 0; plant < plants.Count; plant++)
            {
                double length = ruler(depots.Length + plant, depot);
                shipping[depot][plant] = double.IsFinite(length) ? plants[plant].CostPerUnitDistance * length : length;
                if (double.IsFinite(length))
                    dearest = Math.Max(dearest, shipping[depot][plant]);
            }
        }
        return shipping;
    }

    /// <summary>
    /// Plants that fall short of the demand by less than a limit's tolerance are stretched to meet it.
    /// </summary>
    private static Rows PlantCapacities(MultiProductInstance problem, double volume, double[] mix)
    {
        var capacities = new Rows(problem.Products.Count, problem.Plants.Count);
        for (int product = 0; product < capacities.Count; product++)
        {
            double supply = problem.Plants.Sum(plant => plant.Capacity[product]);
            double stretch = volume * mix[product] / supply;
            for (int plant = 0; plant < capacities.Width; plant++)
                capacities[product][plant] =
                    problem.Plants[plant].Capacity[product] * (stretch > 1 + 1e-12 ? stretch : 1);
        }
        return capacities;
    }

    /// <summary>
    /// More than any chain of changed shipments costs, and enough for a customer's goods to outweigh a depot and a long
    /// route.
    /// </summary>
    private static double ShortfallCost(
        MultiProductInstance problem,
        Network network,
        double dearestShipping,
        double volume
    )
    {
        double reach = network
            .Points.Select(point => (double)point.DistanceTo(network.Points[0]))
            .DefaultIfEmpty()
            .Max();
        double order =
            problem.Vehicle.FixedCost
            + 4 * problem.Vehicle.CostPerDistance * reach
            + problem.Products.Sum(product => product.OrderCost);
        double perUnit =
            problem.OverflowCost
            + problem.Products.Select(product => product.HoldingCost).DefaultIfEmpty().Max()
            + problem.Depots.Cast<ProductDepot>().SelectMany(depot => depot.ProcessingCost).DefaultIfEmpty().Max();
        double perCustomer = volume > 0 ? (order + network.OpeningCost.Max()) * network.Customers / volume : 0;
        return (problem.Plants.Count + 1) * dearestShipping
            + ShortfallFactor * (dearestShipping + perUnit + perCustomer);
    }
}
