using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Models.MultiProduct.Search;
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
    TResult Use<TMetric, TCost>(Workspace<TMetric, TCost> work)
        where TMetric : struct, IMetric
        where TCost : struct, IRouteCost;
}

/// <summary>One thread's memory for running work units.</summary>
internal abstract class Workspace(OperatorTimer? timer, double step)
    : ChainWorkspace(timer, step, late: 0.9),
        IUnitWorkspace<RouteUnit, Route[]>
{
    /// <summary>
    /// What the profile calls the operators: those of <see cref="OperatorSet"/>, then these, then the added ones.
    /// </summary>
    public static readonly string[] ActivityNames =
    [
        .. OperatorSet.Names,
        "remove strings",
        "insert greedily",
        "commit or undo",
    ];

    public const int Removing = OperatorSet.Count;
    public const int Inserting = Removing + 1;
    public const int Settling = Removing + 2;
    public const int FirstAdded = Removing + 3;

    public void Load(RouteUnit unit) => Load(unit, null);

    public abstract void Load(RouteUnit unit, Budget? budget);

    public abstract Route[] Finish();

    public abstract TResult Accept<TResult>(IWorkspaceUser<TResult> user);
}

/// <inheritdoc/>
internal sealed class Workspace<TMetric, TCost> : Workspace
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
{
    private const int MendingLooks = 16;

    public readonly WorkingPlan<TMetric, TCost> Plan;
    public readonly StringRemoval<TMetric, TCost> Removal;
    public readonly GreedyInsertion<TMetric, TCost> Insertion;
    public readonly RunningTotals<TMetric, TCost> Totals;
    public readonly RouteView<TMetric, TCost> View;
    public readonly BoundStep<TMetric, TCost>[] Added;
    public MoveSelector<TMetric, TCost> Moves;

    private readonly RouteEngine engine;
    private readonly LoneRoutes<TMetric, TCost> lone;
    private readonly BestRoutes best = new();
    private readonly double[] addedShares;
    private ChosenRemoval<TMetric, TCost> chosen;
    private int[] customers = [];
    private int[] buffer = [];
    private int[] tabuUntil = [];
    private int customerCount;
    private int mendingLooks;

    public Workspace(
        RouteEngine engine,
        WorkingPlan<TMetric, TCost> plan,
        IReadOnlyList<AddedOperator> added,
        OperatorTimer? timer
    )
        : base(timer, engine.Scales.Step)
    {
        this.engine = engine;
        Plan = plan;
        lone = new(plan);
        View = new(plan);
        Removal = new(plan);
        Insertion = new(plan, lone);
        Totals = new(plan, View);
        Moves = new(plan, View, Totals, lone);
        chosen = new(plan, View);
        Added = new BoundStep<TMetric, TCost>[added.Count];
        addedShares = new double[added.Count];
        for (int i = 0; i < Added.Length; i++)
        {
            Added[i] = BoundStep<TMetric, TCost>.Of(added[i]);
            addedShares[i] = added[i].Share;
        }
    }

    public override double Cost => Plan.Cost;

    public override bool IsFeasible => Plan.IsFeasible;

    /// <summary>
    /// A random customer. A chain that is there to mend a plan looks a few times for one where a limit is broken.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public int DrawCustomer(ref Rng random)
    {
        int customer = customers[random.Below(customerCount)];
        for (int looks = mendingLooks; looks > 0 && !Plan.IsFeasible && !Plan.BreaksLimit(customer); looks--)
            customer = customers[random.Below(customerCount)];
        return customer;
    }

    /// <summary>The number of an added operator, as often as its share says, and otherwise -1.</summary>
    [MethodImpl(Compile.Inline)]
    public int DrawAdded(ref Rng random)
    {
        if (Added.Length == 0)
            return -1;
        double drawn = random.NextDouble();
        for (int i = 0; i < addedShares.Length; i++)
        {
            if ((drawn -= addedShares[i]) < 0)
                return i;
        }

        return -1;
    }

    /// <summary>Has a built-in or an added operator propose to <see cref="Moves"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public void Propose(int activity, Stop a, Stop b, ref Rng random)
    {
        if (activity < FirstAdded)
            OperatorSet.Propose(activity, a, b, ref Moves);
        else
        {
            View.Random = new(random.NextBits());
            Added[activity - FirstAdded].Propose(a, b, ref Moves);
        }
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

    public override void Load(RouteUnit unit, Budget? budget)
    {
        mendingLooks = unit.PenaltyFactor > 1 ? MendingLooks : 0;
        customerCount = unit.Unrouted.Length;
        foreach (var route in unit.Routes)
            customerCount += route.Stops.Length;
        if (customers.Length < customerCount)
        {
            customers = new int[customerCount];
            buffer = new int[customerCount];
        }
        var scales = unit.IsRegion ? ScaleSurvey.OfRegion(engine, unit.Routes) : engine.Scales;
        var cuts =
            engine.Network.Goods is { } goods && customerCount == engine.Network.Customers
                ? PlantPriceSurvey.Around(engine.Network, goods, unit)
                : null;
        Plan.Reset(customerCount, unit.Depots, scales.Stiffened(unit.PenaltyFactor), unit.PlantPrices, cuts);
        int listed = 0;
        foreach (var route in unit.Routes)
        {
            route.Stops.CopyTo(customers, listed);
            listed += route.Stops.Length;
            Plan.AddRoute(route.Depot, route.Stops);
            Plan.Commit();
        }
        unit.Unrouted.CopyTo(customers, listed);
        var watch = new DeadlineWatch(unit.Unrouted.Length > 0 ? budget : null);
        foreach (int customer in customers.AsSpan(0, customerCount))
        {
            lone.Prepare(customer);
            watch.Count(unit.Depots.Length);
        }

        Insertion.Reset();
        foreach (int customer in unit.Unrouted)
        {
            watch.Count(Plan.Store.Slots + unit.Depots.Length);
            Insertion.Force(customer);
            Plan.Commit();
        }
        Removal.FitTo((double)customerCount / Math.Max(1, Plan.Store.Slots));
        Totals.Reset();
        foreach (var step in Added)
            step.Reset();
        best.Reset(customerCount);
        Begin(unit, Plan.Scales.Step, isEmpty: customerCount == 0);
        if (!unit.IsTabu)
            return;
        if (tabuUntil.Length == 0)
            tabuUntil = new int[Plan.Network.Customers];
        foreach (int customer in customers.AsSpan(0, customerCount))
            tabuUntil[customer] = 0;
    }

    public override Route[] Finish()
    {
        End();
        return best.ToRoutes(engine);
    }

    public override TResult Accept<TResult>(IWorkspaceUser<TResult> user) => user.Use(this);

    /// <summary>Makes the move that <see cref="Moves"/> has kept, as an open transaction.</summary>
    public void ApplyMove() => Moves.Apply(buffer);

    [MethodImpl(Compile.Hot)]
    public void Commit()
    {
        Totals.ForgetTouched();
        Plan.Commit();
        RecordIfBest(Plan.Cost, Plan.IsFeasible);
    }

    protected override void Record() => best.Record(Plan.Store);

    protected override void AdaptPenalties() => Plan.AdaptPenalties();

    protected override void Anneal(Cooling inMoney, ref Pace pace, ref Rng random)
    {
        var state = new RuinAndRecreate<TMetric, TCost>(this);
        AnnealingChain.Run(ref state, inMoney, ref pace, ref random);
    }

    protected override void RunTabu(ref Pace pace, ref Rng random)
    {
        var state = new NearMoveSearch<TMetric, TCost>(this, tabuUntil);
        TabuChain.Run(ref state, ref pace, ref random);
    }
}
