using LrpEngine.Modelling.DepotModels;
using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Studies;

/// <summary>
/// The optimum of a tiny problem whose depots are unlimited: every set of depots, every partition and every order.
/// </summary>
internal static class Enumeration
{
    public static double Optimum(DepotInstance problem)
    {
        using var workers = new WorkerPool(1);
        var engine = new DepotSearchProblem(problem, workers).Engine;
        int depots = engine.Network.Depots.Length;
        int sets = 1 << engine.Network.Customers;
        double[][] routes = [.. Enumerable.Range(0, depots).Select(depot => CheapestRoutes(engine, depot))];
        return Enumerable
            .Range(1, (1 << depots) - 1)
            .Min(chosen =>
            {
                int[] open = [.. Enumerable.Range(0, depots).Where(depot => (chosen >> depot & 1) == 1)];
                var least = new double[sets];
                for (int set = 1; set < sets; set++)
                {
                    least[set] = double.PositiveInfinity;
                    for (int route = set; route > 0; route = (route - 1) & set)
                        least[set] = Math.Min(
                            least[set],
                            least[set & ~route] + open.Min(depot => routes[depot][route])
                        );
                }
                return least[^1] + open.Sum(depot => engine.Network.OpeningCost[depot]);
            });
    }

    /// <summary>For each set of customers, by its bits.</summary>
    private static double[] CheapestRoutes(RouteEngine engine, int depot)
    {
        double[] least = [.. Enumerable.Repeat(double.PositiveInfinity, 1 << engine.Network.Customers)];
        Extend([], 0);
        return least;

        void Extend(int[] stops, int set)
        {
            for (int next = 0; next < engine.Network.Customers; next++)
            {
                if ((set >> next & 1) == 1 || engine.Evaluate(depot, [.. stops, next]) is not { Excess: 0 } route)
                    continue;
                least[set | 1 << next] = Math.Min(least[set | 1 << next], route.Cost);
                Extend(route.Stops, set | 1 << next);
            }
        }
    }
}
