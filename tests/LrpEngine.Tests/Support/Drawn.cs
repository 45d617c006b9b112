using LrpEngine.Library;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.Refill;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Search;
using LrpEngine.Testing.Drawing;

namespace LrpEngine.Tests.Support;

/// <summary>The kit's own is internal, and so cannot be a test's parameter.</summary>
public enum Ground
{
    Plane = LrpEngine.Testing.Drawing.Ground.Plane,
    Sphere = LrpEngine.Testing.Drawing.Ground.Sphere,
    Table = LrpEngine.Testing.Drawing.Ground.Table,
}

public enum Model
{
    LocationRouting,
    ReorderPoint,
    MultiProduct,
}

/// <summary>The test kit's random problems at a chosen size, as the engine sees them.</summary>
internal static class Drawn
{
    public static DepotProblem Public(
        int seed,
        Model model,
        int customers,
        int depots,
        Ground ground,
        bool isRoomy = false
    )
    {
        var dice = new DepotProblemSampler(seed, customers, depots, (LrpEngine.Testing.Drawing.Ground)ground, isRoomy);
        return model switch
        {
            Model.LocationRouting => dice.LocationRouting(),
            Model.ReorderPoint => dice.ReorderPoint(),
            _ => dice.MultiProduct(),
        };
    }

    public static DepotInstance WithDepots(
        int seed,
        Model model,
        int customers,
        int depots,
        Ground ground,
        bool isRoomy = false
    ) => (DepotInstance)ProblemMapping.Bind(Public(seed, model, customers, depots, ground, isRoomy));

    /// <summary>Location-routing with a random mix of the rules of a fleet.</summary>
    public static LocationRoutingInstance Fleet(
        int seed,
        int customers,
        int depots,
        Ground ground,
        bool isRoomy = false
    )
    {
        var plain = (LocationRoutingProblem)Public(seed, Model.LocationRouting, customers, depots, ground, isRoomy);
        return (LocationRoutingInstance)ProblemMapping.Bind(new FleetRuleSampler(seed, isRoomy).AddTo(plain));
    }

    /// <summary>
    /// Location-routing with some parts of a network, and for half of the seeds the rules of a fleet.
    /// </summary>
    /// <param name="allowed">It has at least one of these.</param>
    public static LocationRoutingProblem PublicNetwork(
        int seed,
        int customers,
        int depots,
        Ground ground,
        bool isRoomy,
        NetworkParts allowed = NetworkParts.All
    )
    {
        var plain = (LocationRoutingProblem)Public(seed, Model.LocationRouting, customers, depots, ground, isRoomy);
        var routed = seed / 24 % 2 == 1 ? new FleetRuleSampler(seed, isRoomy).AddTo(plain) : plain;
        return new NetworkRuleSampler(seed, (LrpEngine.Testing.Drawing.Ground)ground, isRoomy).AddSomeTo(
            routed,
            allowed
        );
    }

    /// <inheritdoc cref="PublicNetwork"/>
    public static LocationRoutingInstance Network(
        int seed,
        int customers,
        int depots,
        Ground ground,
        bool isRoomy,
        NetworkParts allowed = NetworkParts.All
    ) => (LocationRoutingInstance)ProblemMapping.Bind(PublicNetwork(seed, customers, depots, ground, isRoomy, allowed));

    /// <summary>Small enough for an exact method. Two thirds of them are sure to have a plan.</summary>
    public static LocationRoutingInstance TinyNetwork(int seed, Ground ground, NetworkParts allowed) =>
        Network(seed, 2 + seed % 3, 2 + seed / 4 % 2, ground, isRoomy: seed / 8 % 3 > 0, allowed).WithoutSplits();

    /// <summary>What <c>generate --rules all</c> makes, with windows and three kinds. It has a plan.</summary>
    public static LocationRoutingInstance WithAllRules(int seed, int customers, int depots)
    {
        var tables = new LocationRoutingGenerator(customers, depots, IsClustered: false, IsTight: false, seed).Draw();
        new FleetGenerator(FleetGenerator.WideWindow, Kinds: 3, HasAllRules: true, seed).AddTo(tables);
        return LocationRoutingTables.Bind(tables);
    }

    /// <summary>Small enough for <see cref="FleetOptimum"/>. A third of them are sure to have a plan.</summary>
    public static LocationRoutingInstance TinyFleet(int seed, Ground ground) =>
        Fleet(seed, 2 + seed % 4, 2 + seed / 4 % 2, ground, isRoomy: seed / 8 % 3 == 0);

    public static DepotSearchProblem ToSearch(this DepotInstance problem)
    {
        using var workers = new WorkerPool(1);
        return new(problem, workers);
    }

    public static LocationRoutingInstance WithoutSplits(this LocationRoutingInstance problem) =>
        problem.WithTerms(terms => terms with { Split = false });

    public static LocationRoutingInstance WithTerms(
        this LocationRoutingInstance problem,
        Func<ServiceTerms, ServiceTerms> change
    ) => problem with { Customers = [.. problem.Customers.Select(each => each with { Terms = change(each.Terms) })] };

    public static MultiPeriodInstance Periods(
        int seed,
        int customers,
        int depots,
        int periods,
        Ground ground,
        bool isRoomy = false
    ) =>
        (MultiPeriodInstance)
            ProblemMapping.Bind(
                new DepotProblemSampler(
                    seed,
                    customers,
                    depots,
                    (LrpEngine.Testing.Drawing.Ground)ground,
                    isRoomy
                ).MultiPeriod(periods)
            );

    public static RefillInstance Refill(
        int seed,
        int customers,
        int facilities,
        Ground ground,
        bool isCoupled = true
    ) =>
        (RefillInstance)
            ProblemMapping.Bind(
                new FleetProblemSampler(seed, (LrpEngine.Testing.Drawing.Ground)ground).Refill(
                    customers,
                    facilities,
                    isCoupled
                )
            );

    public static SupplyChainInstance Supply(int seed, int sites, int products, int vehicles, Ground ground) =>
        (SupplyChainInstance)
            ProblemMapping.Bind(
                new FleetProblemSampler(seed, (LrpEngine.Testing.Drawing.Ground)ground).SupplyChain(
                    sites,
                    products,
                    vehicles
                )
            );
}
