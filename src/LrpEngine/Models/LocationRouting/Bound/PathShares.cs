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
    private readonly PathBack[] returns;

    /// <param name="backward">The same object as <paramref name="forward"/> where direction does not matter.</param>
    public PathShares(RelaxedNetwork network, double fixedCost, LegCosts forward, LegCosts backward)
    {
        this.network = network;
        this.fixedCost = fixedCost;
        there = new(network, forward);
        back = backward == forward ? there : new(network, backward);
        returns = new PathBack[network.Levels + 1];
    }

    public Share[] At(int depot, double[] prices, double routePrice)
    {
        there.Grow(depot, prices);
        if (back != there)
            back.Grow(depot, prices);
        return [.. prices.Select((price, customer) => ShareOf(customer, price, fixedCost - routePrice))];
    }

    private Share ShareOf(int customer, double price, double perRoute)
    {
        GatherReturns(customer);
        var route = CheapestRoute(customer, price, perRoute);
        if (double.IsInfinity(route.ExcessPerWeight))
            return Share.Unreachable;
        List<int> stops = [customer];
        there.Trace(route.WeightThere, customer, route.IsSecondThere, stops);
        back.Trace(route.WeightBack, customer, route.IsSecondBack, stops);

        // Both paths count the customer's own weight.
        int own = network.Weights[customer];
        int weight = route.WeightThere + route.WeightBack - own;
        return new(price + own * route.ExcessPerWeight, [.. stops], (double)own / weight);
    }

    [MethodImpl(Compile.Hot)]
    private void GatherReturns(int customer)
    {
        for (int weight = network.Weights[customer]; weight <= network.Levels; weight++)
        {
            int cell = back.Cell(weight, customer);
            returns[weight] = new(back.Best[cell], back.Second[cell], back.Previous[cell]);
        }
    }

    /// <summary>The route through a customer whose cost exceeds its stops' prices least, for its weight.</summary>
    [MethodImpl(Compile.Hot)]
    private JoinedPaths CheapestRoute(int customer, double price, double perRoute)
    {
        int own = network.Weights[customer];
        int levels = network.Levels;
        double least = double.PositiveInfinity;
        var chosen = new JoinedPaths { ExcessPerWeight = least };
        for (int outward = own; outward <= levels; outward++)
        {
            int cell = there.Cell(outward, customer);
            int previous = there.Previous[cell];

            // Both paths have taken the customer's price off.
            double best = there.Best[cell] + price + perRoute;
            double second = there.Second[cell] + price + perRoute;
            if (double.IsInfinity(best))
                continue;

            // Where direction does not matter, a lighter way back has been tried as the way there.
            int lightest = back == there ? outward : own;
            int before = outward - own;
            for (int homeward = lightest; before + homeward <= levels; homeward++)
            {
                int total = before + homeward;
                var home = returns[homeward];
                double excess = best + home.Best;
                if (!(excess < least * total))
                    continue;

                // A route may not turn straight back at the customer, so one of its paths takes its second best.
                bool turnsBack = previous == home.Next && previous != LoadPaths.FromDepot;
                bool secondThere = second + home.Best < best + home.Second;
                if (turnsBack)
                    excess = secondThere ? second + home.Best : best + home.Second;
                if (excess < least * total)
                {
                    least = excess / total;
                    chosen = new(least, outward, homeward, turnsBack && secondThere, turnsBack && !secondThere);
                }
            }
        }
        return chosen;
    }

    /// <param name="Next">The stop after the customer, on the best path.</param>
    private readonly record struct PathBack(double Best, double Second, int Next);

    private readonly record struct JoinedPaths(
        double ExcessPerWeight,
        int WeightThere,
        int WeightBack,
        bool IsSecondThere,
        bool IsSecondBack
    );
}
