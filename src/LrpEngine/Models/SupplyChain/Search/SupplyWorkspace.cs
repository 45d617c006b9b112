using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Models.SupplyChain.Search.Operators;
using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>One thread's memory for running work units of a supply chain.</summary>
internal abstract class SupplyWorkspace(OperatorTimer? timer, SupplyNetwork network)
    : MoveWorkspace(timer, network.Scales.Step, network.Neighbours, network.Sites.Length, Settling),
        IUnitWorkspace<PlanUnit<SupplyPlan>, SupplyPlan>
{
    public const int Strings = 0;
    public const int Vehicles = 1;
    public const int Sources = 2;
    public const int Joins = 3;
    public const int Shortcuts = 4;
    public const int Settling = 5;

    public static readonly string[] ActivityNames =
    [
        "remove and place visits",
        "change vehicles",
        "change sources",
        "2-opt and 2-opt*",
        "take shortcuts",
        "commit or undo",
    ];

    /// <summary>Cuts short the mending of a draft, and the placing of what it leaves unmet.</summary>
    public Func<bool> MustStop { get; set; } = () => false;

    public static UnitRunner<PlanUnit<SupplyPlan>, SupplyPlan> NewRunner(
        SupplyNetwork network,
        Func<SupplyWorkspace> newWorkspace,
        int workers
    ) => new(workers, newWorkspace, new SupplyCodec(network));

    public abstract void Load(PlanUnit<SupplyPlan> unit, Budget? budget = null);

    public abstract SupplyPlan Finish();

    /// <summary>The committed state, for the laws to read. It takes the place of the record.</summary>
    public abstract SupplyPlan Current();

    internal sealed class Maker(SupplyNetwork network) : IMetricUser<Func<Profile?, SupplyWorkspace>>
    {
        public Func<Profile?, SupplyWorkspace> Use<TMetric>(TMetric metric)
            where TMetric : struct, IMetric =>
            profile => new SupplyWorkspace<TMetric>(new(network, metric), profile?.NewTimer(ActivityNames));
    }
}

/// <inheritdoc/>
internal sealed class SupplyWorkspace<TMetric> : SupplyWorkspace
    where TMetric : struct, IMetric
{
    // The rest of the steps only remove and place visits.
    private const double JoinChance = 0.15;
    private const double SourceChance = 0.15;
    private const double VehicleChance = 0.15;
    private const double DismissChance = 0.01;

    // Where there may be shortcuts. A feasible plan of more sites than this seeks them ever less, as few are worth a
    // stop.
    private const double ShortcutChance = 0.2;
    private const double FewSites = 20;

    // How often a step starts at a demand that is unmet: one that must be met, and one that has a price.
    private const double UnplacedChance = 0.5;
    private const double ShortChance = 0.1;

    // In steps' costs: what a better choice of vehicles may still save once a move is made.
    private const double FleetHope = 1;

    // Room for a unit to grow in, beyond twice what it starts with.
    private const int SpareRoutes = 32;
    private const int SpareVisits = 32;
    private const int SpareLots = 512;
    private const int VisitsPerStep = 150;

    // Placing a lot takes time with the square of a route's reloads, so a route has at most so many visits beyond two
    // for each site.
    private const int MostFurtherVisits = 400;

    // In a draft with more demands than this, each asks the routes near it first, and routes keep their vehicles.
    private const int ManyDemands = 3000;

    // Then so many routes and kinds of vehicle may be asked from afar for each demand, which keeps the time linear.
    // Asking in vain counts many times over, as no offer rules any of them out.
    private const int FarAsksPerDemand = 200;
    private const int VainWeight = 20;

    public readonly WorkingRoutes<TMetric> Plan;

    private readonly SupplyNetwork network;
    private readonly Repair<TMetric> repair;
    private readonly Placement<TMetric> placement;
    private readonly FleetFit<TMetric> fleet;
    private readonly Transit<TMetric> transit;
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

    public SupplyWorkspace(WorkingRoutes<TMetric> plan, OperatorTimer? timer)
        : base(timer, plan.Network)
    {
        Plan = plan;
        network = plan.Network;
        repair = new(plan);
        placement = new(plan);
        fleet = new(plan);
        transit = new(plan);
        ruin = new(plan, repair);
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
        sourceChance =
            network.IsDeliveryOnly || Enumerable.Range(0, network.Sites.Length).All(network.IsSingleLot)
                ? 0
                : SourceChance;
        vehicleChance = network.Kinds is [{ Bases.Length: 1 }] ? DismissChance : VehicleChance;
    }

    public override double Cost => Plan.Cost + Plan.Orders.ShortageCost;

    public override bool IsFeasible => Plan.Orders.Unplaced == 0;

    public override double Change => change;

    public override bool IsMember(int customer) => isMember[customer];

    [MethodImpl(Compile.Hot)]
    public override int DrawCustomer(ref Rng random) =>
        Plan.Orders.Unmet is { IsEmpty: false } unmet && random.Chance(IsFeasible ? ShortChance : UnplacedChance)
            ? network.Demands[unmet[random.Below(unmet.Length)]].Site
            : members[random.Below(members.Length)];

    [MethodImpl(Compile.Hot)]
    public override int DrawOperator(ref Rng random)
    {
        double keenness = IsFeasible ? double.MinNative(1, FewSites / network.Sites.Length) : 1;
        if (network.HasShortcuts && random.Chance(ShortcutChance * keenness))
            return Shortcuts;
        double draw = random.NextDouble();
        return (draw -= JoinChance) < 0 ? Joins
            : (draw -= sourceChance) < 0 ? Sources
            : draw < vehicleChance ? Vehicles
            : Strings;
    }

    public override void Load(PlanUnit<SupplyPlan> unit, Budget? budget = null)
    {
        var start = unit.Start;
        int visits = MakeRoom(start);
        int lots = start.Routes.Sum(route => route.Deliveries.Length);
        var random = new Rng(~unit.Seed);
        mostRoutes = start.Routes.Length + start.SpareRoutes;
        Plan.Orders.Reset(start, unit.PenaltyFactor);
        start.SpareVehicles.CopyTo(Plan.FreeVehicles.Values);
        Array.Clear(isMember);
        foreach (var (demand, _) in start.Shortages)
            isMember[network.Demands[demand].Site] = true;
        foreach (var route in start.Routes)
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
            if (start.IsDraft)
                Tidy(slot, ref random);
            else
                Plan.Refresh(slot);
            Plan.Commit();
            foreach (int site in route.Stops)
                isMember[site] = true;
        }
        if (start.IsDraft)
            PlaceUnmet(ref random);
        members = [.. Enumerable.Range(0, isMember.Length).Where(site => isMember[site])];
        ruin.FitTo(
            start.Routes.Length > 0 ? (double)visits / start.Routes.Length : 1,
            (double)lots / Math.Max(1, visits)
        );
        Begin(
            unit,
            network.Scales.Step,
            isEmpty: members.Length == 0 || network.Sites.Length < 2,
            pause: visits / VisitsPerStep
        );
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
    public override bool TryMove(int activity, int customer, double threshold, ref Rng random)
    {
        var outcome = operators[activity].Try(customer, threshold, ref random);

        // Idle visits and legs without a road are still in the cost, so a step that may have them is judged only at its
        // end.
        bool isLoose = outcome == Outcome.Loosened || network.MayBlock;
        double bound =
            isLoose ? double.PositiveInfinity
            : network.Kinds.Length > 1 ? threshold + FleetHope * network.Scales.Step
            : threshold;
        bool prunes = isLoose || !network.IsDeliveryOnly || network.HasShortcuts || activity == Joins;
        bool isMade =
            outcome != Outcome.None
            && placement.TryPlaceAll(customer, bound, ref random)
            && Settle(prunes, refits: true, ref random);
        if (isMade)
            change = Plan.Orders.Prices() is var (before, now) ? Plan.Change + now - before : 0;
        Timer?.Lap(activity, 1);
        return isMade && change <= threshold && Math.Abs(change) > Negligible;
    }

    [MethodImpl(Compile.Hot)]
    protected override void CommitPlan() => Plan.Commit();

    [MethodImpl(Compile.Hot)]
    protected override void UndoPlan() => Plan.Undo();

    protected override void Record() => best.Record(Plan);

    protected override void AdaptPenalties()
    {
        if (!IsFeasible)
            Plan.Orders.RaiseUrgency();
    }

    /// <summary>Tidies the touched routes, and tells whether they keep every limit.</summary>
    [MethodImpl(Compile.Hot)]
    private bool Settle(bool prunes, bool refits, ref Rng random)
    {
        foreach (ref readonly var entry in Plan.Blocks.Changes)
        {
            if (prunes)
                repair.Prune(entry.Index);
            if (TMetric.Axes == 0)
                transit.Bridge(entry.Index, ref random);
            if (refits && network.Kinds.Length > 1)
                fleet.Improve(entry.Index);
        }
        return Plan.IsSound();
    }

    /// <summary>Mends a route of a draft, and gives it up if it is unsound then, or no time is left.</summary>
    private void Tidy(int slot, ref Rng random)
    {
        if (!MustStop())
        {
            repair.Mend(slot, ref random, MustStop);
            if (Settle(prunes: true, refits: network.Demands.Length <= ManyDemands, ref random))
                return;
        }
        if (Plan.Blocks.Headers[slot].Vehicle is not null)
            Plan.Remove(slot, 1, Plan.Blocks.Headers[slot].Count);
        Plan.Refresh(slot);
    }

    /// <summary>
    /// Far sites first, so that routes are laid out for them; on a large plan, near ones together. Priced demands take
    /// what is left.
    /// </summary>
    private void PlaceUnmet(ref Rng random)
    {
        int[] unmet = [.. Plan.Orders.Unmet];
        bool isLarge = network.Demands.Length > ManyDemands;

        // A vehicle may not bring a site what it loads there, and a few long routes would soon all load there.
        bool twinsGoFirst = isLarge && Plan.Slots > 0;
        float Rank(in Demand demand) =>
            !demand.IsHard ? 1
            : twinsGoFirst && demand.Twin >= 0 ? float.MinValue
            : isLarge ? 0
            : -network.Scales.LeastTrip[demand.Site];
        long[] order = Array.ConvertAll(unmet, demand => SortKey.Ascending(Rank(network.Demands[demand]), demand));
        Array.Sort(order);
        long farAsks = isLarge ? (long)FarAsksPerDemand * network.Demands.Length : long.MaxValue;
        foreach (int demand in order.Select(SortKey.IndexOf))
        {
            PlaceLots(demand, isLarge, staysNear: isLarge, thorough: false, ref random);
            if (isLarge)
                PlaceLots(demand, isLarge, staysNear: true, thorough: true, ref random);
            if (Plan.Orders.Outstanding[demand] <= 0 || farAsks < 0)
                continue;
            PlaceLots(demand, isLarge, staysNear: false, thorough: true, ref random);
            farAsks -= (Plan.Slots + network.Kinds.Length) * (Plan.Orders.Outstanding[demand] > 0 ? VainWeight : 1);
        }
    }

    /// <summary>Goes on until the demand is met, or a lot fails.</summary>
    private void PlaceLots(int demand, bool isLarge, bool staysNear, bool thorough, ref Rng random)
    {
        while (Plan.Orders.Outstanding[demand] > 0 && !MustStop())
        {
            if (
                !placement.TryPlaceLot(demand, staysNear, thorough, ref random)
                || !Settle(prunes: true, !isLarge, ref random)
            )
            {
                Plan.Undo();
                return;
            }
            Plan.Commit();
        }
    }

    /// <summary>Returns the number of visits.</summary>
    private int MakeRoom(SupplyPlan start)
    {
        int visits = 0;
        int longest = 0;
        int lots = 0;
        int spare = Math.Min(start.SpareVehicles.Sum(), start.SpareRoutes);
        double unmet = start.Shortages.Sum(each =>
            1 + network.Scales.Bulk[each.Demand] * each.Quantity / network.Demands[each.Demand].Quantity
        );
        foreach (var route in start.Routes)
        {
            visits = visits + route.Stops.Length;
            longest = Math.Max(longest, route.Stops.Length);
            lots = lots + route.Deliveries.Length;
        }
        int more = (int)Math.Min(unmet, 1e6);
        int slots = start.Routes.Length + Math.Min(spare, start.Routes.Length + more + SpareRoutes);
        longest = 2 * Math.Max(longest, Math.Min(more, 4 * more / Math.Max(1, slots))) + SpareVisits;
        longest = Math.Min(
            longest,
            Math.Max(
                2 * network.Sites.Length + MostFurtherVisits,
                start.Routes.Select(route => route.Stops.Length + 1).DefaultIfEmpty().Max()
            )
        );
        more = (int)Math.Min(more, (long)slots * longest + network.Demands.Length);
        Plan.Reset(slots, longest | 1, 3 * (lots + more) + SpareLots);
        placement.Reset();
        reconnect.Reset();
        best.Reset(slots, slots * Plan.Blocks.Stride, Plan.Lots.Capacity);
        return visits;
    }
}
