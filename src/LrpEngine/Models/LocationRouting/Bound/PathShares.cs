using System.Runtime.CompilerServices;
using LrpEngine.Modelling.Bounds;

namespace LrpEngine.Models.LocationRouting.Bound;

/// <summary>
/// Shares by weight, for routes that cost a fixed sum and their legs. A route through a customer is a path there and a
/// path back.
/// </summary>
internal sealed class PathShares : IRouteShares
{
    private readonly RelaxedNetwork network;
    private readonly double fixedCost;
    private readonly LoadPaths there;
    private readonly LoadPaths back;

    // One customer's paths back, gathered so that the inner loop reads them in order.
    private readonly (double Best, double Second, int Next)[] returns;

    /// <param name="backward">The same object as <paramref name="forward"/> where direction does not matter.</param>
    public PathShares(RelaxedNetwork network, double fixedCost, LegCosts forward, LegCosts backward)
    {
        this.network = network;
        this.fixedCost = fixedCost;
        there = new(network, forward);
        back = backward == forward ? there : new(network, backward);
        returns = new (double, double, int)[network.Levels + 1];
    }

    public Share[] At(int depot, double[] prices, double routePrice)
    {
        there.Grow(depot, prices);
        if (back != there)
            back.Grow(depot, prices);
        return [.. prices.Select((price, customer) => ShareOf(customer, price, fixedCost - routePrice))];
    }

    [MethodImpl(Compile.Hot)]
    private Share ShareOf(int customer, double price, double perRoute)
    {
        int own = network.Weights[customer];
        int levels = network.Levels;
        for (int weight = own; weight <= levels; weight++)
        {
            int cell = back.Cell(weight, customer);
            returns[weight] = (back.Best[cell], back.Second[cell], back.Previous[cell]);
        }
        double least = double.PositiveInfinity;
        var chosen = (There: 0, Back: 0, SecondThere: false, SecondBack: false);
        for (int outward = own; outward <= levels; outward++)
        {
            int cell = there.Cell(outward, customer);
            int previous = there.Previous[cell];

            // Both paths have taken the customer's price off.
            double best = there.Best[cell] + price + perRoute;
            double second = there.Second[cell] + price + perRoute;
            if (double.IsInfinity(best))
                continue;
            for (
                int homeward = back == there ? outward : own, total = outward + homeward - own;
                total <= levels;
                homeward++, total++
            )
            {
                var home = returns[homeward];
                double excess = best + home.Best;
                if (!(excess < least * total))
                    continue;
                bool turnsBack = previous == home.Next && previous != LoadPaths.FromDepot;
                bool secondThere = second + home.Best < best + home.Second;
                if (turnsBack)
                    excess = secondThere ? second + home.Best : best + home.Second;
                if (excess < least * total)
                {
                    least = excess / total;
                    chosen = (outward, homeward, turnsBack && secondThere, turnsBack && !secondThere);
                }
            }
        }
        if (double.IsInfinity(least))
            return Share.Unreachable;
        List<int> stops = [customer];
        there.Trace(chosen.There, customer, chosen.SecondThere, stops);
        back.Trace(chosen.Back, customer, chosen.SecondBack, stops);
        return new(price + own * least, [.. stops], (double)own / (chosen.There + chosen.Back - own));
    }
}
