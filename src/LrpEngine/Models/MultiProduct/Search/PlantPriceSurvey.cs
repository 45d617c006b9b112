using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>
/// Finds what the plants' capacity would be worth if a plan's goods moved towards one depot or another.
/// </summary>
internal static class PlantPriceSurvey
{
    // Each trial may give a cut, and every step of the chain pays for each cut.
    private const int MostTrials = 12;

    // Beyond so many depots × plants × products, the transport problems would take longer than the chain.
    private const int MostCells = 100_000;

    // The parts of all goods that move, as multiples of an even share: all of them, a few, and many.
    private static readonly double[] Moves = [double.PositiveInfinity, 0.3, 1.5];

    /// <summary>
    /// For a unit on a whole plan. Null if no capacity binds in any trial, or the trials would take too long.
    /// </summary>
    public static PlantCuts? Around(Network network, Goods goods, RouteUnit unit)
    {
        if (!goods.MayBind || (long)unit.Depots.Length * goods.Plants * goods.Products > MostCells)
            return null;
        int[] depots = [.. unit.Depots.Select(share => share.Depot).Order()];
        var present = GoodsCost.DemandsAt(goods, unit.Routes, depots);
        var transport = new TransportProblem(goods, depots);
        double volume = goods.Volume.Sum();
        List<double[]> found = unit.ShadowPrices is { } known ? [known] : [];
        foreach (var trial in Trials(depots.Length, unit.Seed))
        {
            double[]? prices = transport.SolveAll(DemandsAfter(trial, goods, present, volume)).Prices;
            if (prices is not null && !found.Exists(other => other.SequenceEqual(prices)))
                found.Add(prices);
        }

        return found.Count == 0 ? null : new(network, goods, unit.Depots, found);
    }

    /// <summary>First the plan as it is, and then moves to the depots in a random order.</summary>
    private static List<Trial> Trials(int depots, ulong seed)
    {
        int[] targets = [.. Enumerable.Range(0, depots)];
        new Rng(~seed).Shuffle<int>(targets);
        List<Trial> trials = [new(targets[0], 0)];
        int all = depots * Moves.Length;
        for (int i = 0; i < Math.Min(all, MostTrials); i++)
        {
            // With few depots, each is tried with every size of move.
            int size = all <= MostTrials ? i / depots : i % Moves.Length;
            trials.Add(new(targets[i % depots], Math.Min(1, Moves[size] / depots)));
        }

        return trials;
    }

    /// <summary>Each depot keeps what does not move, and the target has all the rest of the volume.</summary>
    private static Rows DemandsAfter(Trial trial, Goods goods, Rows present, double volume)
    {
        var demands = new Rows(present.Count, goods.Width);
        Rows.Add(demands[trial.Target], goods.Mix, volume);
        for (int depot = 0; depot < present.Count; depot++)
        {
            Rows.Add(demands[depot], present[depot], 1 - trial.Moved);
            Rows.Add(demands[trial.Target], present[depot], trial.Moved - 1);
        }

        return demands;
    }

    /// <summary>A part of every depot's goods moves to one of them.</summary>
    private readonly record struct Trial(int Target, double Moved);
}
