using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Moves.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Routing.Chains;

/// <summary>Code that needs a workspace's own types.</summary>
internal interface IWorkspaceUser<out TResult>
{
    TResult Use<TMetric, TCost, TSegment>(Workspace<TMetric, TCost, TSegment> work)
        where TMetric : struct, IMetric
        where TCost : struct, IRouteCost
        where TSegment : struct, IRouteSegment<TSegment>;
}

/// <summary>One thread's memory for running work units on routes.</summary>
internal abstract class Workspace(OperatorTimer? timer, double step)
    : ChainWorkspace(timer, step, late: 0.9),
        IUnitWorkspace<RouteUnit, Route[]>
{
    /// <summary>The profile's numbers for what is no operator of <see cref="OperatorSet"/>.</summary>
    public const int Removing = OperatorSet.Count;
    public const int Inserting = Removing + 1;
    public const int Settling = Removing + 2;
    public const int Trading = Removing + 3;
    public const int MovingTrips = Removing + 4;
    public const int Screening = Removing + 5;
    public const int Ejecting = Removing + 6;
    public const int SwappingFullTails = Removing + 7;
    public const int FirstAdded = Removing + 8;

    /// <summary>In place of the number of an added operator.</summary>
    public const int NoneAdded = AddedShares.None;

    /// <summary>What the profile calls the activities, up to the added ones.</summary>
    public static readonly string[] ActivityNames =
    [
        .. OperatorSet.Names,
        "remove strings",
        "insert greedily",
        "commit or undo",
        "trade vehicles",
        "move trips",
        "screen moves",
        "insert and eject",
        "swap tails and eject",
    ];

    public abstract void Load(RouteUnit unit, Budget? budget = null);

    public abstract Route[] Finish();

    public abstract TResult Accept<TResult>(IWorkspaceUser<TResult> user);
}

/// <inheritdoc/>
internal sealed class Workspace<TMetric, TCost, TSegment> : Workspace
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    // A chain that is there to mend a plan draws up to so many customers to find one where a limit is broken.
    private const int MendingLooks = 16;

    // Heat makes routes long, and one that is given up for that never returns. So leaving a customer costs so many
    // times the temperature more, until that has fallen to so many steps.
    private const double UnservedHeat = 0.8;
    private const double CoolSteps = 0.05;

    public readonly WorkingPlan<TMetric, TCost, TSegment> Plan;
    public readonly RouteRuin<TMetric, TCost, TSegment> Removal;
    public readonly GreedyInsertion<TMetric, TCost, TSegment> Insertion;
    public readonly VehicleChoice<TMetric, TCost, TSegment> Vehicles;

    /// <summary>Null unless a route may have several trips.</summary>
    public readonly TripExchange<TMetric, TCost, TSegment>? Trips;

    /// <summary>Both are null where ejections cannot help.</summary>
    public readonly EjectionChain<TMetric, TCost, TSegment>? Ejection;
    public readonly FullTailSwap<TMetric, TCost, TSegment>? TailSwap;
    public readonly RunningTotals<TMetric, TCost, TSegment> Totals;
    public readonly MoveScreen<TMetric, TCost, TSegment> Screen;
    public readonly RouteView<TMetric, TCost, TSegment> View;
    public readonly BoundStep<MoveSelector<TMetric, TCost, TSegment>, ChosenRemoval<TMetric, TCost, TSegment>>[] Added;
    public MoveSelector<TMetric, TCost, TSegment> Moves;

    private readonly RouteEngine engine;
    private readonly UnitLoader<TMetric, TCost, TSegment> loader;
    private readonly ArcMemory memory = new();
    private readonly BestRoutes best = new();
    private readonly AddedShares addedShares;
    private ChosenRemoval<TMetric, TCost, TSegment> chosen;
    private int[] customers = [];
    private int[] focus = [];
    private int customerCount;
    private int mendingLooks;

    public Workspace(
        RouteEngine engine,
        WorkingPlan<TMetric, TCost, TSegment> plan,
        IReadOnlyList<AddedOperator> added,
        OperatorTimer? timer
    )
        : base(timer, engine.Scales.Step)
    {
        this.engine = engine;
        Plan = plan;
        var lone = new LoneRoutes<TMetric, TCost, TSegment>(plan);
        View = new(plan);
        Removal = new(plan);
        Vehicles = new(plan);
        Trips = plan.Network.Days is { HasTrips: true } ? new(plan) : null;
        Insertion = new(plan, lone, Vehicles);
        loader = new(engine, plan, lone, Insertion, Vehicles);
        Totals = new(plan, View);
        Ejection = EjectionChain<TMetric, TCost, TSegment>.For(plan);
        TailSwap = Ejection is null ? null : new(plan, Totals, Ejection);
        Screen = new(plan, Totals);
        Moves = new(plan, View, Totals, lone);
        chosen = new(plan, View);
        Added = new BoundStep<MoveSelector<TMetric, TCost, TSegment>, ChosenRemoval<TMetric, TCost, TSegment>>[
            added.Count
        ];
        addedShares = new(added);
        for (int i = 0; i < Added.Length; i++)
            Added[i] = BoundStep<MoveSelector<TMetric, TCost, TSegment>, ChosenRemoval<TMetric, TCost, TSegment>>.Of(
                added[i]
            );
    }

    public override double Cost => Plan.Cost;

    public override bool IsFeasible => Plan.IsFeasible;

    private ReadOnlySpan<int> Customers => customers.AsSpan(0, customerCount);

    /// <summary>A random customer of the unit.</summary>
    [MethodImpl(Compile.Inline)]
    public int DrawCustomer(ref Rng random)
    {
        int customer = focus.Length > 0 ? focus[random.Below(focus.Length)] : customers[random.Below(customerCount)];
        for (int looks = mendingLooks; looks > 0 && !Plan.IsFeasible && !Plan.BreaksLimit(customer); looks--)
            customer = customers[random.Below(customerCount)];
        return customer;
    }

    /// <summary>
    /// The number of an added operator, as often as its share says, and otherwise <see cref="Workspace.NoneAdded"/>.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public int DrawAdded(ref Rng random) => addedShares.Draw(ref random);

    /// <summary>Has a built-in or an added operator propose to <see cref="Moves"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public void Propose(int activity, Stop a, Stop b, ref Rng random)
    {
        if (activity < FirstAdded)
        {
            OperatorSet.Propose(activity, a, b, ref Moves);
            return;
        }

        View.Random = new(random.NextBits());
        Moves.IsAudited = true;
        Added[activity - FirstAdded].Propose(a, b, ref Moves);
        Moves.IsAudited = false;
    }

    /// <summary>
    /// Opens a transaction by removing strings, or what an added rule chooses. Returns how many customers it removed.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public int Ruin(int activity, int seed, Span<int> removed, ref Rng random)
    {
        if (activity < FirstAdded)
            return Removal.RemoveAround(seed, removed, ref random);
        View.Random = new(random.NextBits());
        chosen.Start();
        Added[activity - FirstAdded].Choose(View.Locate(seed), ref chosen);
        return chosen.Apply(removed);
    }

    public override void Load(RouteUnit unit, Budget? budget = null)
    {
        ListCustomers(unit);
        focus = unit.Focus;
        loader.Load(unit, Customers, budget);
        Removal.FitTo((double)customerCount / Math.Max(1, TripCount()));
        Totals.Reset();
        Moves.Reset();
        Trips?.Reset();
        foreach (var step in Added)
            step.Reset();
        best.Reset(Plan.Store.Customers, Plan.Network.HasVisits);
        mendingLooks = unit.PenaltyFactor > 1 ? MendingLooks : 0;
        Moves.Memory = unit.IsTabu ? memory : null;
        if (unit.IsTabu)
        {
            memory.Clear();
            Screen.Reset();
        }

        Begin(unit, Plan.Scales.Step, isEmpty: customerCount == 0);
    }

    public override Route[] Finish()
    {
        End();
        var routes = best.ToRoutes(engine);
        if (Plan.Splits is not null)
            NeedlessVisits.Drop(engine, routes);
        return routes;
    }

    public override TResult Accept<TResult>(IWorkspaceUser<TResult> user) => user.Use(this);

    [MethodImpl(Compile.Hot)]
    public void Commit()
    {
        Totals.ForgetTouched();
        Plan.Commit();
        RecordIfBest(Plan.Cost, Plan.IsFeasible);
    }

    protected override void Record() => best.Record(Plan.Store);

    protected override void AdaptPenalties()
    {
        Plan.AdaptPenalties(Progress, Insists);
        Plan.Unserved?.Surcharge = UnservedHeat * Math.Max(0, Temperature - CoolSteps * Plan.Scales.Step);
        Plan.Splits?.Rotate(Plan.Store, Plan.RouteOf);
    }

    protected override void Anneal(Cooling inMoney, ref Pace pace, ref Rng random)
    {
        var state = new RuinAndRecreate<TMetric, TCost, TSegment>(this);
        AnnealingChain.Run(ref state, inMoney, ref pace, ref random);
    }

    protected override void RunTabu(ref Pace pace, ref Rng random)
    {
        var state = new NearMoveSearch<TMetric, TCost, TSegment>(this, memory);
        TabuChain.Run(ref state, ref pace, ref random);
    }

    private int TripCount()
    {
        int trips = 0;
        for (int slot = 0; slot < Plan.Store.Slots; slot++)
            trips += Visits.Trips(Plan.Store.VisitsOf(slot));
        return trips;
    }

    private void ListCustomers(RouteUnit unit)
    {
        customerCount = unit.Unrouted.Length;
        foreach (var route in unit.Routes)
            customerCount += route.Stops.Length;
        if (customers.Length < customerCount)
            customers = new int[customerCount];

        int listed = 0;
        foreach (var route in unit.Routes)
        {
            route.Stops.CopyTo(customers, listed);
            listed += route.Stops.Length;
        }

        unit.Unrouted.CopyTo(customers, listed);
    }
}
