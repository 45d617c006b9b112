using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Trunks;

/// <summary>Fills an empty draft, from the flows of a <see cref="Sourcing"/> or from another plan's routes.</summary>
internal static class FirstDrafts
{
    // As a part of a depot's load, a quantity that is only rounding.
    private const double Dust = 1e-11;

    /// <summary>The largest loads go first, as they are the hardest to place.</summary>
    public static void FromFlows(TrunkDraft draft, Sourcing sourcing)
    {
        var insertion = new TrunkInsertion(draft);
        sourcing.IsOpen.CopyTo(insertion.IsWaived, 0);
        var (network, orders) = (draft.Network, draft.Orders);
        double[] owed = [.. orders.Loads];
        int[] order = LargestFirst(owed);

        // A depot without a direct road needs others to join its trucks, and so comes before them.
        foreach (int place in order.Where(place => !network.HasDirectRoad(orders.Depots[place])))
        {
            insertion.Deliver(place, owed[place]);
            owed[place] = 0;
        }

        foreach (int place in order)
        {
            for (int plant = 0; plant < network.Plants.Length && network.Splits; plant++)
            {
                double flow = sourcing.Flow(place, plant);
                double dust = Dust * orders.Loads[place];
                if (flow <= dust || owed[place] == 0 || !network.IsDirect(plant, orders.Depots[place]))
                    continue;
                double quantity = owed[place] - flow <= dust ? owed[place] : flow;
                insertion.Deliver(place, quantity, plant);
                owed[place] -= quantity;
            }
        }

        foreach (int place in order)
            insertion.Deliver(place, owed[place]);
    }

    /// <summary>Keeps of some routes what these loads and limits allow, and delivers the rest.</summary>
    public static void FromRoutes(TrunkDraft draft, SupplyRoute[] routes)
    {
        double[] owed = [.. draft.Orders.Loads];

        // The fullest keep their loads, so that a depot which needs less gives up its emptiest truck.
        foreach (int i in LargestFirst(Array.ConvertAll(routes, route => route.Load)))
        {
            if (!draft.Network.Plants[routes[i].Plant].IsUsable)
                continue;
            if (routes[i].Depots is [int depot] && draft.Network.Splits)
                KeepShuttles(draft, routes[i], draft.Orders.PlaceOf(depot), owed);
            else
                KeepTour(draft, routes[i], owed);
        }

        var insertion = new TrunkInsertion(draft);
        foreach (int place in LargestFirst(owed))
        {
            if (owed[place] > Dust * draft.Orders.Loads[place])
                insertion.Deliver(place, owed[place]);
        }
    }

    private static void KeepShuttles(TrunkDraft draft, SupplyRoute route, int place, double[] owed)
    {
        double each = Math.Min(route.Load, draft.Network.Capacity);
        if (place < 0 || !(each > 0))
            return;
        double dust = Dust * draft.Orders.Loads[place];
        double most = Math.Min(owed[place], draft.RoomAt(route.Plant));
        int trucks = (int)Math.Min(route.Trucks, Math.Floor((most + dust) / each));
        if (trucks > 0)
        {
            draft.Set(TrunkDraft.NewSlot, new(route.Plant, route.Depots, [each], trucks));
            owed[place] -= trucks * each;
        }

        double part = most - Math.Max(0, trucks) * each;
        if (trucks >= route.Trucks || part <= dust)
            return;
        draft.Set(TrunkDraft.NewSlot, new(route.Plant, route.Depots, [part]));
        owed[place] -= part;
    }

    private static void KeepTour(TrunkDraft draft, SupplyRoute route, double[] owed)
    {
        var network = draft.Network;
        double room = Math.Min(network.Capacity, draft.RoomAt(route.Plant));
        List<int> depots = [];
        List<double> quantities = [];
        for (int stop = 0; stop < route.Depots.Length && depots.Count < network.MaxStops; stop++)
        {
            int place = draft.Orders.PlaceOf(route.Depots[stop]);
            if (place < 0 || depots.Contains(route.Depots[stop]))
                continue;
            double dust = Dust * draft.Orders.Loads[place];
            double quantity = network.Splits ? Math.Min(owed[place], route.Quantities[stop]) : owed[place];
            if (!(quantity > dust) || quantity > room + dust)
                continue;
            depots.Add(route.Depots[stop]);
            quantities.Add(quantity);
            owed[place] -= quantity;
            room -= quantity;
        }

        if (depots.Count > 0)
            draft.Set(TrunkDraft.NewSlot, new(route.Plant, [.. depots], [.. quantities]));
    }

    private static int[] LargestFirst(double[] amounts)
    {
        var keys = new long[amounts.Length];
        for (int i = 0; i < keys.Length; i++)
            keys[i] = SortKey.Descending((float)Math.Max(0, amounts[i]), i);
        Array.Sort(keys);
        return Array.ConvertAll(keys, SortKey.IndexOf);
    }
}
