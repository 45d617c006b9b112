using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.ReorderPoint;
using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>How a route stocks one product under random demand.</summary>
/// <param name="Product">Null in a model that has only one.</param>
/// <param name="Lot">What a trip brings, on average.</param>
/// <param name="Cycle">The time between two trips.</param>
internal sealed record StockLevel(
    MappedRoute Route,
    string? Product,
    double Lot,
    double Cycle,
    double SafetyStock,
    double FillRate
)
{
    public double? ReorderPoint { get; init; }

    public double? OrderUpTo { get; init; }

    public double Demand => Lot / Cycle;
}

/// <summary>The stock levels and fill rates of the models with random demand. Other models have none.</summary>
internal sealed class StockLevels(MappedPlan plan, Measures measures)
{
    // Enough to show that a stock's pattern repeats.
    private const int ShownCycles = 3;

    private const string Meaning =
        "A route's customers hold their stock together. The fill rate is the share of their demand that it meets.";

    private readonly StockLevel[] levels = [.. plan.Routes.SelectMany(LevelsOf)];

    /// <summary>Of all demand. Null in a model without stock levels.</summary>
    public double? FillRate =>
        levels.Sum(level => level.Demand) is > 0 and var demand
            ? levels.Sum(level => level.Demand * level.FillRate) / demand
            : null;

    private string Period =>
        plan.Report.Problem.Presentation.Period ?? (plan.Report.Problem is MultiProductInstance ? "year" : "period");

    public Section Table() =>
        new TableSection<StockLevel>("Stock levels", "row", levels)
        {
            Id = "stock-levels",
            Subject = plan.Report.Problem is ReorderPointInstance ? Subject.Route : Subject.None,
            Narrowing = Narrowing.Route,
            LinksOf = level => new(Route: level.Route.Index),
            Note = Meaning,
        }
            .Text("Route", level => level.Route.Name, Link.Route)
            .Text("Product", level => level.Product)
            .Rounded("Demand", Phrase(measures.Quantity, measures.Whole), level => level.Demand)
            .Rounded("Interval", $"{Period}s between trips", level => level.Cycle)
            .Rounded("Order", Phrase(measures.Quantity, Measures.PerTrip), level => level.Lot)
            .Rounded("Reorder point", measures.Quantity, level => level.ReorderPoint)
            .Rounded("Order-up-to level", measures.Quantity, level => level.OrderUpTo)
            .Rounded("Safety stock", measures.Quantity, level => level.SafetyStock)
            .Figure("Fill rate", "", level => $"{Rounded(100 * level.FillRate, 2)}%");

    public Section Chart() =>
        new ChartSection("Stock over time", $"Time in {Period}s", levels.Select(Sawtooth))
        {
            Id = "stock",
            Note =
                "The stock in hand at the mean demand: a delivery tops it up, and it falls to the safety stock. "
                + "A reorder point or an order-up-to level also counts what is on order.",
        };

    private static IEnumerable<StockLevel> LevelsOf(MappedRoute mapped) =>
        mapped.Row switch
        {
            ReorderRoute { Route.OrderQuantity: { } lot, Load: > 0 } route =>
            [
                new(mapped, null, lot, lot / route.Load, route.SafetyStock, route.FillRate)
                {
                    ReorderPoint = route.Route.ReorderPoint,
                },
            ],
            ReviewRoute { Route.Interval: { } interval } route => route.Stocks.Select(stock => new StockLevel(
                mapped,
                stock.Product,
                stock.MeanOrder,
                interval,
                stock.SafetyStock,
                stock.FillRate
            )
            {
                OrderUpTo = stock.Level,
            }),
            _ => [],
        };

    private Series Sawtooth(StockLevel level)
    {
        var cycles = Enumerable.Range(0, ShownCycles);
        var stocks = cycles.SelectMany(_ => (double[])[level.SafetyStock + level.Lot, level.SafetyStock]);
        string name = $"{level.Route.Name}{(level.Product is null ? "" : $", {level.Product}")}";
        return new(
            $"{name}: fill rate {Rounded(100 * level.FillRate, 2)}%",
            Labelled("Stock", measures.Quantity),
            stocks
        )
        {
            Xs = cycles.SelectMany(cycle => (double[])[cycle * level.Cycle, (cycle + 1) * level.Cycle]),
            Links = new(Route: level.Route.Index),
            Levels =
            [
                ("Safety stock", level.SafetyStock),
                ("Reorder point", level.ReorderPoint ?? double.NaN),
                ("Order-up-to level", level.OrderUpTo ?? double.NaN),
            ],
        };
    }
}
