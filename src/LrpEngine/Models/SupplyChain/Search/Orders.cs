using System.Runtime.CompilerServices;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>What is still to be delivered, what stock is left for it, and the price of leaving it unmet.</summary>
internal sealed class Orders(SupplyNetwork network)
{
    /// <summary>A part of a quantity that is only the noise of its sums.</summary>
    public const double Dust = 1e-11;

    // A demand that stays unplaced gets dearer, until the chain would rather leave out another.
    private const double Rise = 1.02;
    private const double Ceiling = 1e6;

    public readonly Journal<double> Outstanding = new(network.Demands.Length);
    public readonly Journal<double> StockLeft = new(network.Stocks.Length);

    private readonly double[] urgency = new double[network.Demands.Length];
    private readonly int[] unmet = new int[network.Demands.Length];
    private readonly int[] placeInUnmet = new int[network.Demands.Length];
    private int unmetCount;

    /// <summary>The demands that the committed routes leave short.</summary>
    public ReadOnlySpan<int> Unmet => unmet.AsSpan(0, unmetCount);

    /// <summary>How many of those must be met.</summary>
    public int Unplaced { get; private set; }

    /// <summary>Of the others.</summary>
    public double ShortageCost { get; private set; }

    public void Reset(SupplyPlan plan, double penaltyFactor)
    {
        Outstanding.Values.Clear();
        plan.SpareStock.CopyTo(StockLeft.Values);
        double mean = Math.Max(network.Scales.MeanBulk, 1e-9);
        for (int i = 0; i < urgency.Length; i++)
            urgency[i] = penaltyFactor * network.Scales.Unplaced * (0.5 + network.Scales.Bulk[i] / mean);
        unmetCount = 0;
        Unplaced = 0;
        ShortageCost = 0;
        foreach (var (demand, quantity) in plan.Shortages)
            Outstanding.Change(demand) += quantity;
        Commit();
    }

    /// <summary>The cost or penalty of leaving so much of a demand unmet.</summary>
    [MethodImpl(Compile.Inline)]
    public double Price(int index, double quantity)
    {
        ref readonly var demand = ref network.Demands[index];
        return quantity <= 0 ? 0
            : demand.IsHard ? urgency[index] * (0.25 + quantity / demand.Quantity)
            : demand.ShortageCost * quantity;
    }

    /// <summary>The price of the demands that this transaction has touched, before it and now.</summary>
    [MethodImpl(Compile.Hot)]
    public (double Before, double Now) Prices()
    {
        double before = 0;
        double now = 0;
        foreach (var (demand, was) in Outstanding.Changes)
            (before, now) = (before + Price(demand, was), now + Price(demand, Outstanding[demand]));
        return (before, now);
    }

    [MethodImpl(Compile.Inline)]
    public void Take(int demand, int stock, double quantity)
    {
        ref double left = ref Outstanding.Change(demand);
        left -= quantity;
        if (left <= Dust * network.Demands[demand].Quantity)
            left = 0;
        StockLeft.Change(stock) -= quantity;
    }

    [MethodImpl(Compile.Inline)]
    public void Return(in Lot lot)
    {
        Outstanding.Change(lot.Demand) += lot.Quantity;
        StockLeft.Change(lot.Stock) += lot.Quantity;
    }

    public void RaiseUrgency()
    {
        foreach (int demand in Unmet)
            urgency[demand] = Math.Max(
                urgency[demand],
                Math.Min(Rise * urgency[demand], Ceiling * network.Scales.Unplaced)
            );
    }

    [MethodImpl(Compile.Inline)]
    public void Undo()
    {
        Outstanding.Undo();
        StockLeft.Undo();
    }

    [MethodImpl(Compile.Hot)]
    public void Commit()
    {
        foreach (var (index, before) in Outstanding.Changes)
        {
            double now = Outstanding[index];
            if (now == before)
                continue;
            ref readonly var demand = ref network.Demands[index];
            if (demand.IsHard)
                Unplaced += Math.Sign(now) - Math.Sign(before);
            else
                ShortageCost += demand.ShortageCost * (now - before);
            if (before == 0)
            {
                unmet[unmetCount] = index;
                placeInUnmet[index] = unmetCount++;
            }
            else if (now == 0)
                placeInUnmet[unmet[placeInUnmet[index]] = unmet[--unmetCount]] = placeInUnmet[index];
        }
        Outstanding.Commit();
        StockLeft.Commit();
    }
}
