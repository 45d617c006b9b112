using System.Collections;
using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain.Search;

namespace LrpEngine.Models.SupplyChain;

/// <summary>A supply chain's tables in the search's numbers, with alike vehicles as one kind.</summary>
internal sealed class NumberedTables
{
    // Under half of the slack that the checker gives a point in time, so that the search may add in any order.
    private const double SlackShare = 0.4;

    private readonly SupplyChainInstance instance;
    private readonly int[] numberOf;

    // Kinds with the same allowed sites share one array, which tells the search that they may trade routes.
    private readonly Dictionary<string, BitArray> masks = [];

    /// <param name="rowOf">For each site's number, its row in the table.</param>
    public NumberedTables(SupplyChainInstance instance, int[] rowOf)
    {
        this.instance = instance;
        numberOf = new int[rowOf.Length];
        for (int site = 0; site < rowOf.Length; site++)
            numberOf[rowOf[site]] = site;

        var running = instance.Vehicles.Where(vehicle => vehicle.Bases.Length > 0);
        Fleets = [.. running.GroupBy(Likeness).Select(fleet => fleet.ToArray())];
        Kinds = Array.ConvertAll(Fleets, ToKind);
        Bases = [.. Kinds.SelectMany(kind => kind.Bases).Distinct()];

        DemandRows = InOrder(instance.Demands);
        var stockRows = InOrder(instance.Stocks);
        var demandAt = BySiteAndProduct(DemandRows);
        var stockAt = BySiteAndProduct(stockRows);
        Demands = Array.ConvertAll(DemandRows, row => ToDemand(row, stockAt));
        Stocks = Array.ConvertAll(stockRows, row => ToStock(row, demandAt));

        // The search's clock starts when the first base opens, as the floats of a scan cannot hold a calendar date.
        double origin = Bases.Select(home => instance.Sites[rowOf[home]].Earliest).DefaultIfEmpty().Min();
        Sites = Array.ConvertAll(rowOf, row => Terms(instance.Sites[row], origin));
    }

    /// <summary>The vehicles of each kind.</summary>
    public Truck[][] Fleets { get; }

    public VehicleKind[] Kinds { get; }

    /// <summary>The sites at which some vehicle may be based.</summary>
    public int[] Bases { get; }

    /// <summary>What each of the <see cref="Demands"/> was made from.</summary>
    public Holding[] DemandRows { get; }

    public Demand[] Demands { get; }

    public Stock[] Stocks { get; }

    public SiteTerms[] Sites { get; }

    public int ProductCount => instance.Products.Length;

    private static string Likeness(Truck vehicle) =>
        string.Join(
            ' ',
            vehicle.WeightCapacity,
            vehicle.VolumeCapacity,
            vehicle.FixedCost,
            vehicle.CostPerDistance,
            vehicle.CostPerTime,
            vehicle.Speed,
            vehicle.MaxDuration,
            vehicle.OvertimeCost,
            string.Join(',', vehicle.Bases),
            string.Join(',', vehicle.AllowedSites ?? [])
        );

    private static Dictionary<(int Site, int Product), int> BySiteAndProduct(Holding[] holdings) =>
        holdings.Index().ToDictionary(each => (each.Item.Site, each.Item.Product), each => each.Index);

    private static SiteTerms Terms(SupplyNode site, double origin)
    {
        double closes = site.LateCost is null ? site.Latest - origin : double.PositiveInfinity;
        double softLatest = site.LateCost is null ? double.PositiveInfinity : site.Latest - origin;
        return new(
            site.StopTime,
            site.LoadTime,
            site.UnloadTime,
            Math.Max(0, site.Earliest - origin),
            closes,
            closes + SlackShare * PointInTime.Slack(site.Latest),
            softLatest,
            site.LateCost ?? 0
        );
    }

    private Holding[] InOrder(Holding[] holdings) =>
        [.. holdings.Where(each => each.Quantity > 0).OrderBy(each => numberOf[each.Site])];

    private Demand ToDemand(Holding row, Dictionary<(int Site, int Product), int> stockAt) =>
        new(
            numberOf[row.Site],
            row.Product,
            row.Quantity,
            instance.Products[row.Product].Weight,
            instance.Products[row.Product].Volume,
            row.ShortageCost ?? double.PositiveInfinity,
            stockAt.GetValueOrDefault((row.Site, row.Product), -1)
        );

    private Stock ToStock(Holding row, Dictionary<(int Site, int Product), int> demandAt) =>
        new(numberOf[row.Site], row.Product, row.Quantity, demandAt.GetValueOrDefault((row.Site, row.Product), -1));

    private VehicleKind ToKind(Truck[] fleet)
    {
        var truck = fleet[0];
        return new(
            truck.WeightCapacity,
            truck.VolumeCapacity,
            truck.FixedCost,
            truck.CostPerDistance,
            truck.CostPerTime,
            Pace: 1 / truck.Speed,
            truck.MaxDuration,
            truck.OvertimeCost ?? double.PositiveInfinity,
            Array.ConvertAll(truck.Bases, row => numberOf[row]),
            truck.AllowedSites is { } allowed ? MaskOf(allowed) : null,
            fleet.Length
        );
    }

    private BitArray MaskOf(int[] rows)
    {
        string key = string.Join(',', rows);
        if (masks.TryGetValue(key, out var mask))
            return mask;
        mask = new BitArray(numberOf.Length);
        foreach (int row in rows)
            mask[numberOf[row]] = true;
        masks.Add(key, mask);
        return mask;
    }
}
