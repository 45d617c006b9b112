using System.Runtime.CompilerServices;
using LrpEngine.Modelling.Bounds;

namespace LrpEngine.Models.LocationRouting.Bound;

/// <summary>Shares by weight, for routes that cost a fixed sum and their legs. A route through a customer is a path there and a path back.</summary>
internal sealed class PathShares : IRouteShares
{
    private readonly RelaxedNetwork network;
    private readonly double fixedCost;
    private readonly LoadPaths there, back;

    // One customer's paths back, gathered so that the inner loop reads them in order.
    private readonly (double Best, double Second, int Next)[] returns;

    /// <param name="backward">The same object as <paramref name="forward"/> where direction does not matter.</param>
    public PathShares(RelaxedNetwork network, double fixedCost, LegCosts forward, LegCosts backward)
    {
        (this.network, this.fixedCost, there) = (network, fixedCost, new(network, forward));
        back = backward == forward ? there : new(network, backward);
        returns = new (double, double, int)[network.Levels + 1];
    }

    public Share[] At(int depot, double[] prices, double routePrice)
    {
        there.Grow(depot, prices);
        if (back != there) back.Grow(depot, prices);
        return [.. prices.Select((price, customer) => ShareOf(customer, price, fixedCost - routePrice))];
    }

    [MethodImpl(Compile.Hot)]
    private Share ShareOf(int customer, double price, double perRoute)
    {
        int own = network.Weights[customer], levels = network.Levels;
        for (int weight = own; weight <= levels; weight++)
        {
            int cell = back.Cell(weight, customer);
            returns[weight] = (back.Best[cell], back.Second[cell], back.Previous[cell]);
        }
        var (least, chosen) = (double.PositiveInfinity, (There: 0, Back: 0, SecondThere: false, SecondBack: false));
        for (int outward = own; outward <= levels; outward++)
        {
            int cell = there.Cell(outward, customer), previous = there.Previous[cell];

            // Both paths have taken the customer's price off.
            double best = there.Best[cell] + price + perRoute, second = there.Second[cell] + price + perRoute;
            if (double.IsInfinity(best)) continue;
            for (int homeward = back == there ? outward : own, total = outward + homeward - own; total <= levels; homeward++, total++)
            {
                var home = returns[homeward];
                double excess = best + home.Best;
                if (!(excess < least * total)) continue;
                bool turnsBack = previous == home.Next && previous != LoadPaths.FromDepot, secondThere = second + home.Best < best + home.Second;
                if (turnsBack) excess = secondThere ? second + home.Best : best + home.Second;
                if (excess < least * total)
                    (least, chosen) = (excess / total, (outward, homeward, turnsBack && secondThere, turnsBack && !secondThere));
            }
        }
        if (double.IsInfinity(least)) return Share.Unreachable;
        List<int> stops = [customer];
        there.Trace(chosen.There, customer, chosen.SecondThere, stops);
        back.Trace(chosen.Back, customer, chosen.SecondBack, stops);
        return new(price + own * least, [.. stops], (double)own / (chosen.There + chosen.Back - own));
    }
}
