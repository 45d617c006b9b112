using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Models.MultiPeriod.Search.Operators;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Moves;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <inheritdoc/>
internal sealed class PeriodWorkspace<TMetric> : PeriodWorkspace
    where TMetric : struct, IMetric
{
    // Recording a state takes about a step for so many customers and periods, so a large one is recorded only now and
    // then.
    private const int CellsPerStep = 1500;

    // So many times that many steps pass between two records.
    private const int RecordingPause = 4;

    // What levelling may gain for each unit of room, in periods of usual holding.
    private const double LevellingGain = 2;

    // Some steps skip levelling, as it does not see the depots' limits.
    private const double LevelChance = 0.95;

    // So many rises take a penalty from its first value to far above any cost.
    private const int FewestReviews = 200;

    // A batch of steps covers at most so many periods in all.
    private const int BatchPeriods = 2048;

    // Planning one period takes as long as so many scans.
    private const int PeriodWork = 4;

    public readonly WorkingTimetable<TMetric> Plan;

    private readonly RouteEngine engine;
    private readonly VisitPlaces<TMetric> places;
    private readonly ScheduleInsertion<TMetric> insertion;
    private readonly Levelling<TMetric> levelling;
    private readonly RescheduleNeighbours<TMetric> neighbours;
    private readonly RescheduleNeighbours<TMetric> windows;
    private readonly OperatorMix mix;
    private readonly ChangeDepots<TMetric> changeDepots;
    private readonly JoinStops<TMetric> joinStops;
    private readonly IPeriodOperator[] operators;
    private readonly BestTours best = new();
    private double reviewedAt;
    private bool wasFeasible;

    public PeriodWorkspace(RouteEngine engine, WorkingTimetable<TMetric> plan, SearchSettings? settings)
        : base(settings, plan.Horizon)
    {
        this.engine = engine;
        Plan = plan;
        places = new(plan);
        levelling = new(plan);
        insertion = new(plan, places);
        var rescheduling = new Rescheduling<TMetric>(plan, places, insertion);
        mix = OperatorMix.For(plan.Horizon);
        neighbours = new(plan, rescheduling, keepsToWindow: false);
        windows = new(plan, rescheduling, keepsToWindow: !plan.Horizon.Rule.FillsUp);
        changeDepots = new(plan, places, rescheduling);
        joinStops = new(plan, rescheduling);
        operators =
        [
            neighbours,
            new RescheduleRoutes<TMetric>(plan, rescheduling),
            changeDepots,
            new RerouteVisits<TMetric>(plan, places, rescheduling),
            joinStops,
            windows,
        ];
        var usual = mix.Windows > 0 ? windows : neighbours;
        if (settings is { Operators.Count: > 0 })
            Added = new AddedSteps<PeriodRoutes<TMetric>>(this, new(plan, rescheduling, usual), settings.Operators);
    }

    public override double Cost => Plan.Cost;

    public override bool IsFeasible => Plan.IsFeasible;

    public override double Change => Plan.Change;

    protected override int LargestBatch => BatchPeriods / Plan.Periods;

    public override bool IsMember(int customer) => Plan.IsMember(customer);

    [MethodImpl(Compile.Hot)]
    public override int DrawCustomer(ref Rng random) => Plan.Members[random.Below(Plan.Members.Length)];

    [MethodImpl(Compile.Hot)]
    protected override int DrawOwnOperator(ref Rng random) => mix.Draw(changeDepots.Depots.Length > 1, ref random);

    public override void Load(PeriodUnit unit, Budget? budget = null)
    {
        var watch = new DeadlineWatch(unit.Unplanned.Length > 0 ? budget : null);
        reviewedAt = 0;
        wasFeasible = true;
        SharesDepot = unit.Part is not null;
        Plan.Reset(unit, Plan.Horizon.Scales.Stiffened(unit.PenaltyFactor));
        places.Reset();
        changeDepots.Depots = unit.Depots;
        insertion.Reset(unit.Depots, ref watch);
        neighbours.MostMoved = unit.LargestRuin;
        windows.MostMoved = unit.LargestRuin;
        levelling.Reset();
        joinStops.Reset();
        Added?.Reset();

        AddTours(unit.Tours);
        InsertUnplanned(unit, ref watch);

        int cells = unit.Customers.Length * Plan.Periods;
        best.Reset(cells);
        Begin(unit, Plan.Scales.Step, isEmpty: cells == 0, pause: RecordingPause * (cells / CellsPerStep));
    }

    public override Tour[] Finish()
    {
        End();
        return best.ToTours(engine);
    }

    [MethodImpl(Compile.Hot)]
    protected override bool TryOwnMove(int activity, int customer, double threshold, ref Rng random)
    {
        bool isMade = operators[activity].Try(customer, threshold, ref random);
        if (isMade)
            Plan.Settle();
        Timer?.Lap(activity, 1);
        return isMade && TryComplete(activity, customer, threshold, ref random);
    }

    /// <summary>Levels the loads of a settled transaction.</summary>
    [MethodImpl(Compile.Hot)]
    protected override bool TryComplete(int activity, int customer, double threshold, ref Rng random)
    {
        if (BestCaseAfterLevelling() <= threshold && random.Chance(LevelChance))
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
        for (int i = 0; i < times; i++)
            Plan.AdaptPenalties();
        reviewedAt = Progress;
        wasFeasible = Plan.IsFeasible;
    }

    /// <summary>What the move would cost if levelling undid its overloads, and made good use of its room.</summary>
    [MethodImpl(Compile.Inline)]
    private double BestCaseAfterLevelling()
    {
        double gain = LevellingGain * Plan.Horizon.UsualHolding * levelling.FreedRoom();
        return Plan.CostChange + Math.Min(Plan.PenaltyChange, 0) - gain;
    }

    private void AddTours(Tour[] tours)
    {
        foreach (var tour in tours)
        {
            for (int i = 0; i < tour.Stops.Length; i++)
                Plan.Deliver(tour.Stops[i], tour.Period, WorkingTimetable<TMetric>.NoVisit, tour.Quantities[i]);
            Plan.AddRoute(tour.Depot, tour.Period, tour.Stops);
            Plan.CommitRoutes();
        }

        // Pricing a depot takes time for every period, so it is done once for all of its tours.
        Plan.Settle();
        Plan.Commit();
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
