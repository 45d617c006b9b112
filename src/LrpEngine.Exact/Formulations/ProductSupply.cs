using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.MultiProduct;

namespace LrpEngine.Exact.Formulations;

/// <summary>
/// What multi-product adds to <see cref="SetPartitioning"/>: shipments from plants, processing and storage.
/// </summary>
/// <param name="serves">By depot, in the order of <paramref name="depotRows"/>, and by customer.</param>
internal sealed class ProductSupply(
    MultiProductInstance instance,
    LinearModel model,
    OpenDepots depots,
    int[] depotRows,
    CustomerNode[] customers,
    Var[][] serves
)
{
    private readonly CheckedLegs legs = new(instance.Distances, 1);

    public void AddProducts()
    {
        for (int product = 0; product < instance.Products.Count; product++)
            AddProduct(product);
    }

    private void AddProduct(int product)
    {
        double[] annual = Array.ConvertAll(customers, customer => AnnualDemand((ProductCustomer)customer, product));
        List<Shipment> shipments = [];
        foreach (var (number, row) in depotRows.Index())
        {
            var depot = (ProductDepot)instance.Depots[row];
            var demand = Enumerable.Range(0, customers.Length).Total(i => annual[i] * serves[number][i]);
            shipments.AddRange(SupplyDemand(row, product, demand));
            model.Charge(depot.ProcessingCost[product] * demand);
            if (depot.Storage[product] < annual.Sum())
                PayForOverflow(row, product, demand, depot.Storage[product]);
        }
        KeepPlantCapacities(product, shipments);
    }

    private static double AnnualDemand(ProductCustomer customer, int product) =>
        customer.Demands.Where(row => row.Product == product).Sum(row => row.Annual);

    private List<Shipment> SupplyDemand(int row, int product, Sum demand)
    {
        List<Shipment> shipments = [];
        foreach (var (i, plant) in instance.Plants.Index())
        {
            if (plant.Capacity[product] <= 0 || legs.Between(plant, instance.Depots[row]) is not { } leg)
                continue;
            string name = $"ship_{i + 1}_{row + 1}_{product + 1}";
            shipments.Add(new(i, model.Real(name, cost: plant.CostPerUnitDistance * leg.Length)));
        }
        model.Equal("supply", shipments.Select(shipment => shipment.Quantity).Total(), demand);
        return shipments;
    }

    private void PayForOverflow(int row, int product, Sum demand, double storage)
    {
        var overflow = model.Real($"overflow_{row + 1}_{product + 1}", cost: instance.OverflowCost);
        model.AtLeast("overflow", overflow, demand - storage * depots[row]);
    }

    private void KeepPlantCapacities(int product, List<Shipment> shipments)
    {
        foreach (var shipped in shipments.GroupBy(shipment => shipment.Plant, shipment => shipment.Quantity))
            model.AtMost("plant", shipped.Total(), instance.Plants[shipped.Key].Capacity[product]);
    }

    private readonly record struct Shipment(int Plant, Var Quantity);
}
