using LrpEngine.Modelling;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>A route of one period, with what it brings to each stop.</summary>
internal sealed record PeriodRoute : CheckedRoute
{
    public PeriodRoute(CheckedRoute trip)
        : base(trip) { }

    protected override void DescribeFigures(IFieldWriter fields)
    {
        fields.Number("period", Route.Period ?? 0);
        fields.Series("quantities", Route.Quantities ?? []);
        fields.Number("load", Load);
        fields.Number("length", Length);
    }
}

/// <summary>An open depot through the periods.</summary>
internal sealed class PeriodDepotUse(PeriodDepot depot, int periods) : DepotUse(depot)
{
    public double[] Received { get; } = new double[periods];

    public double[] Shipped { get; } = new double[periods];

    public int[] RoutesByPeriod { get; } = new int[periods];

    /// <summary>The initial stock, and that at the end of each period.</summary>
    public double[] Stock { get; set; } = [];

    public int Fleet => RoutesByPeriod.Max();

    public int Orders => depot.Production is null ? Received.Count(quantity => quantity > 0) : 0;

    public override double Peak => Stock.Zip(Received, (left, more) => left + more).Max();

    public override void Describe(IFieldWriter fields)
    {
        base.Describe(fields);
        fields.Number("fleet", Fleet);
        fields.Number("orders", Orders);
        fields.Series("stock", Stock);
    }
}

/// <param name="Depot">Null if it gets no visit.</param>
/// <param name="Stock">The initial stock, and that at the end of each period.</param>
internal sealed record CustomerStock(string Id, string? Depot, double[] Stock) : IPlanRow
{
    public void Describe(IFieldWriter fields)
    {
        fields.Text("id", Id);
        if (Depot is not null)
            fields.Text("depot", Depot);
        fields.Series("stock", Stock);
    }
}

internal sealed record CheckedReceipt(StatedReceipt Receipt) : IPlanRow
{
    public void Describe(IFieldWriter fields)
    {
        fields.Text("depot", Receipt.Depot);
        fields.Number("period", Receipt.Period);
        fields.Number("quantity", Receipt.Quantity);
    }
}
