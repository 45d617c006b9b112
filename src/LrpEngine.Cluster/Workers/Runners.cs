using LrpEngine.Cluster.Protocol;
using LrpEngine.Formats.Json;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Models.Refill;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Cluster.Workers;

/// <summary>A problem on a worker, numbered as its client numbers it.</summary>
internal sealed class Runners
{
    private readonly (UnitKind Kind, UnitCodec Codec)? own;

    // Multi-period and refill solves may first solve a location-routing problem that follows from theirs.
    private readonly Lazy<UnitCodec>? routes;

    /// <summary>The problem goes through the reader of JSON files, with all its limits.</summary>
    /// <exception cref="InvalidInputException">It is not a valid problem.</exception>
    public Runners(ReadOnlySpan<byte> json, int threads)
    {
        using var workers = new WorkerPool(threads);
        switch (ModelCatalog.Bind(JsonProblem.Read(json, new("problem"))))
        {
            case MultiPeriodInstance problem:
                var periods = MultiPeriodSolver.Numbered(problem, workers);
                own = (
                    UnitKind.Periods,
                    UnitCodec.For(new PeriodRunner(periods.Engine, periods.Horizon, threads, null))
                );
                routes = new(() => RoutesOf(AveragePeriod.Classic(periods), threads));
                break;
            case RefillInstance problem:
                var refills = new RefillSearchProblem(problem, workers);
                own = (
                    UnitKind.Refills,
                    UnitCodec.For(new RefillRunner(refills.Network, () => refills.NewWorkspace(null), threads))
                );
                routes = new(() => RoutesOf(RoundTrips.Classic(refills), threads));
                break;
            case SupplyChainInstance problem:
                var supply = new SupplySearchProblem(problem, workers);
                own = (
                    UnitKind.Supply,
                    UnitCodec.For(new SupplyRunner(supply.Network, () => supply.NewWorkspace(null), threads))
                );
                break;
            case DepotInstance problem:
                own = (UnitKind.Routes, RoutesOf(problem, threads));
                break;
        }
    }

    public byte[] Serve(int thread, byte[] unit, Budget budget)
    {
        var kind = UnitCodec.KindOf(unit);
        var codec =
            kind == own?.Kind ? own?.Codec
            : kind == UnitKind.Routes ? routes?.Value
            : null;
        return (codec ?? throw new InvalidDataException("the unit is of another model")).Serve(thread, unit, budget);
    }

    private static UnitCodec RoutesOf(DepotInstance problem, int threads)
    {
        using var workers = new WorkerPool(threads);
        return UnitCodec.For(new RouteRunner(new DepotSearchProblem(problem, workers).Engine, threads, new()));
    }
}
