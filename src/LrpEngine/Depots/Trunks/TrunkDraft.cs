using System.Runtime.CompilerServices;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Trunks;

/// <summary>
/// The trunk routes that a planner works on. Edits form a transaction that is committed or undone. Any limit may be
/// broken, at a price that outweighs all costs.
/// </summary>
internal sealed class TrunkDraft
{
    public const int NewSlot = -1;

    // The least overload costs this part of one as large as a depot's load, which still outweighs all costs.
    private const double LeastFault = 0.01;

    private readonly List<Slot> slots = [];
    private readonly List<(int Index, Slot Before)> log = [];
    private readonly List<int> free = [];
    private readonly List<int>[] slotsOf;
    private readonly double[] sent;
    private readonly int[] routesFrom;
    private readonly double meanLoad;

    /// <param name="fault">A price that outweighs all costs.</param>
    public TrunkDraft(TrunkNetwork network, TrunkOrders orders, double fault)
    {
        Network = network;
        Orders = orders;
        Fault = fault;
        meanLoad = orders.Total / orders.Count;
        sent = new double[network.Plants.Length];
        routesFrom = new int[network.Plants.Length];
        slotsOf = new List<int>[orders.Count];
        for (int place = 0; place < slotsOf.Length; place++)
            slotsOf[place] = [];
    }

    public TrunkNetwork Network { get; }

    public TrunkOrders Orders { get; }

    /// <summary>The price of a leg that cannot be driven.</summary>
    public double Fault { get; }

    /// <summary>What the open transaction adds to cost and penalties.</summary>
    public double Change { get; private set; }

    public int Slots => slots.Count;

    /// <summary>Null where a slot is free.</summary>
    public SupplyRoute? this[int slot] => slots[slot].Route;

    public double LoadOf(int slot) => slots[slot].Load;

    public double PriceOf(int slot) => slots[slot].Price;

    /// <summary>The slots of the routes that call at a depot, by its place in the orders.</summary>
    public List<int> SlotsOf(int place) => slotsOf[place];

    public bool IsOpen(int plant) => routesFrom[plant] > 0;

    public double RoomAt(int plant) => Network.Plants[plant].Capacity - sent[plant];

    [MethodImpl(Compile.Inline)]
    public double Penalty(double load, double limit) =>
        TrunkNetwork.Over(load, limit) is > 0 and var over ? Fault * (LeastFault + over / meanLoad) : 0;

    /// <summary>What a further load, which may be negative, adds to a plant's penalty.</summary>
    [MethodImpl(Compile.Inline)]
    public double Surcharge(int plant, double load)
    {
        double capacity = Network.Plants[plant].Capacity;
        return Penalty(sent[plant] + load, capacity) - Penalty(sent[plant], capacity);
    }

    /// <summary>A route's cost and its own penalties.</summary>
    public double PriceOf(SupplyRoute route)
    {
        var (cost, blocked) = Network.Measure(route);
        return route.Trucks * (cost + Fault * blocked + Penalty(route.Load, Network.Capacity));
    }

    /// <summary>Puts a route, or none, in a slot or in a <see cref="NewSlot"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public void Set(int slot, SupplyRoute? route)
    {
        if (slot == NewSlot)
            slot = FreeSlot();
        log.Add((slot, slots[slot]));
        Change += Exchange(slot, route is null ? default : new(route, route.Load, PriceOf(route)));
    }

    /// <summary>Takes a depot off all its routes.</summary>
    [MethodImpl(Compile.Hot)]
    public void Remove(int place)
    {
        while (slotsOf[place] is [.., int slot] && slots[slot].Route is { } route)
            Set(slot, route.Without(route.Depots.IndexOf(Orders.Depots[place])));
    }

    public void Commit()
    {
        log.Clear();
        Change = 0;
    }

    [MethodImpl(Compile.Hot)]
    public void Undo()
    {
        for (int i = log.Count - 1; i >= 0; i--)
            Exchange(log[i].Index, log[i].Before);
        Commit();
    }

    public SupplyRoute[] ToRoutes()
    {
        List<SupplyRoute> routes = new(slots.Count);
        foreach (var slot in slots)
        {
            if (slot.Route is { } route)
                routes.Add(route);
        }

        return [.. routes];
    }

    /// <summary>An undo may have filled a slot that is listed as free.</summary>
    private int FreeSlot()
    {
        while (free is [.., int slot])
        {
            free.RemoveAt(free.Count - 1);
            if (slots[slot].Route is null)
                return slot;
        }

        slots.Add(default);
        return slots.Count - 1;
    }

    [MethodImpl(Compile.Hot)]
    private double Exchange(int index, Slot slot)
    {
        var old = slots[index];
        slots[index] = slot;
        if (slot.Route is null && old.Route is not null)
            free.Add(index);
        Relist(index, old.Route?.Depots, slot.Route?.Depots);
        return Book(old, -1) + Book(slot, 1);
    }

    /// <summary>
    /// Most edits change one stop of a route, so those that the two share at either end are passed over.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void Relist(int slot, ReadOnlySpan<int> before, ReadOnlySpan<int> after)
    {
        int first = before.CommonPrefixLength(after);
        int last = 0;
        while (first + last < Math.Min(before.Length, after.Length) && before[^(last + 1)] == after[^(last + 1)])
            last++;
        foreach (int depot in before[first..^last])
            slotsOf[Orders.PlaceOf(depot)].Remove(slot);
        foreach (int depot in after[first..^last])
            slotsOf[Orders.PlaceOf(depot)].Add(slot);
    }

    [MethodImpl(Compile.Inline)]
    private double Book(Slot slot, int sign)
    {
        if (slot.Route is not { Plant: int plant } route)
            return 0;
        double load = sign * route.Trucks * slot.Load;
        double change = sign * slot.Price + Surcharge(plant, load);
        bool wasOpen = IsOpen(plant);
        routesFrom[plant] += sign;
        sent[plant] = IsOpen(plant) ? sent[plant] + load : 0;
        return wasOpen == IsOpen(plant) ? change : change + sign * Network.Plants[plant].CostToOpen;
    }

    /// <param name="Load">That of one truck.</param>
    private readonly record struct Slot(SupplyRoute? Route, double Load, double Price);
}
