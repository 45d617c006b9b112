using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Trunks;

/// <summary>The random changes to a draft of trunk routes. Each leaves an open transaction.</summary>
internal sealed class TrunkSteps(TrunkDraft draft, TrunkInsertion insertion)
{
    private const int None = TrunkInsertion.AnyPlant;

    // A ruin takes up to so many depots, and a route of no more may be taken whole.
    private const int MostRemoved = 6;

    // Of the ruins, those that take a route whole, and those that take depots from anywhere.
    private const double RouteChance = 0.3;
    private const double ScatterChance = 0.2;

    // The other steps. A change of plants looks at every route, and so is rarer among many.
    private const double ReversalChance = 0.12;
    private const double RerootChance = 0.06;
    private const double PlantsChance = 0.15;
    private const double PlantsPerPass = 1.5;

    // A depot that lies on the only way to another must share that one's truck, which no lack of room suggests.
    private const double CutChance = 0.05;

    // A greedy choice never takes a second truck for depots that can share one, nor a dear plant before a cheap one.
    private const double OwnTruckChance = 0.1;

    private readonly TrunkNetwork network = draft.Network;
    private readonly TrunkOrders orders = draft.Orders;
    private readonly bool hasPlantChoice = draft.Network.Plants.Count(plant => plant.IsUsable) > 1;
    private readonly List<int> removed = [];

    [MethodImpl(Compile.Hot)]
    public void Take(ref Rng random)
    {
        int seed = random.Below(orders.Count);
        var slots = draft.SlotsOf(seed);
        int slot = slots[random.Below(slots.Count)];
        insertion.WasteShare = random.Below(3) / 2.0;
        if (hasPlantChoice && random.Chance(Math.Min(PlantsChance, PlantsPerPass / orders.Count)))
            ChangePlants(slot, ref random);
        else if (draft[slot] is { Depots.Length: > 1 } route && random.Chance(ReversalChance))
            Reverse(slot, route, seed, ref random);
        else if (random.Chance(RerootChance))
            Reroot(slot, onlyTo: None);
        else
            Ruin(seed, slot, ref random);
    }

    [MethodImpl(Compile.Hot)]
    private void Ruin(int seed, int slot, ref Rng random)
    {
        if (draft[slot] is { Depots.Length: <= MostRemoved } && random.Chance(RouteChance))
            RemoveRoute(slot);
        Remove(seed);
        int[] near = orders.Near(seed, network.Legs.Points);
        bool scatters = random.Chance(ScatterChance);
        int count = random.Below(Math.Min(MostRemoved, near.Length) + 1);
        for (int i = 0; i < count; i++)
            Remove(scatters ? random.Below(orders.Count) : near[random.Below(Math.Min(2 * count, near.Length))]);
        Recreate(ref random);
    }

    private void Remove(int place)
    {
        if (draft.SlotsOf(place).Count == 0)
            return;
        draft.Remove(place);
        removed.Add(place);
    }

    private void RemoveRoute(int slot)
    {
        foreach (int depot in draft[slot]?.Depots ?? [])
            Remove(orders.PlaceOf(depot));
    }

    [MethodImpl(Compile.Hot)]
    private void Recreate(ref Rng random)
    {
        random.Shuffle(removed.AsSpan());
        int cut = None;
        double rest = 0;
        bool mayBeOdd = true;
        foreach (int place in removed)
        {
            double load = orders.Loads[place];
            if (mayBeOdd && random.Chance(OwnTruckChance))
            {
                load -= SendOwnTruck(place, ref random);
                mayBeOdd = false;
            }
            else if (mayBeOdd && network.Splits && random.Chance(CutChance))
            {
                cut = place;
                rest = load * random.NextDouble();
                load -= rest;
                mayBeOdd = false;
            }

            insertion.Deliver(place, load);
        }

        if (cut != None)
            insertion.Deliver(cut, rest);
        removed.Clear();
    }

    /// <summary>From any plant, with a full load or with what full loads leave over. Returns what it carries.</summary>
    private double SendOwnTruck(int place, ref Rng random)
    {
        int plant = random.Below(network.Plants.Length);
        if (!insertion.MayUse(plant))
            return 0;
        double load = orders.Loads[place];
        double trucks = network.Splits ? network.TrucksFor(load) : 1;
        if (trucks > 1)
            load = random.Chance(0.5) ? network.Capacity : load - (trucks - 1) * network.Capacity;
        if (TrunkNetwork.Over(load, network.Capacity) > 0 || load > draft.RoomAt(plant))
            return 0;
        draft.Set(TrunkDraft.NewSlot, new(plant, [orders.Depots[place]], [load]));
        return load;
    }

    /// <summary>Joins a depot to a neighbour on its route (2-opt), or else turns the route round.</summary>
    private void Reverse(int slot, SupplyRoute route, int seed, ref Rng random)
    {
        int[] near = orders.Near(seed, network.Legs.Points);
        int one = route.Depots.IndexOf(orders.Depots[seed]);
        int other = route.Depots.IndexOf(orders.Depots[near[random.Below(near.Length)]]);
        int count = Math.Abs(one - other);
        draft.Set(
            slot,
            other < 0 || count < 2
                ? route.Reversed(0, route.Depots.Length)
                : route.Reversed(Math.Min(one, other) + random.Below(2), count)
        );
    }

    /// <summary>Closes a route's plant, opens another, or both. Routes move whole, or depots one by one.</summary>
    private void ChangePlants(int slot, ref Rng random)
    {
        int drawn = random.Below(network.Plants.Length);
        int opened = insertion.MayUse(drawn) && !draft.IsOpen(drawn) ? drawn : None;
        int closed = opened == None || random.Chance(0.5) ? draft[slot]?.Plant ?? None : None;
        insertion.Barred = closed;
        if (opened != None)
            insertion.IsWaived[opened] = true;

        bool movesWhole = random.Chance(0.5);
        for (int each = 0; each < draft.Slots; each++)
        {
            if (draft[each] is not { } route || (route.Plant != closed && opened == None))
                continue;
            if (movesWhole)
                Reroot(each, onlyTo: route.Plant == closed ? None : opened);
            else if (route.Plant == closed || IsNearer(opened, route))
                RemoveRoute(each);
        }

        Recreate(ref random);
        insertion.Barred = None;
        if (opened != None)
            insertion.IsWaived[opened] = false;
    }

    private bool IsNearer(int plant, SupplyRoute route)
    {
        foreach (int depot in route.Depots)
        {
            if (network.Rate(plant, depot, orders.Total) < network.Rate(route.Plant, depot, orders.Total))
                return true;
        }

        return false;
    }

    /// <summary>Closes a route into a ring, and cuts it open where a plant is cheapest to put in.</summary>
    [MethodImpl(Compile.Hot)]
    private void Reroot(int slot, int onlyTo)
    {
        if (draft[slot] is not { } route)
            return;
        draft.Set(slot, null);
        var best = route;
        double least = insertion.MayUse(route.Plant) ? PriceOf(route) : double.PositiveInfinity;
        for (int plant = 0; plant < network.Plants.Length; plant++)
        {
            if (!insertion.MayUse(plant) || (onlyTo != None && plant != onlyTo))
                continue;
            var moved = route.From(plant, NearestCut(route.Depots, network.Legs.SiteOf(plant)));
            double price = PriceOf(moved);
            if (price < least)
            {
                least = price;
                best = moved;
            }
        }

        draft.Set(slot, best);
    }

    private double PriceOf(SupplyRoute route) =>
        draft.PriceOf(route)
        + insertion.OpeningAt(route.Plant)
        + draft.Surcharge(route.Plant, route.Trucks * route.Load);

    private int NearestCut(int[] ring, int site)
    {
        var legs = network.Legs;
        int cut = 0;
        double least = double.PositiveInfinity;
        for (int stop = 0; stop < ring.Length && ring.Length > 1; stop++)
        {
            int last = stop > 0 ? ring[stop - 1] : ring[^1];
            double detour = legs.Between(last, site) + legs.Between(site, ring[stop]) - legs.Between(last, ring[stop]);
            if (detour < least)
            {
                least = detour;
                cut = stop;
            }
        }

        return cut;
    }
}
