using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Models.Refill.Search.Operators;
using LrpEngine.Routing.Moves;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill.Search;

/// <summary>One thread's memory for running work units of a refill problem.</summary>
internal abstract class RefillWorkspace(SearchSettings? settings, RefillNetwork network)
    : MoveWorkspace(settings, ActivityNames, network.Scales.Step, network.Neighbours, network.Customers),
        IUnitWorkspace<PlanUnit<RefillPlan>, RefillPlan>
{
    // The activities that a profile tells apart. Those before Refills are the operators.
    public const int Strings = 0;
    public const int Joins = 1;
    public const int Trips = 2;
    public const int Facilities = 3;
    public const int Refills = 4;

    public static readonly string[] ActivityNames =
    [
        "remove and insert strings",
        "2-opt and 2-opt*",
        "move trips",
        "change facilities",
        "choose refills",
        "commit or undo",
    ];

    public static UnitRunner<PlanUnit<RefillPlan>, RefillPlan> NewRunner(
        RefillNetwork network,
        Func<RefillWorkspace> newWorkspace,
        int workers
    ) => new(workers, newWorkspace, new RefillCodec(network));

    public abstract void Load(PlanUnit<RefillPlan> unit, Budget? budget = null);

    public abstract RefillPlan Finish();

    /// <summary>A unit on a whole plan ends with the best refills for its order of customers.</summary>
    public RefillPlan Polish(RefillPlan found, long steps, Budget budget) =>
        found.IsPart ? found : BestRefills.Improve(network, found, budget);

    /// <summary>The committed state, for the laws to read. It takes the place of the record.</summary>
    public abstract RefillPlan Current();

    internal sealed class Maker(RefillNetwork network) : IMetricUser<Func<SearchSettings?, RefillWorkspace>>
    {
        public Func<SearchSettings?, RefillWorkspace> Use<TMetric>(TMetric metric)
            where TMetric : struct, IMetric => settings => new RefillWorkspace<TMetric>(new(network, metric), settings);
    }
}

/// <inheritdoc/>
internal sealed class RefillWorkspace<TMetric> : RefillWorkspace
    where TMetric : struct, IMetric
{
    // The rest of the steps remove and insert strings.
    private const double JoinChance = 0.2;
    private const double TripChance = 0.1;
    private const double FacilityChance = 0.02;

    // In steps' costs: what a better choice of refills may still save once a move is made. An operator gives up only
    // so far above the threshold.
    private const double RefillAllowance = 0.5;

    // A unit has room for twice its tours and so many more, if the vehicles are there.
    private const int SpareTours = 16;

    // A rotation has room to grow by this factor, and by so many more stops.
    private const int MostGrowth = 4;
    private const int SpareStops = 64;

    // A batch of steps takes a plan below this size much further than a large one, so its penalties move faster.
    private const int FewCustomers = 64;

    private readonly WorkingRotations<TMetric> plan;
    private readonly RefillNetwork network;
    private readonly RefillChoice<TMetric> refills;
    private readonly SectionEditor<TMetric> sections;
    private readonly RebuildTrips<TMetric> rebuild;
    private readonly IRefillOperator[] operators;
    private readonly double facilityChance;
    private readonly double refillAllowance;
    private RefillPlan? start;
    private int[] members = [];

    // The best state so far: the stops of all slots one after another, and where each slot's stops end.
    private int[] bestStops = [];
    private int[] bestEnds = [];

    public RefillWorkspace(WorkingRotations<TMetric> plan, SearchSettings? settings)
        : base(settings, plan.Network)
    {
        this.plan = plan;
        network = plan.Network;
        refills = new(plan);
        sections = new(plan);
        rebuild = new(plan);
        operators =
        [
            rebuild,
            new JoinCustomers<TMetric>(plan, sections),
            new MoveTrips<TMetric>(plan, sections),
            new ChangeFacilities<TMetric>(plan, refills),
        ];
        facilityChance = network.HasOpeningCosts ? FacilityChance : 0;
        refillAllowance = network.FacilityCount > 1 ? RefillAllowance * network.Scales.Step : 0;
        if (settings is { Operators.Count: > 0 })
            Added = new AddedSteps<TripRoutes<TMetric>>(this, new(plan, rebuild, refillAllowance), settings.Operators);
    }

    public override double Cost => plan.Cost;

    public override bool IsFeasible => plan.IsFeasible;

    public override double Change => plan.Change;

    public override bool IsMember(int customer) => plan.SlotOf[customer] >= 0;

    [MethodImpl(Compile.Hot)]
    public override int DrawCustomer(ref Rng random) => members[random.Below(members.Length)];

    [MethodImpl(Compile.Hot)]
    protected override int DrawOwnOperator(ref Rng random)
    {
        double draw = random.NextDouble();
        if (draw < JoinChance)
            return Joins;
        draw -= JoinChance;
        if (draw < TripChance)
            return Trips;
        draw -= TripChance;
        return draw < facilityChance ? Facilities : Strings;
    }

    public override void Load(PlanUnit<RefillPlan> unit, Budget? budget = null)
    {
        start = unit.Start;
        var rotations = start.Rotations;
        members = [.. rotations.SelectMany(rotation => network.CustomersAmong(rotation.Stops))];
        int stops = rotations.Sum(rotation => rotation.Stops.Length);
        int trips = stops - members.Length + rotations.Length;
        int slots = rotations.Length + Math.Min(start.SpareVehicles, rotations.Length + SpareTours);
        plan.Load(start, slots, MostStops(rotations, stops), unit.PenaltyFactor);
        rebuild.Reset((double)members.Length / Math.Max(1, trips));
        sections.Reset();
        Added?.Reset();
        if (bestStops.Length < plan.Blocks.ArenaSize || bestEnds.Length < slots)
        {
            bestStops = new int[plan.Blocks.ArenaSize];
            bestEnds = new int[slots];
        }

        Begin(unit, network.Scales.Step, isEmpty: members.Length == 0);
    }

    public override RefillPlan Finish()
    {
        End();
        return Recorded();
    }

    public override RefillPlan Current()
    {
        Record();
        return Recorded();
    }

    [MethodImpl(Compile.Hot)]
    protected override bool TryOwnMove(int activity, int customer, double threshold, ref Rng random)
    {
        bool isMade = operators[activity].Try(customer, threshold + refillAllowance, ref random);
        Timer?.Lap(activity, 1);
        return isMade && TryComplete(activity, customer, threshold, ref random);
    }

    [MethodImpl(Compile.Hot)]
    protected override bool TryComplete(int activity, int customer, double threshold, ref Rng random)
    {
        refills.ChooseAtChanges();
        Timer?.Lap(Refills, 1);

        // Trips that meet at one facility can follow each other in any order, and another order may open the way to a
        // gain. So a join or a move of trips is kept even if it changes no cost.
        bool isWorthKeeping = Math.Abs(plan.Change) > Negligible || activity is Joins or Trips;
        return plan.Change <= threshold && isWorthKeeping;
    }

    [MethodImpl(Compile.Hot)]
    protected override void CommitPlan() => plan.Commit();

    [MethodImpl(Compile.Hot)]
    protected override void UndoPlan() => plan.Undo();

    [MethodImpl(Compile.Hot)]
    protected override void Record()
    {
        int end = 0;
        for (int slot = 0; slot < plan.Blocks.Headers.Length; slot++)
        {
            var stops = plan.SitesOf(slot)[1..^1];
            stops.CopyTo(bestStops.AsSpan(end));
            end += stops.Length;
            bestEnds[slot] = end;
        }
    }

    protected override void AdaptPenalties()
    {
        int times = 1 + FewCustomers / members.Length;
        for (int i = 0; i < times; i++)
            plan.AdaptPenalties();
    }

    /// <summary>
    /// The room of one rotation. It is odd, so that blocks do not all start on the same lines of a cache.
    /// </summary>
    /// <param name="stops">Of all rotations together.</param>
    private int MostStops(Rotation[] rotations, int stops)
    {
        int longest = rotations.Select(rotation => rotation.Stops.Length).DefaultIfEmpty().Max();
        int withRefillForEach = stops + members.Length;
        return (Math.Min(MostGrowth * longest, withRefillForEach) + SpareStops) | 1;
    }

    private RefillPlan Recorded()
    {
        var loaded = start ?? throw new InvalidOperationException("No unit is loaded.");
        List<Rotation> rotations = [];
        int first = 0;
        for (int slot = 0; slot < plan.Blocks.Headers.Length; slot++)
        {
            var rotation = loaded.Rotations.ElementAtOrDefault(slot) ?? Rotation.Tour(network, []);
            int[] stops = bestStops[first..bestEnds[slot]];
            first = bestEnds[slot];

            // A part of a tour is driven from end to end even without stops.
            if (stops.Length > 0 || !rotation.IsTour)
                rotations.Add(rotation with { Stops = stops });
        }

        int spareVehicles = loaded.SpareVehicles + loaded.Rotations.Length - rotations.Count;
        var recorded = RefillPlan.Of(network, [.. rotations], loaded.Facilities, spareVehicles);
        return recorded with { IsPart = loaded.IsPart };
    }
}
