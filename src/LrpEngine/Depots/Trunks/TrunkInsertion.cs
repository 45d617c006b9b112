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

    // Where a leg is missing, a truck goes by way of other depots, and must leave something at each: this part of a
    // load. It keeps room for so many of them, unless the trucks are too many to route one by one.
    private const double Token = 1e-3;
    private const int Tokens = 4;
    private const int MostRoundabout = 200;

    private readonly TrunkNetwork network = draft.Network;
    private readonly TrunkLegs legs = draft.Network.Legs;
    private readonly List<int> tried = [];

    // The delivery at hand.
    private int depot;
    private double whole;
    private double owed;
    private Offer best;

    // The two cheapest ways to bring what an offer leaves over.
    private Shuttle cheapest;
    private Shuttle runnerUp;

    /// <summary>
    /// By plant, whether its opening cost is overlooked. A greedy choice would never open a dear one.
    /// </summary>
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
        whole = draft.Orders.Loads[place];
        owed = quantity;
        while (owed > 0)
        {
            if (network.Splits)
                FindShuttles();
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

    /// <summary>
    /// Among the plants that have room. Where there are none, a rest is overload, which costs far more.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void FindShuttles()
    {
        cheapest = new(AnyPlant, double.PositiveInfinity, Truck: 0, Unit: 0, Opening: 0);
        runnerUp = cheapest;
        for (int plant = 0; plant < network.Plants.Length; plant++)
        {
            if (!MayUse(plant) || draft.RoomAt(plant) <= Sliver * owed)
                continue;
            var (truck, unit) = network.Shuttle(plant, depot);
            double opening = OpeningAt(plant);
            var shuttle = new Shuttle(
                plant,
                opening + truck * network.TrucksFor(owed) + unit * owed,
                truck,
                unit,
                opening
            );
            if (shuttle.Cost < cheapest.Cost)
                (cheapest, runnerUp) = (shuttle, cheapest);
            else if (shuttle.Cost < runnerUp.Cost)
                runnerUp = shuttle;
        }
    }

    /// <summary>About what the part will cost that a quantity from a plant leaves over.</summary>
    [MethodImpl(Compile.Inline)]
    private double RestAfter(int plant, double quantity)
    {
        double rest = owed - quantity;
        if (rest <= 0)
            return 0;
        bool isUsedUp = plant == cheapest.Plant && draft.RoomAt(plant) - quantity <= Sliver * owed;
        var shuttle = isUsedUp ? runnerUp : cheapest;
        if (shuttle.Plant == AnyPlant)
            return draft.Penalty(rest, 0);
        double trucks = double.Lerp(rest / network.Capacity, network.TrucksFor(rest), WasteShare);
        return (shuttle.Plant == plant ? 0 : shuttle.Opening) + shuttle.Unit * rest + shuttle.Truck * trucks;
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
            if (IsRoundabout(plant))
            {
                quantity = Math.Min(quantity, (1 - Tokens * Token) * network.Capacity);
            }
            else if (network.TrucksFor(quantity) > 1)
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

    private bool IsRoundabout(int plant) =>
        network.MaxStops > 1 && !network.IsDirect(plant, depot) && network.TrucksFor(owed) <= MostRoundabout;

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
        double room = network.Capacity - draft.LoadOf(slot);
        if (!network.Splits)
        {
            TryStop(slot, route, owed);
            return;
        }

        // A route with a missing leg keeps room for the depots on its way, which take only a token.
        if (draft.PriceOf(slot) >= draft.Fault)
        {
            double token = Math.Min(FittingAt(route.Plant), Token * Math.Min(network.Capacity, whole));
            TryStop(slot, route, Math.Min(token, room), mostDetour: -draft.Fault / 2);
            room = (1 - Tokens * Token) * network.Capacity - draft.LoadOf(slot);
            TryStop(slot, route, Math.Min(FittingAt(route.Plant), room), leastDetour: -draft.Fault / 2);
            return;
        }

        TryStop(slot, route, Fitting(FittingAt(route.Plant), room, network.Capacity));
    }

    /// <summary>
    /// Offers the cheapest stop on a route, if what it adds to the route's price lies between two bounds.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void TryStop(
        int slot,
        SupplyRoute route,
        double quantity,
        double leastDetour = double.NegativeInfinity,
        double mostDetour = double.PositiveInfinity
    )
    {
        if (quantity <= Sliver * owed)
            return;
        double load = draft.LoadOf(slot);
        double price =
            AtPlant(route.Plant, quantity)
            + draft.Penalty(load + quantity, network.Capacity)
            - draft.Penalty(load, network.Capacity);

        // Only a stop that mends a missing leg can lower a route's price by much.
        if (price > best.Price && draft.PriceOf(slot) < draft.Fault)
            return;
        int own = route.Depots.IndexOf(depot);
        if (own < 0 && route.Depots.Length >= network.MaxStops)
            return;
        var (detour, stop) = CheapestStop(route, load, quantity, own);

        // Of equals, a route that is there already is the plainer plan.
        if (price + detour <= best.Price && detour > leastDetour && detour <= mostDetour)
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
        network.Plants[plant].HandlingCost * quantity + draft.Surcharge(plant, quantity) + RestAfter(plant, quantity);

    [MethodImpl(Compile.Inline)]
    private double LegPrice(double length, double onBoard) =>
        double.IsFinite(length) ? length * (network.PerLength + network.PerUnitLength * onBoard) : draft.Fault;

    /// <summary>Trucks from a plant to the depot alone.</summary>
    /// <param name="Cost">For all that is owed.</param>
    private readonly record struct Shuttle(int Plant, double Cost, double Truck, double Unit, double Opening);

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
