using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Models.MultiPeriod.Search.Operators;
using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>One thread's memory for running work units of several periods.</summary>
internal abstract class PeriodWorkspace(OperatorTimer? timer, Horizon horizon)
    : MoveWorkspace(timer, horizon.Scales.Step, horizon.Network.Neighbours, horizon.Network.Customers, Settling),
        IUnitWorkspace<PeriodUnit, Tour[]>
{
    public const int Customers = 0;
    public const int Routes = 1;
    public const int Depots = 2;
    public const int Visits = 3;
    public const int Joins = 4;
    public const int Levelling = 5;
    public const int Settling = 6;

    // In units of Circulation.Work. Over hundreds of periods, the flows would otherwise take far longer than the
    // chains.
    private const double LeastFlowWork = 1e6;
    private const double FlowWorkPerStep = 200;

    /// <summary>What the profile calls the operators, and what follows each.</summary>
    public static readonly string[] ActivityNames =
    [
        "reschedule neighbours",
        "reschedule routes",
        "change depots",
        "reroute visits",
        "2-opt and 2-opt*",
        "level loads",
        "commit or undo",
    ];

    public static PeriodWorkspace New(RouteEngine engine, Horizon horizon, Profile? profile) =>
        engine.WithMetric(new Maker(engine, horizon, profile?.NewTimer(ActivityNames)));

    public static UnitRunner<PeriodUnit, Tour[]> NewRunner(
        RouteEngine engine,
        Horizon horizon,
        int workers,
        Profile? profile
    ) => new(workers, () => New(engine, horizon, profile), new PeriodCodec(engine, horizon));

    public abstract void Load(PeriodUnit unit, Budget? budget = null);

    public abstract Tour[] Finish();

    /// <summary>A unit's tours get the best quantities for them, as far as the work allows.</summary>
    public Tour[] Polish(Tour[] found, long steps, Budget budget) =>
        BestQuantities.For(
            horizon,
            found,
            (long)(LeastFlowWork + FlowWorkPerStep * steps * horizon.StepWeight),
            budget.MustStop
        );

    private sealed class Maker(RouteEngine engine, Horizon horizon, OperatorTimer? timer) : IMetricUser<PeriodWorkspace>
    {
        public PeriodWorkspace Use<TMetric>(TMetric metric)
            where TMetric : struct, IMetric => new PeriodWorkspace<TMetric>(engine, new(horizon, metric), timer);
    }
}

/// <inheritdoc/>
internal sealed class PeriodWorkspace<TMetric> : PeriodWorkspace
    where TMetric : struct, IMetric
{
    // The rest of the steps reschedule neighbours.
    private const double JoinChance = 0.2;
    private const double VisitChance = 0.2;
    private const double RouteChance = 0.04;
    private const double DepotChance = 0.04;

    // Recording a state takes about a step for so many customers and periods, so a large one is recorded only now and
    // then.
    private const int CellsPerStep = 1500;

    // What levelling may gain for each unit of room, in periods of usual holding. Some steps skip it, as it does not
    // see the depots' limits.
    private const double HopedGain = 2;
    private const double LevelChance = 0.95;

    // So many rises take a penalty from its first value to far above any cost.
    private const int FewestReviews = 200;

    // A batch of steps covers at most so many periods in all. Planning one period takes as long as a few scans.
    private const int BatchPeriods = 2048;
    private const int PeriodWork = 4;

    public readonly WorkingTimetable<TMetric> Plan;

    private readonly RouteEngine engine;
    private readonly VisitPlaces<TMetric> places;
    private readonly ScheduleInsertion<TMetric> insertion;
    private readonly Levelling<TMetric> levelling;
    private readonly RescheduleNeighbours<TMetric> neighbours;
    private readonly ChangeDepots<TMetric> changeDepots;
    private readonly JoinStops<TMetric> joinStops;
    private readonly IPeriodOperator[] operators;
    private readonly BestTours best = new();
    private double reviewedAt;
    private bool wasFeasible;

    public PeriodWorkspace(RouteEngine engine, WorkingTimetable<TMetric> plan, OperatorTimer? timer)
        : base(timer, plan.Horizon)
    {
        this.engine = engine;
        Plan = plan;
        places = new(plan);
        levelling = new(plan);
        insertion = new(plan, places);
        var rescheduling = new Rescheduling<TMetric>(plan, places, insertion);
        neighbours = new(plan, rescheduling);
        changeDepots = new(plan, places, rescheduling);
        joinStops = new(plan, rescheduling);
        operators =
        [
            neighbours,
            new RescheduleRoutes<TMetric>(plan, rescheduling),
            changeDepots,
            new RerouteVisits<TMetric>(plan, places, rescheduling),
            joinStops,
        ];
    }

    public override double Cost => Plan.Cost;

    public override bool IsFeasible => Plan.IsFeasible;

    public override double Change => Plan.Change;

    protected override int LargestBatch => BatchPeriods / Plan.Periods;

    public override bool IsMember(int customer) => Plan.IsMember(customer);

    [MethodImpl(Compile.Hot)]
    public override int DrawCustomer(ref Rng random) => Plan.Members[random.Below(Plan.Members.Length)];

    [MethodImpl(Compile.Hot)]
    public override int DrawOperator(ref Rng random)
    {
        double draw = random.NextDouble();
        return (draw -= JoinChance) < 0 ? Joins
            : (draw -= VisitChance) < 0 ? Visits
            : (draw -= RouteChance) < 0 ? Routes
            : draw < DepotChance && changeDepots.Depots.Length > 1 ? Depots
            : Customers;
    }

    public override void Load(PeriodUnit unit, Budget? budget = null)
    {
        var watch = new DeadlineWatch(unit.Unplanned.Length > 0 ? budget : null);
        reviewedAt = 0;
        wasFeasible = true;
        Plan.Reset(unit.Customers, unit.Depots, unit.DepotsStayOpen, Plan.Horizon.Scales.Stiffened(unit.PenaltyFactor));
        places.Routes.Reset();
        changeDepots.Depots = unit.Depots;
        insertion.Reset(unit.Depots, ref watch);
        neighbours.MostMoved = unit.LargestRuin;
        levelling.Reset();
        joinStops.Reset();
        foreach (var tour in unit.Tours)
        {
            for (int i = 0; i < tour.Stops.Length; i++)
                Plan.Deliver(tour.Stops[i], tour.Period, WorkingTimetable<TMetric>.NoVisit, tour.Quantities[i]);
            Plan.AddRoute(tour.Depot, tour.Period, tour.Stops);
            Plan.CommitRoutes();
        }

        // Pricing a depot takes time for every period, so it is done once for all of its tours.
        Plan.Settle();
        Plan.Commit();
        InsertUnplanned(unit, ref watch);
        best.Reset(unit.Customers.Length * Plan.Periods);
        Begin(
            unit,
            Plan.Scales.Step,
            isEmpty: unit.Customers.Length == 0,
            pause: 4 * (unit.Customers.Length * Plan.Periods / CellsPerStep)
        );
    }

    public override Tour[] Finish()
    {
        End();
        return best.ToTours(engine);
    }

    /// <summary>
    /// Makes an operator's change and levels the loads after it, as a settled transaction. False if it must be undone.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public override bool TryMove(int activity, int customer, double threshold, ref Rng random)
    {
        bool isMade = operators[activity].Try(customer, threshold, ref random);
        if (isMade)
            Plan.Settle();
        Timer?.Lap(activity, 1);
        if (!isMade)
            return false;
        double hope =
            Plan.CostChange
            + Math.Min(Plan.PenaltyChange, 0)
            - HopedGain * Plan.Horizon.UsualHolding * levelling.FreedRoom();
        if (hope <= threshold && random.Chance(LevelChance))
        {
            if (levelling.Run(ref random))
                Plan.Settle();
            Timer?.Lap(Levelling, 1);
        }
        return Plan.Change <= threshold && Math.Abs(Plan.Change) > Negligible;
    }

    [MethodImpl(Compile.Hot)]
    protected override void CommitPlan() => Plan.Commit();

    [MethodImpl(Compile.Hot)]
    protected override void UndoPlan() => Plan.Undo();

    protected override void Record() => best.Record(Plan);

    /// <summary>
    /// A short chain that stays over a limit hurries its penalties, or it would end before they outweigh a vehicle.
    /// </summary>
    protected override void AdaptPenalties()
    {
        bool isStuck = !wasFeasible && !Plan.IsFeasible;
        int times = isStuck ? Math.Max(1, (int)(FewestReviews * (Progress - reviewedAt))) : 1;
        for (; times > 0; times--)
            Plan.AdaptPenalties();
        reviewedAt = Progress;
        wasFeasible = Plan.IsFeasible;
    }

    private void InsertUnplanned(PeriodUnit unit, ref DeadlineWatch watch)
    {
        var random = new Rng(~unit.Seed);
        places.Bias = unit.Bias;
        for (int i = 0; i < unit.Unplanned.Length; i++)
        {
            watch.Count((long)Plan.Periods * (PeriodWork + unit.Depots.Length));
            places.Routes.Find(unit.Unplanned[i], 0, Plan.Periods);
            if (i > 0)
                places.Routes.AddRoutesOf(unit.Unplanned[i - 1], 0, Plan.Periods);
            insertion.Force(unit.Unplanned[i], ref random);
            levelling.Run(ref random);
            Plan.Settle();
            Plan.Commit();
        }
    }
}
