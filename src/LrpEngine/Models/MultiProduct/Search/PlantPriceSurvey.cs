using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>
/// Finds what the plants' capacity would be worth if a plan's goods moved towards one depot or another.
/// </summary>
internal static class PlantPriceSurvey
{
    private const int Trials = 12;

    // Beyond so many depots × plants × products, the transport problems would take longer than the chain.
    private const int MostCells = 100_000;

    // The parts of all goods that move, as a multiple of an even share.
    private static readonly double[] Moves = [double.PositiveInfinity, 0.3, 1.5];

    /// <summary>
    /// For a unit on a whole plan. Null if no capacity binds in any trial, or the trials would take too long.
    /// </summary>
    public static PlantCuts? Around(Network network, Goods goods, RouteUnit unit)
    {
        if (!goods.MayBind || (long)unit.Depots.Length * goods.Plants * goods.Products > MostCells)
            return null;
        int[] depots = [.. unit.Depots.Select(share => share.Depot).Order()];
        int[] targets = [.. Enumerable.Range(0, depots.Length)];
        new Rng(~unit.Seed).Shuffle<int>(targets);
        var present = GoodsCost.DemandsAt(goods, unit.Routes, depots);
        var transport = new TransportProblem(goods, depots);
        double volume = goods.Volume.Sum();
        List<double[]> found = unit.ShadowPrices is { } known ? [known] : [];
        for (int trial = -1; trial < Math.Min(Trials, Moves.Length * depots.Length); trial++)
        {
            // With few depots, each is tried with every size of move.
            int size = depots.Length * Moves.Length <= Trials ? trial / depots.Length : trial % Moves.Length;
            double moved = trial < 0 ? 0 : Math.Min(1, Moves[size] / depots.Length);
            int target = targets[Math.Max(trial, 0) % targets.Length];
            var demands = new Rows(depots.Length, goods.Width);
            Rows.Add(demands[target], goods.Mix, volume);
            for (int i = 0; i < depots.Length; i++)
            {
                Rows.Add(demands[i], present[i], 1 - moved);
                Rows.Add(demands[target], present[i], moved - 1);
            }
            if (transport.SolveAll(demands).Prices is { } prices && !found.Exists(other => other.SequenceEqual(prices)))
                found.Add(prices);
        }
        return found.Count == 0 ? null : new(network, goods, unit.Depots, found);
    }
}
