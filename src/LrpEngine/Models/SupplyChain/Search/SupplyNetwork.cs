using System.Collections;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>What a stop at a site takes. Times count from the opening of the first base.</summary>
/// <param name="Closes">The hard limit on the start of service; infinite if there is none.</param>
/// <param name="Latest">That limit with its tolerance.</param>
/// <param name="Wanted">
/// The soft limit, past which <paramref name="LateCost"/> is paid; infinite if there is none.
/// </param>
internal readonly record struct SiteTerms(
    double StopTime,
    double LoadTime,
    double UnloadTime,
    double Earliest,
    double Closes,
    double Latest,
    double Wanted,
    double LateCost
)
{
    [MethodImpl(Compile.Inline)]
    public double LatenessAt(double start) => LateCost * double.MaxNative(start - Wanted, 0);
}

/// <param name="Weight">Of a unit, as is the volume.</param>
/// <param name="ShortageCost">Infinite for a demand that must be met.</param>
/// <param name="Twin">The stock of the same product at the same site, or -1.</param>
internal readonly record struct Demand(
    int Site,
    int Product,
    double Quantity,
    double Weight,
    double Volume,
    double ShortageCost,
    int Twin
)
{
    public bool IsHard => double.IsInfinity(ShortageCost);
}

/// <param name="Twin">The demand for the same product at the same site, or -1.</param>
internal readonly record struct Stock(int Site, int Product, double Quantity, int Twin);

/// <summary>Vehicles that are alike in every way.</summary>
/// <param name="Pace">The time for a unit of length.</param>
/// <param name="OvertimeCost">Infinite if <paramref name="MaxDuration"/> is hard.</param>
/// <param name="Allowed">By site; null if it may stop anywhere.</param>
internal sealed record VehicleKind(
    double Weight,
    double Volume,
    double FixedCost,
    double PerLength,
    double PerTime,
    double Pace,
    double MaxDuration,
    double OvertimeCost,
    int[] Bases,
    BitArray? Allowed,
    int Count
)
{
    /// <summary>The most that a route may last, with its tolerance.</summary>
    public double LongestDay { get; } =
        double.IsInfinity(OvertimeCost) ? MaxDuration * SupplyNetwork.Leeway : double.PositiveInfinity;

    private readonly double overtimeRate = double.IsInfinity(OvertimeCost) ? 0 : OvertimeCost;

    [MethodImpl(Compile.Inline)]
    public bool MayStop(int site, int home) => Allowed is null || Allowed[site] || site == home;

    [MethodImpl(Compile.Inline)]
    public double CostOfTime(double duration) =>
        PerTime * duration + overtimeRate * double.MaxNative(duration - MaxDuration, 0);

    /// <summary>What a further unit of time costs a route of this duration.</summary>
    [MethodImpl(Compile.Inline)]
    public double RateAt(double duration) => duration < MaxDuration ? PerTime : PerTime + overtimeRate;

    /// <summary>Whether a route keeps its times and its stops when this kind takes it over from another.</summary>
    [MethodImpl(Compile.Inline)]
    public bool StandsInFor(VehicleKind other, int home) =>
        Pace == other.Pace
        && (Allowed is null || Allowed == other.Allowed)
        && (Bases[0] == home || Bases.AsSpan().Contains(home));
}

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
    public const double Leeway = 1 + 4e-10;

    private readonly int[] firstDemand = Firsts(Sites.Length, Array.ConvertAll(Demands, demand => demand.Site));
    private readonly int[] firstStock = Firsts(Sites.Length, Array.ConvertAll(Stocks, stock => stock.Site));
    private readonly int[] stockProducts = Array.ConvertAll(Stocks, stock => stock.Product);
    private readonly bool[] isSingleLot = SingleLots(Sites.Length, Demands, Stocks);

    private readonly int[][] kindsAt = KindsByBase(Sites.Length, Kinds);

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

    public required bool MayBlock { get; init; }

    /// <summary>Whether the distance table gives some travel times.</summary>
    public required bool HasDurations { get; init; }

    /// <summary>Whether a vehicle may have to wait.</summary>
    public bool HasOpeningTimes { get; } = Array.Exists(Sites, site => site.Earliest > 0);

    /// <summary>Whether it matters at some site when a vehicle comes.</summary>
    public bool HasWindows { get; } =
        Array.Exists(Sites, site => site.Earliest > 0 || double.IsFinite(Math.Min(site.Latest, site.Wanted)));

    /// <summary>Whether a delay reaches the end of its route in full, and costs nothing on the way.</summary>
    public bool DelaysPassOn { get; } = !Array.Exists(Sites, site => site.Earliest > 0 || site.LateCost > 0);

    public bool TimeCosts { get; } =
        Array.Exists(Sites, site => site.LateCost > 0)
        || Array.Exists(Kinds, kind =>
            kind.PerTime > 0 || (double.IsFinite(kind.MaxDuration) && double.IsFinite(kind.OvertimeCost))
        );

    /// <summary>Whether time can break a limit or add a cost.</summary>
    public required bool IsTimed { get; init; }

    public bool HasTwins { get; } = Array.Exists(Stocks, stock => stock.Twin >= 0);

    /// <summary>Whether all cargo comes from one base, at the start.</summary>
    public required bool IsDeliveryOnly { get; init; }

    [MethodImpl(Compile.Inline)]
    public (int First, int End) DemandsAt(int site) => (firstDemand[site], firstDemand[site + 1]);

    /// <summary>The kinds of vehicle that may be based at a site, in order.</summary>
    [MethodImpl(Compile.Inline)]
    public int[] KindsAt(int site) => kindsAt[site];

    [MethodImpl(Compile.Inline)]
    public bool HasStock(int site) => firstStock[site] < firstStock[site + 1];

    /// <summary>Whether all that a site holds is for one demand.</summary>
    [MethodImpl(Compile.Inline)]
    public bool IsSingleLot(int site) => isSingleLot[site];

    /// <summary>-1 if the site has none of the product.</summary>
    [MethodImpl(Compile.Inline)]
    public int StockAt(int site, int product)
    {
        for (int stock = firstStock[site], end = firstStock[site + 1]; stock < end; stock++)
        {
            if (stockProducts[stock] == product)
                return stock;
        }
        return -1;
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
        var based = kinds
            .SelectMany((kind, index) => kind.Bases.Select(home => (home, index)))
            .ToLookup(each => each.home, each => each.index);
        return [.. Enumerable.Range(0, sites).Select(site => based[site].ToArray())];
    }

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
