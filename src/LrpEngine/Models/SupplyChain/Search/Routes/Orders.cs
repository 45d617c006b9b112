using System.Runtime.CompilerServices;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>What is still to be delivered, what stock is left for it, and the price of leaving it unmet.</summary>
internal sealed class Orders(SupplyNetwork network)
{
    /// <summary>A part of a quantity that is only the noise of its sums.</summary>
    public const double RoundingError = 1e-11;

    // A demand that stays unplaced gets dearer by this factor, until the chain would rather leave out another.
    private const double PenaltyRise = 1.02;

    // It stops at so many times the usual penalty, which keeps costs visible beside it.
    private const double MostPenaltyFactor = 1e6;

    // A penalty grows with a demand's size and with the part that it lacks. These are added to the two, so that a small
    // demand and a last sliver still count.
    private const double BaseSize = 0.5;
    private const double BasePart = 0.25;

    // Demands may take no room at all.
    private const double LeastMeanBulk = 1e-9;

    public readonly Journal<double> Outstanding = new(network.Demands.Length);
    public readonly Journal<double> StockLeft = new(network.Stocks.Length);

    private readonly double[] penaltyWeights = new double[network.Demands.Length];
    private readonly IndexSet unmet = new(network.Demands.Length);

    /// <summary>The demands that the committed routes leave short.</summary>
    public ReadOnlySpan<int> Unmet => unmet.Members;

    /// <summary>How many of those must be met.</summary>
    public int Unplaced { get; private set; }

    /// <summary>The price of those that need not be met.</summary>
    public double ShortageCost { get; private set; }

    public void Reset(SupplyPlan plan, double penaltyFactor)
    {
        Outstanding.Values.Clear();
        plan.SpareStock.CopyTo(StockLeft.Values);
        double meanBulk = Math.Max(network.Scales.MeanBulk, LeastMeanBulk);
        double usualWeight = penaltyFactor * network.Scales.Unplaced;
        for (int i = 0; i < penaltyWeights.Length; i++)
            penaltyWeights[i] = usualWeight * (BaseSize + network.Scales.Bulk[i] / meanBulk);
        unmet.Clear();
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
        if (quantity <= 0)
            return 0;
        if (!demand.IsHard)
            return demand.ShortageCost * quantity;
        return penaltyWeights[index] * (BasePart + quantity / demand.Quantity);
    }

    /// <summary>The price of the demands that this transaction has touched, before it and now.</summary>
    [MethodImpl(Compile.Hot)]
    public (double Before, double Now) Prices()
    {
        double before = 0;
        double now = 0;
        foreach (var (demand, was) in Outstanding.Changes)
        {
            before += Price(demand, was);
            now += Price(demand, Outstanding[demand]);
        }

        return (before, now);
    }

    [MethodImpl(Compile.Inline)]
    public void Take(int demand, int stock, double quantity)
    {
        ref double left = ref Outstanding.Change(demand);
        left -= quantity;
        if (left <= RoundingError * network.Demands[demand].Quantity)
            left = 0;
        StockLeft.Change(stock) -= quantity;
    }

    [MethodImpl(Compile.Inline)]
    public void Return(in Lot lot)
    {
        Outstanding.Change(lot.Demand) += lot.Quantity;
        StockLeft.Change(lot.Stock) += lot.Quantity;
    }

    public void RaisePenalties()
    {
        double most = MostPenaltyFactor * network.Scales.Unplaced;
        foreach (int demand in Unmet)
        {
            double raised = Math.Min(PenaltyRise * penaltyWeights[demand], most);
            penaltyWeights[demand] = Math.Max(penaltyWeights[demand], raised);
        }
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
            if (now == 0)
                unmet.Remove(index);
            else
                unmet.Add(index);
        }

        Outstanding.Commit();
        StockLeft.Commit();
    }
}
