using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Models.SupplyChain.Search.Operators;
using LrpEngine.Routing.Moves;
using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>One thread's memory for running work units of a supply chain.</summary>
internal abstract class SupplyWorkspace(SearchSettings? settings, SupplyNetwork network)
    : MoveWorkspace(settings, ActivityNames, network.Scales.Step, network.Neighbours, network.Sites.Length),
        IUnitWorkspace<PlanUnit<SupplyPlan>, SupplyPlan>
{
    // The activities, as numbers into their names. All but the last are operators.
    public const int Strings = 0;
    public const int Vehicles = 1;
    public const int Sources = 2;
    public const int Joins = 3;
    public const int Shortcuts = 4;

    public static readonly string[] ActivityNames =
    [
        "remove and place visits",
        "change vehicles",
        "change sources",
        "2-opt and 2-opt*",
        "take shortcuts",
        "commit or undo",
    ];

    public static UnitRunner<PlanUnit<SupplyPlan>, SupplyPlan> NewRunner(
        SupplyNetwork network,
        Func<SupplyWorkspace> newWorkspace,
        int workers
    ) => new(workers, newWorkspace, new SupplyCodec(network));

    public void Load(PlanUnit<SupplyPlan> unit, Budget? budget = null) =>
        LoadUntil(unit, budget is null ? () => false : GracePeriod.From(budget));

    /// <param name="mustStop">Cuts short the mending of a draft, and the placing of what it leaves unmet.</param>
    public abstract void LoadUntil(PlanUnit<SupplyPlan> unit, Func<bool> mustStop);

    public abstract SupplyPlan Finish();

    /// <summary>The committed state, for the laws to read. It takes the place of the record.</summary>
    public abstract SupplyPlan Current();

    internal sealed class Maker(SupplyNetwork network) : IMetricUser<Func<SearchSettings?, SupplyWorkspace>>
    {
        public Func<SearchSettings?, SupplyWorkspace> Use<TMetric>(TMetric metric)
            where TMetric : struct, IMetric => settings => new SupplyWorkspace<TMetric>(new(network, metric), settings);
    }
}

/// <inheritdoc/>
internal sealed class SupplyWorkspace<TMetric> : SupplyWorkspace
    where TMetric : struct, IMetric
{
    // The operators' shares of the steps. The rest only remove and place visits.
    private const double JoinChance = 0.15;
    private const double SourceChance = 0.15;
    private const double VehicleChance = 0.15;

    // With one kind of vehicle at one base, a change of vehicle can only do away with a route, which seldom pays.
    private const double UniformVehicleChance = 0.01;

    // The share that seeks shortcuts, where there may be any.
    private const double ShortcutChance = 0.2;

    // A feasible plan of more sites than this seeks them ever less, as few are worth a stop.
    private const double FewSites = 20;

    // How often a step starts at an unmet demand, while one that must be met is among them, and otherwise.
    private const double UnplacedChance = 0.5;
    private const double ShortageChance = 0.1;

    // What a better choice of vehicles may still save once a move is made, in costs of a leg between near sites.
    private const double RefitAllowance = 1;

    // Recording the best plan takes about as long as one step for every so many visits.
    private const int VisitsPerStep = 150;

    public readonly WorkingRoutes<TMetric> Plan;

    private readonly SupplyNetwork network;
    private readonly Repair<TMetric> repair;
    private readonly Placement<TMetric> placement;
    private readonly Settlement<TMetric> settlement;
    private readonly RemoveVisits<TMetric> ruin;
    private readonly Reconnect<TMetric> reconnect;
    private readonly ISupplyOperator[] operators;
    private readonly BestItineraries best;
    private readonly bool[] isMember;
    private readonly double sourceChance;
    private readonly double vehicleChance;
    private int[] members = [];
    private int mostRoutes;
    private double change;

    public SupplyWorkspace(WorkingRoutes<TMetric> plan, SearchSettings? settings)
        : base(settings, plan.Network)
    {
        Plan = plan;
        network = plan.Network;
        var pruning = new Pruning<TMetric>(plan);
        var transit = new Transit<TMetric>(plan);
        repair = new(plan);
        placement = new(plan);
        settlement = new(plan, pruning, transit);
        ruin = new(plan, repair, pruning);
        reconnect = new(plan, repair);
        best = new(network);
        isMember = new bool[network.Sites.Length];
        operators =
        [
            ruin,
            new ChangeVehicle<TMetric>(plan, repair, ruin),
            new ChangeSources<TMetric>(plan, repair, ruin),
            reconnect,
            new TakeShortcuts<TMetric>(plan, transit, ruin),
        ];
        bool hasSourcesToChange =
            !network.IsDeliveryOnly && !Enumerable.Range(0, network.Sites.Length).All(network.IsSingleLot);
        sourceChance = hasSourcesToChange ? SourceChance : 0;
        vehicleChance = network.HasUniformFleet ? UniformVehicleChance : VehicleChance;
        if (settings is { Operators.Count: > 0 })
            Added = new AddedSteps<VehicleRoutes<TMetric>>(this, new(plan, repair, ruin), settings.Operators);
    }

    public override double Cost => Plan.Cost + Plan.Orders.ShortageCost;

    public override bool IsFeasible => Plan.Orders.Unplaced == 0;

    public override double Change => change;

    public override bool IsMember(int customer) => isMember[customer];

    [MethodImpl(Compile.Hot)]
    public override int DrawCustomer(ref Rng random)
    {
        var unmet = Plan.Orders.Unmet;
        if (!unmet.IsEmpty && random.Chance(IsFeasible ? ShortageChance : UnplacedChance))
            return network.Demands[random.OneOf(unmet)].Site;
        return random.OneOf(members);
    }

    [MethodImpl(Compile.Hot)]
    protected override int DrawOwnOperator(ref Rng random)
    {
        double shortcutFactor = IsFeasible ? double.MinNative(1, FewSites / network.Sites.Length) : 1;
        if (network.HasShortcuts && random.Chance(ShortcutChance * shortcutFactor))
            return Shortcuts;
        double draw = random.NextDouble();
        if (draw < JoinChance)
            return Joins;
        draw -= JoinChance;
        if (draw < sourceChance)
            return Sources;
        draw -= sourceChance;
        return draw < vehicleChance ? Vehicles : Strings;
    }

    public override void LoadUntil(PlanUnit<SupplyPlan> unit, Func<bool> mustStop)
    {
        var start = unit.Start;
        Reset(start, unit.PenaltyFactor);
        var random = new Rng(~unit.Seed);
        var draft = start.IsDraft ? new DraftCompletion<TMetric>(Plan, repair, placement, settlement, mustStop) : null;
        foreach (var route in start.Routes)
        {
            int slot = AddRoute(route);
            if (draft is null)
                Plan.Refresh(slot);
            else
                draft.Mend(slot, ref random);
            Plan.Commit();
        }

        draft?.PlaceUnmet(ref random);
        ListMembers(start);

        int visits = start.CountVisits();
        double visitsPerRoute = start.Routes.Length > 0 ? (double)visits / start.Routes.Length : 1;
        ruin.FitTo(visitsPerRoute, lotsPerVisit: (double)start.CountLots() / Math.Max(1, visits));
        bool isEmpty = members.Length == 0 || network.Sites.Length < 2;
        Begin(unit, network.Scales.Step, isEmpty, pause: visits / VisitsPerStep);
    }

    public override SupplyPlan Finish()
    {
        End();
        return best.ToPlan(mostRoutes);
    }

    public override SupplyPlan Current()
    {
        Record();
        return best.ToPlan(mostRoutes);
    }

    [MethodImpl(Compile.Hot)]
    protected override bool TryOwnMove(int activity, int customer, double threshold, ref Rng random)
    {
        var outcome = operators[activity].Try(customer, threshold, ref random);
        bool isMade = outcome != Outcome.None && TryRecreate(activity, outcome, customer, threshold, ref random);
        Timer?.Lap(activity, 1);
        return isMade;
    }

    [MethodImpl(Compile.Hot)]
    protected override bool TryComplete(int activity, int customer, double threshold, ref Rng random)
    {
        bool leavesNoIdleVisit = network.IsDeliveryOnly || Added?.IsRuin(activity) == true;
        var outcome = leavesNoIdleVisit ? Outcome.Ruined : Outcome.Loosened;
        return TryRecreate(activity, outcome, customer, threshold, ref random);
    }

    [MethodImpl(Compile.Hot)]
    protected override void CommitPlan() => Plan.Commit();

    [MethodImpl(Compile.Hot)]
    protected override void UndoPlan() => Plan.Undo();

    protected override void Record() => best.Record(Plan);

    protected override void AdaptPenalties()
    {
        if (!IsFeasible)
            Plan.Orders.RaisePenalties();
    }

    /// <summary>Places what an operator has taken off. False if that costs too much, or a route is unsound.</summary>
    [MethodImpl(Compile.Inline)]
    private bool TryRecreate(int activity, Outcome outcome, int site, double threshold, ref Rng random)
    {
        // Idle visits and legs without a road are still in the cost, so a step that may have them is judged only at its
        // end.
        bool mayGetCheaper = outcome == Outcome.Loosened || network.MayBlock;
        double bound = threshold;
        if (mayGetCheaper)
            bound = double.PositiveInfinity;
        else if (network.Kinds.Length > 1)
            bound += RefitAllowance * network.Scales.Step;
        if (!placement.TryPlaceAll(site, bound, ref random))
            return false;
        bool isReordered = activity == Joins || activity >= FirstAdded;
        bool prunes = mayGetCheaper || !network.IsDeliveryOnly || network.HasShortcuts || isReordered;
        if (!settlement.TrySettle(prunes, refits: true, ref random))
            return false;
        var (priceBefore, priceNow) = Plan.Orders.Prices();
        change = Plan.Change + priceNow - priceBefore;
        return change <= threshold && Math.Abs(change) > Negligible;
    }

    /// <summary>Leaves a plan without routes, with room for a unit and with what it has spare.</summary>
    private void Reset(SupplyPlan start, double penaltyFactor)
    {
        var room = RouteRoom.For(network, start);
        Plan.Reset(room);
        Plan.Orders.Reset(start, penaltyFactor);
        start.SpareVehicles.CopyTo(Plan.FreeVehicles.Values);
        placement.Reset();
        reconnect.Reset();
        Added?.Reset();
        best.Reset(room.Slots, room.Slots * Plan.Blocks.Stride, room.Lots);
        mostRoutes = start.Routes.Length + start.SpareRoutes;
    }

    /// <summary>
    /// Returns the route's slot. Its vehicle, stock and demands are not among what the unit has spare, so each is
    /// handed in before it is taken.
    /// </summary>
    private int AddRoute(Itinerary route)
    {
        Plan.FreeVehicles.Values[route.Kind]++;
        int slot = Plan.Open(route.Kind, route.Home);
        for (int i = 0; i < route.Stops.Length; i++)
            Plan.Insert(slot, i, route.Stops[i]);
        foreach (var (stop, demand, stock, quantity) in route.Deliveries)
        {
            Plan.Orders.Return(new(demand, stock, quantity, LotPool.None));
            Plan.Deliver(ref Plan.VisitsOf(slot)[stop + 1], demand, stock, quantity);
        }

        return slot;
    }

    /// <summary>The sites at which a step may start: those that the unit calls at or leaves short.</summary>
    private void ListMembers(SupplyPlan start)
    {
        Array.Clear(isMember);
        foreach (var (demand, _) in start.Shortages)
            isMember[network.Demands[demand].Site] = true;
        foreach (var route in start.Routes)
        {
            foreach (int site in route.Stops)
                isMember[site] = true;
        }

        members = [.. Enumerable.Range(0, isMember.Length).Where(site => isMember[site])];
    }
}
