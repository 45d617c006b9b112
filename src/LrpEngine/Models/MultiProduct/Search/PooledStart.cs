using LrpEngine.Depots;
using LrpEngine.Depots.Ranking;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>
/// Depots for goods, chosen as if the customers' positions did not matter. Where shipping and overflow dwarf the
/// routes, the best depots are the cheapest on the whole map, however far they lie from the customers.
/// </summary>
internal sealed class PooledStart(Network network, Goods goods, double[]? plantPrices)
{
    // Sorts a depot that must open before all others.
    private const double MustOpenRank = -1;

    // Among many depots one more hardly matters, so the counts that are tried grow by one in so many.
    private const int CountResolution = 400;

    private readonly double volume = goods.Volume.Sum();

    /// <summary>These depots, with the prices of their storage.</summary>
    public DepotSet Priced(int[] depots)
    {
        var curves = CurvesOf(depots);
        double level = StorageMarket.Level(curves, volume);
        return new(depots, Array.ConvertAll(curves, curve => curve.PriceAt(level))) { ShadowPrices = plantPrices };
    }

    /// <summary>
    /// The best number of the depots whose storage is cheapest. Each has a quota, unless they are few enough for
    /// customers to compare.
    /// </summary>
    public DepotSet Cheapest(DepotChoice choice, Budget budget)
    {
        int[] depots = [.. network.Sizes.HasSizes ? CheapestRows(choice) : choice.Candidates];
        var curves = CurvesOf(depots);
        SortByUnitCost(depots, curves);
        int required = depots.Count(network.NeedsSiteOf);
        int fewest = Math.Max(1, Math.Max(choice.Fewest, required));
        int count = BestCount(depots, curves, fewest, Math.Min(choice.Most, depots.Length), budget);
        var set = Priced([.. depots[..count].Order()]);
        if (count <= DepotEstimate.MostCandidates)
            return set;
        return set with { Quotas = StorageMarket.Quotas(CurvesOf(set.Depots), volume) };
    }

    /// <summary>For each site, the row whose storage is cheapest.</summary>
    private int[] CheapestRows(DepotChoice choice)
    {
        var curves = CurvesOf(choice.Candidates);
        double level = curves.Min(curve => curve.DearestUnit);
        return choice.BestRows(depot => UnitCost(curves[Array.BinarySearch(choice.Candidates, depot)], depot, level));
    }

    private void SortByUnitCost(int[] depots, StorageCurve[] curves)
    {
        double level = curves.Min(curve => curve.DearestUnit);
        var unitCosts = new double[depots.Length];
        for (int i = 0; i < depots.Length; i++)
            unitCosts[i] = network.NeedsSiteOf(depots[i]) ? MustOpenRank : UnitCost(curves[i], depots[i], level);

        // A sort also moves its keys, so the first gets a copy.
        Array.Sort([.. unitCosts], depots);
        Array.Sort(unitCosts, curves);
    }

    /// <summary>How many of the first depots are cheapest together. It gives up far beyond the best so far.</summary>
    private int BestCount(int[] depots, StorageCurve[] curves, int fewest, int most, Budget budget)
    {
        var watch = new DeadlineWatch(budget);
        double least = double.PositiveInfinity;
        int best = fewest;
        int count = fewest;
        while (count <= Math.Min(most, 2 * best + DepotEstimate.MostCandidates))
        {
            watch.Count(count);
            double opening = depots.Take(count).Sum(depot => network.OpeningCost[depot]);
            double cost = opening + StorageMarket.Cost(curves.AsSpan(0, count), volume);
            if (cost < least)
            {
                least = cost;
                best = count;
            }

            count += 1 + count / CountResolution;
        }

        return best;
    }

    /// <summary>
    /// With the opening cost spread over what the depot would hold, if the rest had to overflow at
    /// <paramref name="level"/>.
    /// </summary>
    private double UnitCost(StorageCurve curve, int depot, double level)
    {
        double price = curve.PriceAt(level);
        var (held, profit) = curve.At(price);
        double overflow = Math.Max(0, price * held - profit);
        return held > 0 ? curve.Handling + (network.OpeningCost[depot] + overflow) / held : double.MaxValue;
    }

    private StorageCurve[] CurvesOf(int[] depots) => StorageCurve.Of(network, goods, depots, plantPrices, volume);
}
