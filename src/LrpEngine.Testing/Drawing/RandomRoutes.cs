using LrpEngine.Depots;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Testing.Drawing;

/// <summary>Routes that keep the ties and the numbers of routes, and break the other limits freely.</summary>
internal static class RandomRoutes
{
    private const int RoutesPerDepot = 2;

    /// <summary>
    /// A customer's place follows from the seed and the ids alone, so the routes stay much the same as their problem
    /// shrinks.
    /// </summary>
    public static Route[] Of(DepotSearchProblem search, int seed)
    {
        var network = search.Engine.Network;
        ulong Draw(string text) => text.Aggregate((ulong)seed, (hash, letter) => new Rng(hash + letter).NextBits());
        (int Depot, int Number) RouteOf(int customer) =>
            network
                .Depots.Where(share =>
                    network.PinnedDepot[customer] is Network.NotPinned || network.PinnedDepot[customer] == share.Depot
                )
                .SelectMany(share =>
                    Enumerable
                        .Range(0, Math.Min(RoutesPerDepot, share.MaxRoutes))
                        .Select(number => (share.Depot, Number: number))
                )
                .MinBy(route =>
                    Draw($"{search.Customers[customer].Id} {search.Depots[route.Depot].Id} {route.Number}")
                );

        return
        [
            .. Enumerable
                .Range(0, network.Customers)
                .OrderBy(customer => Draw(search.Customers[customer].Id))
                .GroupBy(RouteOf)
                .Select(route => search.Engine.Evaluate(route.Key.Depot, [.. route])),
        ];
    }

    /// <summary>With the best stock policies for them.</summary>
    public static Plan ToPlan(DepotInstance problem, DepotSearchProblem search, Route[] routes) =>
        Library.PlanMapping.FromChecked(problem.Check(search.ToPlan(DepotChoice.Whole(search.Engine).Price(routes))));
}
