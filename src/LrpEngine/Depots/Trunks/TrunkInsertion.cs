using System.Runtime.CompilerServices;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Trunks;

/// <summary>
/// Brings a depot a quantity in the cheapest way: on a route that passes, or on trucks of its own. Where loads may be
/// split, each takes what it has room for, and the rest is placed next.
/// </summary>
internal sealed class TrunkInsertion(TrunkDraft draft)
{
    public const int AnyPlant = -1;

    // Among more routes than this, only those of the nearest depots are tried.
    private const int FewRoutes = 16;

    // Less room than this part of a quantity is rounding.
    private const double Sliver = 1e-7;

    private readonly TrunkNetwork network = draft.Network;
    private readonly TrunkLegs legs = draft.Network.Legs;
    private readonly List<int> tried = [];

    // The delivery at hand.
    private int depot;
    private double owed;
    private (double Truck, double Unit) shuttle;
    private Offer best;

    /// <summary>By plant, whether its opening cost is overlooked. A greedy choice would never open a dear one.</summary>
    public bool[] IsWaived { get; } = new bool[draft.Network.Plants.Length];

    /// <summary>A plant that gets no new route, or <see cref="AnyPlant"/>. It is never the only usable one.</summary>
    public int Barred { get; set; } = AnyPlant;

    /// <summary>How much of the empty space in the last truck is charged for what a split leaves over.</summary>
    public double WasteShare { get; set; } = 1;

    /// <summary>What a plant's first route is charged.</summary>
    public double OpeningAt(int plant) => draft.IsOpen(plant) || IsWaived[plant] ? 0 : network.Plants[plant].CostToOpen;

    public bool MayUse(int plant) => network.Plants[plant].IsUsable && plant != Barred;

    /// <param name="place">The depot's place in the orders.</param>
    [MethodImpl(Compile.Hot)]
    public void Deliver(int place, double quantity, int onlyFrom = AnyPlant)
    {
        depot = draft.Orders.Depots[place];
        owed = quantity;
        shuttle = network.Splits ? CheapestShuttle() : default;
        while (owed > 0)
        {
            best = new(double.PositiveInfinity);
            for (int plant = 0; plant < network.Plants.Length; plant++)
            {
                if (MayUse(plant) && (onlyFrom == AnyPlant || plant == onlyFrom))
                    TryOwnTrucks(plant);
            }

            TryRoutes(place, onlyFrom);
            Take(best);
        }
    }

    private void Take(Offer offer)
    {
        var route = offer.Slot == TrunkDraft.NewSlot ? null : draft[offer.Slot];
        draft.Set(
            offer.Slot,
            route?.With(offer.Stop, depot, offer.Quantity)
                ?? new(offer.Plant, [depot], [offer.Quantity / offer.Trucks], offer.Trucks)
        );
        owed -= offer.Quantity;
    }

    private (double Truck, double Unit) CheapestShuttle()
    {
        (double Truck, double Unit) cheapest = default;
        double least = double.PositiveInfinity;
        for (int plant = 0; plant < network.Plants.Length; plant++)
        {
            if (!MayUse(plant))
                continue;
            var (truck, unit) = network.Shuttle(plant, depot);
            double cost = OpeningAt(plant) + truck * network.TrucksFor(owed) + unit * owed;
            if (cost < least)
            {
                least = cost;
                cheapest = (truck, unit);
            }
        }

        return cheapest;
    }

    /// <summary>About what the part that a quantity leaves over will cost.</summary>
    [MethodImpl(Compile.Inline)]
    private double RestAfter(double quantity)
    {
        double rest = owed - quantity;
        if (rest <= 0)
            return 0;
        double trucks = double.Lerp(rest / network.Capacity, network.TrucksFor(rest), WasteShare);
        return shuttle.Unit * rest + shuttle.Truck * trucks;
    }

    /// <summary>All that is owed if it fits within the leeway of a limit, or else what there is room for.</summary>
    [MethodImpl(Compile.Inline)]
    private static double Fitting(double quantity, double room, double limit) =>
        quantity <= room + TrunkNetwork.Leeway / 2 * limit ? quantity : room;

    [MethodImpl(Compile.Inline)]
    private double FittingAt(int plant) => Fitting(owed, draft.RoomAt(plant), network.Plants[plant].Capacity);

    /// <summary>One truck, or as many as can be filled.</summary>
    [MethodImpl(Compile.Hot)]
    private void TryOwnTrucks(int plant)
    {
        double quantity = owed;
        int trucks = 1;
        if (network.Splits)
        {
            // A plant that is full already is overloaded, as a last resort.
            quantity = FittingAt(plant) is var fitting && fitting > Sliver * owed ? fitting : owed;
            if (network.TrucksFor(quantity) > 1)
            {
                trucks = (int)Math.Min(int.MaxValue, Math.Floor(quantity / network.Capacity));
                quantity = Fitting(quantity, trucks * network.Capacity, trucks * network.Capacity);
            }
        }

        int home = legs.SiteOf(plant);
        double onBoard = quantity / trucks;
        double truck =
            network.FixedCost
            + LegPrice(legs.Between(home, depot), onBoard)
            + LegPrice(legs.Between(depot, home), 0)
            + draft.Penalty(onBoard, network.Capacity);
        double price = trucks * truck + OpeningAt(plant) + AtPlant(plant, quantity);

        // Some offer must stand, even if prices overflow.
        if (price < best.Price || best.Quantity == 0)
            best = new(price, quantity, plant, TrunkDraft.NewSlot, Trucks: trucks);
    }

    [MethodImpl(Compile.Hot)]
    private void TryRoutes(int place, int onlyFrom)
    {
        foreach (int slot in draft.SlotsOf(place))
            TryRoute(slot, onlyFrom);
        if (network.MaxStops == 1)
            return;
        if (draft.Slots > FewRoutes)
        {
            tried.Clear();
            foreach (int neighbour in draft.Orders.Near(place, legs.Points))
            {
                foreach (int slot in draft.SlotsOf(neighbour))
                {
                    if (tried.Contains(slot))
                        continue;
                    tried.Add(slot);
                    TryRoute(slot, onlyFrom);
                }
            }

            // A missing leg can leave only a far route to join.
            if (best.Price < draft.Fault)
                return;
        }

        for (int slot = 0; slot < draft.Slots; slot++)
            TryRoute(slot, onlyFrom);
    }

    [MethodImpl(Compile.Hot)]
    private void TryRoute(int slot, int onlyFrom)
    {
        if (draft[slot] is not { Trucks: 1 } route || (onlyFrom != AnyPlant && route.Plant != onlyFrom))
            return;
        double load = draft.LoadOf(slot);
        double fitting = Fitting(FittingAt(route.Plant), network.Capacity - load, network.Capacity);
        double quantity = network.Splits ? fitting : owed;
        if (quantity <= Sliver * owed)
            return;
        double price =
            AtPlant(route.Plant, quantity)
            + draft.Penalty(load + quantity, network.Capacity)
            - draft.Penalty(load, network.Capacity);

        // Only a stop that mends a missing leg can lower a route's price.
        if (price >= best.Price && draft.PriceOf(slot) < draft.Fault)
            return;
        int own = route.Depots.IndexOf(depot);
        if (own < 0 && route.Depots.Length >= network.MaxStops)
            return;
        var (detour, stop) = CheapestStop(route, load, quantity, own);

        // Of equals, a route that is there already is the plainer plan.
        if (price + detour <= best.Price)
            best = new(price + detour, quantity, route.Plant, slot, stop);
    }

    /// <param name="own">The stop that the depot has on the route already, or -1.</param>
    [MethodImpl(Compile.Hot)]
    private (double Price, int Stop) CheapestStop(SupplyRoute route, double onBoard, double quantity, int own)
    {
        int[] depots = route.Depots;
        int home = legs.SiteOf(route.Plant);
        (double Price, int Stop) cheapest = (double.PositiveInfinity, 0);
        double carried = 0;
        for (int stop = 0; stop <= depots.Length; stop++)
        {
            int from = stop > 0 ? depots[stop - 1] : home;
            int to = stop < depots.Length ? depots[stop] : home;
            double leg = legs.Between(from, to);
            if (own < 0)
            {
                double price =
                    carried
                    + LegPrice(legs.Between(from, depot), onBoard + quantity)
                    + LegPrice(legs.Between(depot, to), onBoard)
                    - LegPrice(leg, onBoard);
                if (price < cheapest.Price)
                    cheapest = (price, stop);
            }

            carried += double.IsFinite(leg) ? network.PerUnitLength * quantity * leg : 0;
            if (stop == own)
                return (carried, stop);
            onBoard -= stop < depots.Length ? route.Quantities[stop] : 0;
        }

        return cheapest;
    }

    /// <summary>What a quantity costs before it is on the road, and what it leaves over.</summary>
    [MethodImpl(Compile.Inline)]
    private double AtPlant(int plant, double quantity) =>
        network.Plants[plant].HandlingCost * quantity + draft.Surcharge(plant, quantity) + RestAfter(quantity);

    [MethodImpl(Compile.Inline)]
    private double LegPrice(double length, double onBoard) =>
        double.IsFinite(length) ? length * (network.PerLength + network.PerUnitLength * onBoard) : draft.Fault;

    /// <param name="Quantity">On all its trucks.</param>
    private readonly record struct Offer(
        double Price,
        double Quantity = 0,
        int Plant = 0,
        int Slot = 0,
        int Stop = 0,
        int Trucks = 1
    );
}
