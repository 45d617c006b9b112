using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Models.Refill.Search.Operators;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill.Search;

/// <summary>One thread's memory for running work units of a refill problem.</summary>
internal abstract class RefillWorkspace(OperatorTimer? timer, RefillNetwork network)
    : MoveWorkspace(timer, network.Scales.Step, network.Neighbours, network.Customers, Settling),
        IUnitWorkspace<PlanUnit<RefillPlan>, RefillPlan>
{
    public const int Strings = 0;
    public const int Joins = 1;
    public const int Trips = 2;
    public const int Facilities = 3;
    public const int Refills = 4;
    public const int Settling = 5;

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

    internal sealed class Maker(RefillNetwork network) : IMetricUser<Func<Profile?, RefillWorkspace>>
    {
        public Func<Profile?, RefillWorkspace> Use<TMetric>(TMetric metric)
            where TMetric : struct, IMetric =>
            profile => new RefillWorkspace<TMetric>(new(network, metric), profile?.NewTimer(ActivityNames));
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

    // In steps' costs: what a better choice of refills may still save once a move is made.
    private const double Hope = 0.5;

    private const int SpareTours = 16;
    private const int SpareStops = 64;
    private const int BatchCustomers = 64;

    public readonly WorkingRotations<TMetric> Plan;

    private readonly RefillNetwork network;
    private readonly Junctions<TMetric> junctions;
    private readonly Stretches<TMetric> stretches;
    private readonly RebuildTrips<TMetric> rebuild;
    private readonly IRefillOperator[] operators;
    private readonly double facilityChance;
    private readonly double hope;
    private RefillPlan? start;
    private int[] members = [];
    private int[] bestStops = [];
    private int[] bestEnds = [];

    public RefillWorkspace(WorkingRotations<TMetric> plan, OperatorTimer? timer)
        : base(timer, plan.Network)
    {
        Plan = plan;
        network = plan.Network;
        junctions = new(plan);
        stretches = new(plan);
        rebuild = new(plan);
        operators =
        [
            rebuild,
            new JoinCustomers<TMetric>(plan, stretches),
            new MoveTrips<TMetric>(plan, stretches),
            new ChangeFacilities<TMetric>(plan, junctions),
        ];
        facilityChance = Array.Exists(network.Facilities, facility => facility.OpeningCost > 0) ? FacilityChance : 0;
        hope = network.Facilities.Length > 2 ? Hope * network.Scales.Step : 0;
    }

    public override double Cost => Plan.Cost;

    public override bool IsFeasible => Plan.IsFeasible;

    public override double Change => Plan.Change;

    public override bool IsMember(int customer) => Plan.SlotOf[customer] >= 0;

    [MethodImpl(Compile.Hot)]
    public override int DrawCustomer(ref Rng random) => members[random.Below(members.Length)];

    [MethodImpl(Compile.Hot)]
    public override int DrawOperator(ref Rng random)
    {
        double draw = random.NextDouble();
        return (draw -= JoinChance) < 0 ? Joins
            : (draw -= TripChance) < 0 ? Trips
            : draw < facilityChance ? Facilities
            : Strings;
    }

    public override void Load(PlanUnit<RefillPlan> unit, Budget? budget = null)
    {
        var rotations = (start = unit.Start).Rotations;
        members = [.. rotations.SelectMany(rotation => rotation.Stops).Where(site => !network.IsLoading(site))];
        int stops = rotations.Sum(rotation => rotation.Stops.Length);
        int slots = rotations.Length + Math.Min(start.SpareVehicles, rotations.Length + SpareTours);
        int longest = 4 * rotations.Select(rotation => rotation.Stops.Length).DefaultIfEmpty().Max();
        Plan.Load(start, slots, (Math.Min(longest, stops + members.Length) + SpareStops) | 1, unit.PenaltyFactor);
        rebuild.Reset((double)members.Length / Math.Max(1, stops - members.Length + rotations.Length));
        stretches.Reset();
        if (bestStops.Length < Plan.Blocks.ArenaSize || bestEnds.Length < slots)
        {
            bestStops = new int[Plan.Blocks.ArenaSize];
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

    private RefillPlan Recorded()
    {
        var loaded = start ?? throw new InvalidOperationException("No unit is loaded.");
        Rotation[] rotations =
        [
            .. Enumerable
                .Range(0, Plan.Blocks.Headers.Length)
                .Select(slot =>
                    (loaded.Rotations.ElementAtOrDefault(slot) ?? Rotation.Tour(network, [])) with
                    {
                        Stops = bestStops[(slot == 0 ? 0 : bestEnds[slot - 1])..bestEnds[slot]],
                    }
                )
                .Where(rotation => rotation.Place is not null || rotation.Stops.Length > 0),
        ];
        return RefillPlan.Of(
            network,
            rotations,
            loaded.Facilities,
            loaded.SpareVehicles + loaded.Rotations.Length - rotations.Length
        ) with
        {
            IsPart = loaded.IsPart,
        };
    }

    [MethodImpl(Compile.Hot)]
    public override bool TryMove(int activity, int customer, double threshold, ref Rng random)
    {
        bool isMade = operators[activity].Try(customer, threshold + hope, ref random);
        Timer?.Lap(activity, 1);
        if (!isMade)
            return false;
        junctions.TidyAll();
        Timer?.Lap(Refills, 1);

        // Trips that meet at one facility can follow each other in any order, and another order may open the way to a
        // gain.
        return Plan.Change <= threshold && (Math.Abs(Plan.Change) > Negligible || activity is Joins or Trips);
    }

    [MethodImpl(Compile.Hot)]
    protected override void CommitPlan() => Plan.Commit();

    [MethodImpl(Compile.Hot)]
    protected override void UndoPlan() => Plan.Undo();

    [MethodImpl(Compile.Hot)]
    protected override void Record()
    {
        for (int slot = 0, end = 0; slot < Plan.Blocks.Headers.Length; slot++)
        {
            Plan.SitesOf(slot)[1..^1].CopyTo(bestStops.AsSpan(end));
            bestEnds[slot] = end += Plan.Blocks.Headers[slot].Count;
        }
    }

    /// <summary>
    /// A batch of steps takes a small plan much further than a large one, so its penalties move faster.
    /// </summary>
    protected override void AdaptPenalties()
    {
        for (int times = 1 + BatchCustomers / members.Length; times > 0; times--)
            Plan.AdaptPenalties();
    }
}
