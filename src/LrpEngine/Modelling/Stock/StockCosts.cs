namespace LrpEngine.Modelling;

/// <summary>What routes that hold stock cost in a period.</summary>
internal readonly record struct StockCosts(double Transport, double Ordering, double Holding, double Shortage)
{
    public double Total => Transport + Ordering + Holding + Shortage;

    public static StockCosts operator +(StockCosts a, StockCosts b) =>
        new(a.Transport + b.Transport, a.Ordering + b.Ordering, a.Holding + b.Holding, a.Shortage + b.Shortage);

    /// <summary>The part of a demand that is met from stock.</summary>
    public static double FillRate(double shortage, double demand) => Math.Max(0, 1 - shortage / demand);

    public CostBreakdown With(double depots) =>
        new(
            new("depots", depots),
            new("transport", Transport),
            new("ordering", Ordering),
            new("holding", Holding),
            new("shortage", Shortage)
        );
}
