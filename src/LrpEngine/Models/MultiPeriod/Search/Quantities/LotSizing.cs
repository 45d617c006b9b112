using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>What an open depot's stock costs for what it ships in each period.</summary>
/// <param name="Excess">The units by which it runs short or over.</param>
internal readonly record struct StockBill(double Ordering, double Holding, double Excess)
{
    public double Cost => Ordering + Holding;
}

/// <summary>
/// Finds a depot's cheapest orders (Wagner and Whitin 1958). Units cost nothing but their holding, so an order comes
/// only when the stock has run out and covers whole periods, with a capacity too.
/// </summary>
internal sealed class LotSizing(int periods)
{
    private const int NoOrder = -1;

    // A shortage of this part of all that has left is rounding, and needs no order.
    private const double Rounding = 2e-12;

    // Each array is indexed by the number of periods past. First, all that has left the depot.
    private readonly double[] left = new double[periods + 1];

    // The part of that which the initial stock did not cover.
    private readonly double[] ordered = new double[periods + 1];

    // The cheapest way to order it: its cost, the period of the order that covers the last period, and its orders.
    private readonly double[] least = new double[periods + 1];
    private readonly int[] lastOrder = new int[periods + 1];
    private readonly int[] orders = new int[periods + 1];

    [MethodImpl(Compile.Hot)]
    public StockBill Price(DepotTerms depot, ReadOnlySpan<double> shipped)
    {
        if (depot.Production is { } production)
            return PriceProduction(depot, production, shipped);
        double initialHolding = 0;
        double excess = 0;
        double capacity = depot.Capacity * (1 + Horizon.Tolerance);
        for (int t = 0; t < periods; t++)
        {
            double total = left[t] + shipped[t];
            left[t + 1] = total;
            double missing = total - depot.InitialStock;
            initialHolding += depot.Holding[t] * double.MaxNative(-missing, 0);
            excess += double.MaxNative(shipped[t] - capacity, 0);
            if (missing - ordered[t] > Rounding * total)
                Cover(depot, t, missing, capacity);
            else
                Skip(t);
        }

        double ordering = orders[periods] * depot.OrderCost;
        return new(ordering, initialHolding + least[periods] - ordering, excess);
    }

    /// <summary>What the depot that was priced last receives in each period.</summary>
    [MethodImpl(Compile.Hot)]
    public void Receipts(DepotTerms depot, Span<double> receipts)
    {
        receipts.Fill(depot.Production ?? 0);
        if (depot.Production is not null)
            return;
        int end = periods;
        while (end > 0)
        {
            int order = lastOrder[end];
            if (order != NoOrder)
                receipts[order] = ordered[end] - ordered[order];
            end = order == NoOrder ? end - 1 : order;
        }
    }

    /// <summary>
    /// What shipping one more unit in each period adds to the stock's cost of the depot that was priced last.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Margins(DepotTerms depot, Span<double> margins)
    {
        // The receipts are overwritten one by one, as they are read.
        Receipts(depot, margins);
        int firstOrder = depot.Production is null ? margins.IndexOfAnyExcept(0) : NoOrder;
        if (firstOrder < 0)
            firstOrder = periods;

        // From the first order on, the unit is held since the last one.
        double held = 0;
        for (int t = firstOrder; t < periods; t++)
        {
            if (margins[t] > 0)
                held = 0;
            margins[t] = held;
            held += depot.Holding[t];
        }

        // Before it, the unit comes out of stock that would have been held.
        bool hasOwnStock = depot.InitialStock + (depot.Production ?? 0) > 0;
        if (!hasOwnStock)
            return;
        double saved = 0;
        for (int t = firstOrder - 1; t >= 0; t--)
        {
            saved += depot.Holding[t];
            margins[t] = -saved;
        }
    }

    /// <summary>Passes a period that needs nothing new.</summary>
    [MethodImpl(Compile.Inline)]
    private void Skip(int period)
    {
        ordered[period + 1] = ordered[period];
        least[period + 1] = least[period];
        lastOrder[period + 1] = NoOrder;
        orders[period + 1] = orders[period];
    }

    /// <summary>Chooses the order that brings a period's goods: its own, or an earlier one made larger.</summary>
    /// <param name="missing">All that must have been ordered by the end of the period.</param>
    [MethodImpl(Compile.Inline)]
    private void Cover(DepotTerms depot, int period, double missing, double capacity)
    {
        double holding = 0;
        double unitHolding = 0;
        double best = least[period];
        double quantity = missing - ordered[period];
        int chosen = period;
        for (int order = period - 1; order >= 0; order--)
        {
            bool needsOrders = ordered[order + 1] > 0;
            bool fits = left[period + 1] - left[order] <= capacity;
            if (!needsOrders || !fits)
                break;

            // Once holding this period's goods costs as much as an order, no earlier order can pay.
            unitHolding += depot.Holding[order];
            if (unitHolding * quantity >= depot.OrderCost)
                break;
            holding += depot.Holding[order] * (missing - ordered[order + 1]);
            if (least[order] + holding < best)
            {
                best = least[order] + holding;
                chosen = order;
            }
        }

        ordered[period + 1] = missing;
        least[period + 1] = best + depot.OrderCost;
        lastOrder[period + 1] = chosen;
        orders[period + 1] = orders[chosen] + 1;
    }

    [MethodImpl(Compile.Inline)]
    private StockBill PriceProduction(DepotTerms depot, double production, ReadOnlySpan<double> shipped)
    {
        double came = depot.InitialStock;
        double went = 0;
        double holding = 0;
        double over = 0;
        double under = 0;
        for (int t = 0; t < periods; t++)
        {
            came += production;
            over = double.MaxNative(over, came * (1 - Horizon.Tolerance) - went - depot.Capacity);
            went += shipped[t];
            under = double.MaxNative(under, went * (1 - Horizon.Tolerance) - came);
            holding += depot.Holding[t] * (came - went);
        }

        return new(0, holding, over + under);
    }
}
