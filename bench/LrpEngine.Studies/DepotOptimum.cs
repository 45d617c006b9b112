using LrpEngine.Modelling.DepotModels;
using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Studies;

/// <summary>
/// The optimum of a tiny problem whose depots are unlimited: every set of depots, every partition and every order.
/// </summary>
/// <remarks>A set of customers or depots is a bit mask.</remarks>
internal static class DepotOptimum
{
    public static double Of(DepotInstance instance)
    {
        using var workers = new WorkerPool(1);
        var engine = new DepotSearchProblem(instance, workers).Engine;
        int[] depots = [.. Enumerable.Range(0, engine.Network.Depots.Length)];
        double[][] routeCosts = Array.ConvertAll(depots, depot => RouteCosts(engine, depot));
        double optimum = double.PositiveInfinity;
        for (int depotSet = 1; depotSet < 1 << depots.Length; depotSet++)
        {
            int[] open = Array.FindAll(depots, depot => Contains(depotSet, depot));
            double routing = CheapestPartition(Array.ConvertAll(open, depot => routeCosts[depot]));
            double opening = open.Sum(depot => engine.Network.OpeningCost[depot]);
            optimum = Math.Min(optimum, routing + opening);
        }
        return optimum;
    }

    private static bool Contains(int set, int member) => (set & (1 << member)) != 0;

    /// <param name="routeCosts">By open depot and set of customers.</param>
    private static double CheapestPartition(double[][] routeCosts)
    {
        var least = new double[routeCosts[0].Length];
        for (int set = 1; set < least.Length; set++)
        {
            least[set] = double.PositiveInfinity;
            for (int subset = set; subset > 0; subset = (subset - 1) & set)
            {
                double route = routeCosts.Min(costs => costs[subset]);
                least[set] = Math.Min(least[set], least[set & ~subset] + route);
            }
        }
        return least[^1];
    }

    /// <summary>The cost of a depot's cheapest route through each set of customers.</summary>
    private static double[] RouteCosts(RouteEngine engine, int depot)
    {
        double[] least = [.. Enumerable.Repeat(double.PositiveInfinity, 1 << engine.Network.Customers)];
        Extend([], 0);
        return least;

        void Extend(int[] stops, int set)
        {
            for (int next = 0; next < engine.Network.Customers; next++)
            {
                if (Contains(set, next))
                    continue;
                var route = engine.Evaluate(depot, [.. stops, next]);
                if (route.Excess != 0)
                    continue;
                int larger = set | (1 << next);
                least[larger] = Math.Min(least[larger], route.Cost);
                Extend(route.Stops, larger);
            }
        }
    }
}
