using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiProduct;

/// <summary>Quick proofs that the products cannot get from the plants to the customers.</summary>
internal sealed class PlantShortfalls(MultiProductInstance instance)
{
    private readonly CheckedLegs legs = new(instance.Distances, 1);

    private IEnumerable<ProductCustomer> Customers => instance.Customers.Cast<ProductCustomer>();

    public IEnumerable<Reason> Reasons()
    {
        var needed = new double[instance.Products.Count];
        foreach (var demand in Customers.SelectMany(customer => customer.Demands))
            needed[demand.Product] += demand.Annual;
        if (!instance.HasNominalLoads && instance.Vehicle.Capacity == 0 && needed.Sum() > 0)
            yield return "the vehicle's capacity is 0, so nothing can be delivered";

        ProductPlant[] linked = [.. instance.Plants.Where(ReachesSomeDepot)];
        foreach (var reason in OfAllCustomers(needed, linked).Concat(OfTiedCustomers(linked)))
            yield return reason;
    }

    private static double Supply(IEnumerable<ProductPlant> plants, int product) =>
        plants.Sum(plant => plant.Capacity[product]);

    private bool HasRoad(ProductPlant plant, DepotNode depot) => legs.Between(plant, depot) is not null;

    private bool ReachesSomeDepot(ProductPlant plant) =>
        instance.Depots.Any(depot => depot.Status != SiteStatus.Excluded && HasRoad(plant, depot));

    private string NameOf(int product) => Quote.Text(instance.Products[product].Id);

    private IEnumerable<Reason> OfAllCustomers(double[] needed, ProductPlant[] linked)
    {
        for (int product = 0; product < needed.Length; product++)
        {
            double supply = Supply(linked, product);
            if (CheckedLegs.IsWithin(needed[product], supply))
                continue;
            string plants = Supply(instance.Plants, product) > supply ? "plants with a road to a depot" : "plants";
            yield return $"the {plants} supply {Quote.Number(supply)} of the {Quote.Number(needed[product])} "
                + $"needed of product {NameOf(product)}";
        }
    }

    private IEnumerable<Reason> OfTiedCustomers(ProductPlant[] linked)
    {
        var tied = Customers.Where(customer => customer.Depot is not null).ToLookup(customer => customer.Depot);

        // The rows of a site have the same roads.
        foreach (var rows in tied.Count > 0 ? instance.Depots.GroupBy(depot => depot.Place) : [])
        {
            var customers = rows.Select(row => row.Id).Append(rows.Key).Distinct().SelectMany(name => tied[name]);
            if (!customers.Any())
                continue;
            var suppliers = Array.FindAll(linked, plant => HasRoad(plant, rows.First()));

            // A shortfall of all plants together has been told already.
            if (suppliers.Length == linked.Length)
                continue;
            var demands = customers.SelectMany(customer => customer.Demands);
            foreach (var product in demands.GroupBy(demand => demand.Product, demand => demand.Annual))
            {
                double needed = product.Sum();
                double supply = Supply(suppliers, product.Key);
                if (CheckedLegs.IsWithin(needed, supply))
                    continue;
                yield return $"the customers tied to depot {Quote.Text(rows.Key)} need {Quote.Number(needed)} "
                    + $"of product {NameOf(product.Key)}, "
                    + $"but the plants with a road to it supply {Quote.Number(supply)}";
            }
        }
    }
}
