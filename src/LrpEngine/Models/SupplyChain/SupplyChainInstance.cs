using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Search;
using LrpEngine.Tables;

namespace LrpEngine.Models.SupplyChain;

/// <param name="Weight">Of a unit, as is the volume.</param>
internal sealed record Commodity(string Id, double Weight, double Volume) : INamed;

internal sealed record SupplyNode(string Id) : Node(Id)
{
    public double StopTime { get; init; }

    /// <summary>For each unit, as is the time to unload.</summary>
    public double LoadTime { get; init; }

    public double UnloadTime { get; init; }

    public double Earliest { get; init; }

    public double Latest { get; init; } = double.PositiveInfinity;

    /// <summary>Null if service may not start late.</summary>
    public double? LateCost { get; init; }
}

/// <summary>A stock or a demand. Sites and products are given by their rows.</summary>
/// <param name="ShortageCost">Null for a stock, and for a demand that must be met.</param>
internal sealed record Holding(int Site, int Product, double Quantity, double? ShortageCost = null);

internal sealed record Truck(string Id)
{
    public double WeightCapacity { get; init; } = double.PositiveInfinity;

    public double VolumeCapacity { get; init; } = double.PositiveInfinity;

    public double FixedCost { get; init; }

    public double CostPerDistance { get; init; } = 1;

    public double CostPerTime { get; init; }

    public double Speed { get; init; } = 1;

    public double MaxDuration { get; init; } = double.PositiveInfinity;

    /// <summary>Null if a route may not run over.</summary>
    public double? OvertimeCost { get; init; }

    public int[] Bases { get; init; } = [];

    /// <summary>In ascending order; null if it may stop anywhere.</summary>
    public int[]? AllowedSites { get; init; }

    public bool MayStop(int site, int home) =>
        AllowedSites is null || site == home || Array.BinarySearch(AllowedSites, site) >= 0;
}

/// <summary>
/// Vehicles carry products from the sites that hold them to those that want them (Dondo, Méndez and Cerdá 2009).
/// </summary>
internal sealed record SupplyChainInstance(
    Commodity[] Products,
    SupplyNode[] Sites,
    Holding[] Stocks,
    Holding[] Demands,
    Truck[] Vehicles
) : Instance
{
    public const string ModelName = "supply-chain";

    // A demand is loaded and unloaded, and each of those stops has its cargo and its times.
    private const int FiguresPerDemand = 8;

    // Its steps are slower than those of the other models.
    private const double LeastDefaultSeconds = 1;

    public override ModelDefinition Definition => new SupplyChainModel();

    public override int CustomerCount => Demands.DistinctBy(demand => demand.Site).Count();

    public override int DepotCount => Vehicles.SelectMany(vehicle => vehicle.Bases).Distinct().Count();

    public override int PlanSize => FiguresPerDemand * Demands.Length;

    public override double DefaultSeconds => Math.Max(LeastDefaultSeconds, SecondsFor(Demands.Length));

    public override IReadOnlyList<string> PlanFields => ["vehicle", "startCargo", "cargo"];

    public override IReadOnlyList<string> OwnActivities => SupplyWorkspace.ActivityNames;

    public override IEnumerable<MapSite> MapSites()
    {
        HashSet<int> bases = [.. Vehicles.SelectMany(vehicle => vehicle.Bases)];
        HashSet<int> sources = [.. Stocks.Select(stock => stock.Site)];
        return Sites.Select((site, row) => new MapSite(site, RoleOf(row), "sites"));

        SiteRole RoleOf(int site)
        {
            if (bases.Contains(site))
                return SiteRole.Depot;
            return sources.Contains(site) ? SiteRole.Source : SiteRole.Customer;
        }
    }

    public override IReadOnlyList<Lazy<IUnitServer>> UnitServers(int threads)
    {
        using var workers = new WorkerPool(threads);
        var search = new SupplySearchProblem(this, workers);
        return [new(SupplyWorkspace.NewRunner(search.Network, () => search.NewWorkspace(null), threads))];
    }

    protected override SearchResult Search(SolveSettings settings, CancellationToken cancellation) =>
        SupplyChainSolver.Solve(this, settings, cancellation);

    public override CheckedPlan Check(StatedPlan plan) => new SupplyChainChecker(this).Check(plan);

    /// <summary>As in: the demand for "P1" at "Girona", and then the fault.</summary>
    public Reason Blame(Holding demand, string fault)
    {
        string site = Sites[demand.Site].Id;
        string product = Products[demand.Product].Id;
        string message = $"the demand for {Quote.Text(product)} at {Quote.Text(site)} {fault}";
        return new(message, "demands", "quantity", site, product);
    }
}
