using LrpEngine.Library;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.Refill;
using LrpEngine.Models.SupplyChain;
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
