using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>What a stop at a site takes. Times count from the opening of the first base.</summary>
/// <param name="Closes">The hard limit on the start of service; infinite if there is none.</param>
/// <param name="Latest">That limit with its tolerance.</param>
/// <param name="SoftLatest">
/// The soft limit, past which <paramref name="LateCost"/> is paid; infinite if there is none.
/// </param>
internal readonly record struct SiteTerms(
    double StopTime,
    double LoadTime,
    double UnloadTime,
    double Earliest,
    double Closes,
    double Latest,
    double SoftLatest,
    double LateCost
)
{
    [MethodImpl(Compile.Inline)]
    public double LatenessAt(double start) => LateCost * double.MaxNative(start - SoftLatest, 0);
}

/// <param name="Weight">Of a unit, as is the volume.</param>
/// <param name="ShortageCost">Infinite for a demand that must be met.</param>
/// <param name="LocalStock">The stock of the same product at the same site, or -1.</param>
internal readonly record struct Demand(
    int Site,
    int Product,
    double Quantity,
    double Weight,
    double Volume,
    double ShortageCost,
    int LocalStock
)
{
    public bool IsHard => double.IsInfinity(ShortageCost);
}

/// <param name="LocalDemand">The demand for the same product at the same site, or -1.</param>
internal readonly record struct Stock(int Site, int Product, double Quantity, int LocalDemand);

/// <summary>A supply chain as the search sees it: numbers only, shared by all threads and never changed.</summary>
/// <param name="Demands">In the order of their sites, as are the stocks.</param>
internal sealed record SupplyNetwork(
    Point[] Points,
    NeighbourLists Neighbours,
    SiteTerms[] Sites,
    Demand[] Demands,
    Stock[] Stocks,
    VehicleKind[] Kinds
)
{
    /// <summary>Under half of what the checker allows, so that the search may add in any order.</summary>
    public const double Tolerance = 1 + 4e-10;

    private readonly int[] firstDemand = Firsts(Sites.Length, Array.ConvertAll(Demands, demand => demand.Site));
    private readonly int[] firstStock = Firsts(Sites.Length, Array.ConvertAll(Stocks, stock => stock.Site));
    private readonly int[] stockProducts = Array.ConvertAll(Stocks, stock => stock.Product);
    private readonly int[] productsAt = ProductBits(Sites.Length, Stocks);
    private readonly bool[] isSingleLot = SingleLots(Sites.Length, Demands, Stocks);

    private readonly int[][] kindsAt = KindsByBase(Sites.Length, Kinds);

    /// <summary>Each site's row in the user's table, which added operators see.</summary>
    public required int[] SiteRows { get; init; }

    /// <summary>For each site, the nearest bases; null where they are few enough to try them all.</summary>
    public required int[][]? NearBases { get; init; }

    /// <summary>
    /// Whether a stop that moves nothing may get a vehicle somewhere sooner, and the metric does not count on it.
    /// </summary>
    public required bool HasShortcuts { get; init; }

    /// <summary>For each demand, the nearest stocks that a vehicle could fetch it from after its start.</summary>
    public required int[][] NearSources { get; init; }

    /// <summary>For each product, all such stocks.</summary>
    public required int[][] Sources { get; init; }

    public required SupplyScales Scales { get; init; }

    /// <summary>Whether some legs have no road.</summary>
    public required bool MayBlock { get; init; }

    /// <summary>Whether the distance table gives some travel times.</summary>
    public required bool HasDurations { get; init; }

    /// <summary>Whether a vehicle may have to wait.</summary>
    public bool HasOpeningTimes { get; } = Array.Exists(Sites, site => site.Earliest > 0);

    /// <summary>Whether it matters at some site when a vehicle comes.</summary>
    public bool HasWindows { get; } =
        Array.Exists(Sites, site => site.Earliest > 0 || double.IsFinite(Math.Min(site.Latest, site.SoftLatest)));

    /// <summary>Whether a delay reaches the end of its route in full, and costs nothing on the way.</summary>
    public bool DelaysPassOn { get; } = !Array.Exists(Sites, site => site.Earliest > 0 || site.LateCost > 0);

    /// <summary>Whether lateness, a route's duration or overtime has a price.</summary>
    public bool TimeCosts { get; } =
        Array.Exists(Sites, site => site.LateCost > 0)
        || Array.Exists(Kinds, kind =>
            kind.PerTime > 0 || (double.IsFinite(kind.MaxDuration) && double.IsFinite(kind.OvertimeCost))
        );

    /// <summary>Whether time can break a limit or add a cost.</summary>
    public required bool IsTimed { get; init; }

    /// <summary>
    /// Whether a site holds a product that it also wants. No vehicle may both load and unload it there.
    /// </summary>
    public bool HasLocalStock { get; } = Array.Exists(Stocks, stock => stock.LocalDemand >= 0);

    /// <summary>Whether all vehicles are alike, and have the same single base.</summary>
    public bool HasUniformFleet { get; } = Kinds is [{ Bases.Length: 1 }];

    /// <summary>Whether all cargo comes from one base, at the start.</summary>
    public required bool IsDeliveryOnly { get; init; }

    [MethodImpl(Compile.Inline)]
    public (int First, int End) DemandsAt(int site) => (firstDemand[site], firstDemand[site + 1]);

    /// <summary>The kinds of vehicle that may be based at a site, in order.</summary>
    [MethodImpl(Compile.Inline)]
    public int[] KindsAt(int site) => kindsAt[site];

    [MethodImpl(Compile.Inline)]
    public bool HasStock(int site) => firstStock[site] < firstStock[site + 1];

    /// <summary>The <see cref="BitOf"/> each product that a site holds.</summary>
    [MethodImpl(Compile.Inline)]
    public int ProductsAt(int site) => productsAt[site];

    /// <summary>Products share bits where there are more than 32.</summary>
    [MethodImpl(Compile.Inline)]
    public static int BitOf(int product) => product & 31;

    /// <summary>Whether all that a site holds is for one demand.</summary>
    [MethodImpl(Compile.Inline)]
    public bool IsSingleLot(int site) => isSingleLot[site];

    /// <summary>-1 if the site has none of the product.</summary>
    [MethodImpl(Compile.Inline)]
    public int StockAt(int site, int product)
    {
        int end = firstStock[site + 1];
        for (int stock = firstStock[site]; stock < end; stock++)
        {
            if (stockProducts[stock] == product)
                return stock;
        }
        return -1;
    }

    private static int[] ProductBits(int sites, Stock[] stocks)
    {
        var bits = new int[sites];
        foreach (var stock in stocks)
            bits[stock.Site] |= 1 << BitOf(stock.Product);
        return bits;
    }

    private static bool[] SingleLots(int sites, Demand[] demands, Stock[] stocks)
    {
        var takers = demands.ToLookup(demand => demand.Product);
        var counts = new int[sites];
        foreach (var stock in stocks)
            counts[stock.Site] += takers[stock.Product].Take(2).Count();
        return Array.ConvertAll(counts, count => count <= 1);
    }

    private static int[][] KindsByBase(int sites, VehicleKind[] kinds)
    {
        var based = new List<int>?[sites];
        for (int kind = 0; kind < kinds.Length; kind++)
        {
            foreach (int home in kinds[kind].Bases)
            {
                based[home] ??= [];
                based[home]!.Add(kind);
            }
        }

        return Array.ConvertAll(based, list => list?.ToArray() ?? []);
    }

    /// <summary>For each site, the first of its rows, and then the number of rows.</summary>
    private static int[] Firsts(int sites, int[] siteOfRow)
    {
        var firsts = new int[sites + 1];
        foreach (int site in siteOfRow)
            firsts[site + 1]++;
        for (int site = 0; site < sites; site++)
            firsts[site + 1] += firsts[site];
        return firsts;
    }
}
