using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Trunks;

/// <summary>Trucks that go to one depot and straight back.</summary>
internal static class Shuttles
{
    /// <summary>Some routes, with what a plant sends to one depot alone on as few trucks as can carry it.</summary>
    public static SupplyRoute[] Packed(TrunkNetwork network, SupplyRoute[] routes)
    {
        if (!network.Splits)
            return routes;
        List<SupplyRoute> packed = new(routes.Length);
        Dictionary<long, double> loads = [];
        foreach (var route in routes)
        {
            long pair = (long)route.Plant << 32 | (uint)route.Depots[0];
            if (route.Depots.Length > 1)
                packed.Add(route);
            else
                loads[pair] = loads.GetValueOrDefault(pair) + route.Trucks * route.Load;
        }

        foreach (var (pair, load) in loads)
            Add(packed, network, plant: (int)(pair >> 32), [(int)pair], load);
        return [.. packed];
    }

    /// <summary>All but one are full.</summary>
    private static void Add(List<SupplyRoute> routes, TrunkNetwork network, int plant, int[] depot, double load)
    {
        int trucks = (int)network.TrucksFor(load);
        double last = trucks > 1 ? load - (trucks - 1) * network.Capacity : load;

        // The leeway of many trucks may be too much for the last one alone.
        if (trucks == 1 || last >= network.Capacity)
        {
            routes.Add(new(plant, depot, [load / trucks], trucks));
            return;
        }

        routes.Add(new(plant, depot, [network.Capacity], trucks - 1));
        routes.Add(new(plant, depot, [last]));
    }
}
