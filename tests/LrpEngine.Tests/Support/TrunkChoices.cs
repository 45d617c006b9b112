using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Tests.Support;

/// <summary>Every way to bring each of a few depots its whole load on one trunk route, whatever the limits.</summary>
internal static class TrunkChoices
{
    public static IEnumerable<StatedTrunkRoute[]> Of(
        LocationRoutingInstance problem,
        KeyValuePair<string, double>[] loads
    )
    {
        if (loads.Length == 0 || problem.Plants.Count == 0)
            return
            [
                [],
            ];
        var (depot, load) = loads[0];
        return Of(problem, loads[1..]).SelectMany(routes => With(problem, routes, depot, load));
    }

    private static IEnumerable<StatedTrunkRoute[]> With(
        LocationRoutingInstance problem,
        StatedTrunkRoute[] routes,
        string depot,
        double load
    )
    {
        foreach (var plant in problem.Plants)
            yield return [.. routes, new(plant.Id, [depot], [load])];
        foreach (var (index, route) in routes.Index())
        {
            for (int at = 0; at <= route.Stops.Count; at++)
            {
                StatedTrunkRoute[] longer = [.. routes];
                longer[index] = new(
                    route.Plant,
                    [.. route.Stops.Take(at), depot, .. route.Stops.Skip(at)],
                    [.. route.Quantities.Take(at), load, .. route.Quantities.Skip(at)]
                );
                yield return longer;
            }
        }
    }
}
