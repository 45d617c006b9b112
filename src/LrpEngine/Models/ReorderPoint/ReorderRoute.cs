using LrpEngine.Modelling;

namespace LrpEngine.Models.ReorderPoint;

/// <summary>A route with its stock policy. Its load is its demand in a period.</summary>
internal sealed record ReorderRoute : CheckedRoute
{
    public ReorderRoute(CheckedRoute trip, double safetyStock, double fillRate)
        : base(trip)
    {
        SafetyStock = safetyStock;
        FillRate = fillRate;
    }

    public double SafetyStock { get; }

    public double FillRate { get; }

    protected override void DescribeFigures(IFieldWriter fields)
    {
        fields.Number("orderQuantity", Route.OrderQuantity ?? 0);
        fields.Number("reorderPoint", Route.ReorderPoint ?? 0);
        fields.Number("safetyStock", SafetyStock);
        fields.Number("fillRate", FillRate);
        fields.Number("load", Load);
        fields.Number("length", Length);
    }
}
