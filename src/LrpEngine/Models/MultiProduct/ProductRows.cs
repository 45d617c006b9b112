using LrpEngine.Modelling;

namespace LrpEngine.Models.MultiProduct;

/// <summary>How a route stocks one product.</summary>
internal readonly record struct ProductStock(
    string Product,
    double Level,
    double SafetyStock,
    double FillRate,
    double MeanOrder
);

/// <summary>A route with its stock policy. Its load is that of one trip.</summary>
internal sealed record ReviewRoute : CheckedRoute
{
    public ReviewRoute(CheckedRoute trip, IReadOnlyList<ProductStock> stocks)
        : base(trip) => Stocks = stocks;

    public IReadOnlyList<ProductStock> Stocks { get; }

    protected override void DescribeFigures(IFieldWriter fields)
    {
        fields.Number("interval", Route.Interval ?? 0);
        fields.Numbers("orderUpTo", Stocks.Select(stock => (stock.Product, stock.Level)));
        fields.Numbers("safetyStock", Stocks.Select(stock => (stock.Product, stock.SafetyStock)));
        fields.Numbers("meanOrder", Stocks.Select(stock => (stock.Product, stock.MeanOrder)));
        fields.Numbers("fillRate", Stocks.Select(stock => (stock.Product, stock.FillRate)));
        fields.Number("load", Load);
        fields.Number("length", Length);
    }
}

/// <summary>An open depot with its goods.</summary>
internal sealed class ProductDepotUse(ProductDepot depot, IReadOnlyList<ProductTerms> products) : DepotUse(depot)
{
    /// <summary>By product, for a year.</summary>
    public double[] Demand { get; } = new double[products.Count];

    public double OverflowCost { get; set; }

    public double ProcessingCost => Demand.Zip(depot.ProcessingCost, (demand, cost) => demand * cost).Sum();

    public override double? Overflow => Overflows.Sum(overflow => overflow.Quantity);

    private IEnumerable<(string Product, double Quantity)> Overflows =>
        products
            .Select((product, i) => (product.Id, Quantity: Demand[i] - depot.Storage[i]))
            .Where(overflow => overflow.Quantity > 0);

    public override void Describe(IFieldWriter fields)
    {
        base.Describe(fields);
        fields.Numbers("overflow", Overflows);
        fields.Number("overflowCost", OverflowCost);
        fields.Number("processingCost", ProcessingCost);
        fields.Number("shippingCost", SupplyCost);
    }
}

internal sealed record CheckedShipment(Shipment Shipment, double Cost) : IPlanRow
{
    public void Describe(IFieldWriter fields)
    {
        fields.Text("plant", Shipment.Plant);
        fields.Text("depot", Shipment.Depot);
        fields.Text("product", Shipment.Product);
        fields.Number("quantity", Shipment.Quantity);
        fields.Number("cost", Cost);
    }
}
