using System.Linq.Expressions;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using LrpEngine.Depots;
using LrpEngine.Library;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting.Search.Anywhere;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Models.Refill;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Operators;
using LrpEngine.Routing.Chains;
using LrpEngine.Search;
using LrpEngine.Tests.Models.Refill;
using LrpEngine.Tests.Models.SupplyChain;
using LrpEngine.Tests.Support;
using LrpEngine.Tests.Testing;
using Parts = LrpEngine.Testing.Drawing.NetworkParts;

namespace LrpEngine.Tests.Search;

/// <summary>These run alone: a collection that another thread starts can add to this thread's count of bytes.</summary>
[Collection(nameof(AllocationTests))]
[CollectionDefinition(nameof(AllocationTests), DisableParallelization = true)]
public sealed class AllocationTests
{
    public static IEnumerable<object[]> Chains() =>
        from model in Enum.GetValues<Model>()
        from ground in Enum.GetValues<Ground>()
        from kind in Enumerable.Range(0, 3)
        select (object[])[model, ground, kind == 1, kind == 2];

    [Theory]
    [MemberData(nameof(Chains))]
    public void A_running_chain_allocates_no_managed_memory(Model model, Ground ground, bool isTabu, bool isProfiled) =>
        AssertNoAllocation(Drawn.WithDepots(5, model, 120, 4, ground, isRoomy: true), isTabu, isProfiled);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_chain_on_a_fleet_with_all_rules_allocates_no_managed_memory(bool isTabu) =>
        AssertNoAllocation(Drawn.WithAllRules(3, 120, 4), isTabu, isProfiled: isTabu);

    [SeededProperty(MaxTest = 12)]
    public void A_chain_on_any_fleet_allocates_no_managed_memory(int seed, Ground ground, bool isTabu) =>
        AssertNoAllocation(Drawn.Fleet(seed, 40, 3, ground, isRoomy: true), isTabu, isProfiled: false);

    [Theory]
    [InlineData(1, Ground.Plane, false)]
    [InlineData(2, Ground.Table, false)]
    [InlineData(25, Ground.Sphere, false)]
    public void A_chain_that_pays_for_trunk_routes_allocates_no_managed_memory(int seed, Ground ground, bool isTabu) =>
        AssertNoAllocation(Drawn.Network(seed, 40, 4, ground, isRoomy: true, Parts.Plants), isTabu, isProfiled: false);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_chain_on_a_sparse_table_allocates_no_managed_memory(bool isTabu) =>
        AssertNoAllocation(Problems.Parse(RoadGrid.Json(46)), isTabu, isProfiled: false);

    [Theory]
    [InlineData(Ground.Plane, false, false)]
    [InlineData(Ground.Plane, true, false)]
    [InlineData(Ground.Sphere, false, true)]
    [InlineData(Ground.Table, false, false)]
    public void A_chain_over_several_periods_allocates_no_managed_memory(Ground ground, bool isTabu, bool isProfiled)
    {
        using var workers = new WorkerPool(1);
        var search = new PeriodSearchProblem(Drawn.Periods(7, 60, 4, 9, ground, isRoomy: true), workers);
        int[] customers = [.. Enumerable.Range(0, 60)];
        var unit = new PeriodUnit([], customers, [0, 1, 2, 3], new(0.1, 0.01), Effort.OfSteps(4000), 1)
        {
            Unplanned = customers,
            IsTabu = isTabu,
        };
        var budget = new Budget(1000);

        // The first run lets the runtime load what it needs.
        Measure(unit);
        var (allocated, cost) = Measure(unit);
        Assert.Equal(0, allocated);
        Assert.NotEqual(Measure(unit with { Effort = Effort.OfSteps(0) }).Cost, cost);

        (long Allocated, double Cost) Measure(PeriodUnit measured)
        {
            var workspace = PeriodWorkspace.New(
                search.Engine,
                search.Horizon,
                new() { Profile = isProfiled ? new() : null }
            );
            workspace.Load(measured);
            long before = GC.GetAllocatedBytesForCurrentThread();
            workspace.Run(budget);
            return (
                GC.GetAllocatedBytesForCurrentThread() - before,
                Timetable.Of(search.Horizon, workspace.Finish()).Cost
            );
        }
    }

    [Theory]
    [InlineData(Ground.Plane, false)]
    [InlineData(Ground.Sphere, true)]
    [InlineData(Ground.Table, false)]
    public void A_refill_chain_and_a_supply_chain_allocate_no_managed_memory(Ground ground, bool isTabu)
    {
        using var workers = new WorkerPool(1);
        var refill = new RefillSearchProblem(RefillSearchTests.Draw(3, 60, 5, ground, isCoupled: true), workers);
        var supply = new SupplySearchProblem(SupplySearchTests.Draw(224, 25, ground), workers);
        var cooling = new Cooling(1, 0.1);
        var effort = Effort.OfSteps(3000);
        var budget = new Budget(1000);

        // The first round lets the runtime load what it needs.
        for (int round = 0; round < 2; round++)
        {
            var tours = refill.NewWorkspace(null);
            var routes = supply.NewWorkspace(null);
            tours.Load(
                new(FirstTours.Of(refill.Network, [.. Enumerable.Range(0, 60)]), cooling, effort, 1) { IsTabu = isTabu }
            );
            routes.Load(
                new(RouteExchange.Draft(supply.Network, []) with { IsDraft = true }, cooling, effort, 1)
                {
                    IsTabu = isTabu,
                }
            );
            double tourCost = tours.Cost;
            double routeCost = routes.Cost;
            long before = GC.GetAllocatedBytesForCurrentThread();
            long steps = tours.Run(budget) + routes.Run(budget);
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.Equal((6000, 0), (steps, round * allocated));
            Assert.True(tours.Cost != tourCost && routes.Cost != routeCost, "the measured chains did real work");
        }
    }

    [Fact]
    public void A_chain_over_the_layouts_of_new_depots_allocates_no_managed_memory()
    {
        var drawn = Enumerable
            .Range(0, 60)
            .Select(seed => Drawn.Network(seed, 30, 3, (Ground)(seed % 2), isRoomy: true));
        var problems = drawn.Where(problem => problem.NewDepots is not null).ToList();
        var sitings = problems.ConvertAll(problem =>
        {
            var atlas = new Atlas(problem);
            var clients = new Clients(problem, atlas, new(problem));
            return new Siting(problem, atlas, clients.ToArray(), new(problem, atlas, clients.Peaking));
        });
        Assert.Contains(problems, problem => problem.Plants.Count > 1);
        Assert.Contains(sitings, siting => siting.HasCapacities);
        var budget = new Budget(1000);

        // The first round lets the runtime load what it needs.
        sitings.ForEach(siting => Measure(siting));
        var measured = sitings.ConvertAll(Measure);
        Assert.All(measured, chain => Assert.Equal(0, chain.Allocated));
        Assert.Contains(measured, chain => chain.Gain > 0);

        (long Allocated, double Gain) Measure(Siting siting)
        {
            var chain = new LayoutChain(siting, fixedWeight: 1);
            var random = new Rng(1);
            chain.Seed(ref random);
            double cost = chain.Best.Cost;
            long before = GC.GetAllocatedBytesForCurrentThread();
            chain.Run(new(0.03, 0.002), Effort.OfSteps(1000), budget, random);
            return (GC.GetAllocatedBytesForCurrentThread() - before, cost - chain.Best.Cost);
        }
    }

    [Fact]
    public void A_profile_counts_what_a_batch_allocates_but_not_what_compiling_or_a_collection_may_have()
    {
        const int size = 1000;
        static long Counted(Action batch)
        {
            AllocationWatch watch = default;
            watch.BeginBatch();
            GC.KeepAlive(new byte[size]);
            batch();
            watch.EndBatch();
            return watch.Bytes;
        }

        // Its first call compiles it, and a background collection may still be running.
        Action idle = () => { };
        Counted(idle);
        Assert.Equal(0, Counted(GC.Collect));
        Assert.InRange(Counted(idle), size, size + 32);
        Assert.Equal(0, Counted(() => Expression.Lambda<Action>(Expression.Empty()).Compile()()));
    }

    [Theory]
    [InlineData(Fault.None)]
    [InlineData(Fault.Allocation)]
    public void The_profile_of_a_refill_solve_shows_bytes_only_if_an_added_rule_allocates(Fault fault)
    {
        var problem = ProblemMapping.FromTables(new RefillGenerator(30, 1).Draw());
        AddedOperator[] added = [AddedOperator.Ruin(new PlantedFaultTests.Nearest(fault))];
        var result = problem.Solve(
            new()
            {
                IterationLimit = 3000,
                Operators = added,
                RecordProfile = true,
            }
        );
        Assert.Equal(fault == Fault.Allocation, result.Profile!.BytesAllocatedInChains > 0);
    }

    /// <summary>
    /// No counter sees native memory, so the proof is that the engine has no means of asking for any.
    /// </summary>
    [Fact]
    public void The_engine_has_no_way_to_allocate_native_memory()
    {
        using var image = new PEReader(File.OpenRead(typeof(Workspace).Assembly.Location));
        var metadata = image.GetMetadataReader();
        var types = metadata
            .TypeReferences.Select(type => metadata.GetString(metadata.GetTypeReference(type).Name))
            .ToList();
        Assert.Contains("Vector512", types);
        Assert.Empty(
            types.Intersect([
                "NativeMemory",
                "Marshal",
                "NativeLibrary",
                "SafeBuffer",
                "MemoryMappedFile",
                "GCHandle",
                "ArrayPool`1",
                "MemoryPool`1",
                "SpanOwner`1",
                "MemoryOwner`1",
            ])
        );
        Assert.DoesNotContain(metadata.MethodDefinitions, method =>
            metadata.GetMethodDefinition(method).Attributes.HasFlag(MethodAttributes.PinvokeImpl)
        );
    }

    private static void AssertNoAllocation(DepotInstance problem, bool isTabu, bool isProfiled)
    {
        using var workers = new WorkerPool(1);
        var engine = new DepotSearchProblem(problem, workers).Engine;
        var workspace = engine.NewWorkspace(isProfiled ? new() : null);
        var budget = new Budget(1000);
        var unit = new RouteUnit([], engine.Network.Depots, new(0.1, 0.01), Effort.OfSteps(6000), 1)
        {
            Unrouted = [.. Enumerable.Range(0, engine.Network.Customers)],
            IsTabu = isTabu,
        };
        var choice = DepotChoice.Whole(engine);

        // Another workspace runs first, so that the runtime has loaded what it needs and the measured one is still new.
        var rehearsal = engine.NewWorkspace(isProfiled ? new() : null);
        rehearsal.Load(unit);
        rehearsal.Run(budget);
        rehearsal.Load(unit);
        var before = choice.Price(rehearsal.Finish());
        workspace.Load(unit);
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        long steps = workspace.Run(budget);
        allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;

        Assert.Equal((6000, 0), (steps, allocated));
        Assert.True(choice.Price(workspace.Finish()).Cost != before.Cost, "the measured chain did real work");
    }
}
