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
        int[] depots = [.. choice.Candidates];
        var curves = CurvesOf(depots);
        double dearest = curves.Min(curve => curve.Handling + curve.SteepestSlope);
        double[] unitCosts =
        [
            .. curves.Select((curve, i) => network.MustOpen[depots[i]] ? -1 : UnitCost(curve, depots[i], dearest)),
        ];
        Array.Sort([.. unitCosts], depots);
        Array.Sort(unitCosts, curves);

        int best = Math.Max(1, Math.Max(choice.Fewest, unitCosts.Count(cost => cost < 0)));
        double least = double.PositiveInfinity;
        var watch = new DeadlineWatch(budget);
        for (int count = best; count <= Math.Min(choice.Most, depots.Length); count += 1 + count / 400)
        {
            if (count > 2 * best + DepotEstimate.MostCandidates)
                break;
            watch.Count(count);
            double cost =
                depots.Take(count).Sum(depot => network.OpeningCost[depot])
                + StorageMarket.Cost(curves.AsSpan(0, count), volume);
            if (cost < least)
            {
                least = cost;
                best = count;
            }
        }
        var set = Priced([.. depots[..best].Order()]);
        return best <= DepotEstimate.MostCandidates
            ? set
            : set with
            {
                Quotas = StorageMarket.Quotas(CurvesOf(set.Depots), volume),
            };
    }

    /// <summary>
    /// With the opening cost spread over what the depot would hold, if the rest had to overflow at
    /// <paramref name="level"/>.
    /// </summary>
    private double UnitCost(StorageCurve curve, int depot, double level)
    {
        double price = curve.PriceAt(level);
        var (held, profit) = curve.At(price);
        return held > 0
            ? curve.Handling + (network.OpeningCost[depot] + Math.Max(0, price * held - profit)) / held
            : double.MaxValue;
    }

    private StorageCurve[] CurvesOf(int[] depots) => StorageCurve.Of(network, goods, depots, plantPrices, volume);
}
