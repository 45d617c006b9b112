using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain.Search;

namespace LrpEngine.Models.SupplyChain;

/// <summary>Works out what the search needs beyond the tables: what is near what, and which rules can matter.</summary>
internal sealed class SupplyNetworkBuilder
{
    // Each demand lists so many nearest stocks of its product.
    private const int NearSources = 12;

    // With more sites than this, and more bases, a new route is sought from the nearest bases first.
    private const int ManySites = 1500;
    private const int NearBases = 16;

    private readonly Distances distances;
    private readonly Geography geography;
    private readonly NumberedTables tables;
    private readonly SiteTerms[] sites;
    private readonly VehicleKind[] kinds;

    // A base that closes as it opens, and that every vehicle starts from, can only be loaded at then. -1 if there is
    // none.
    private readonly int closedBase;

    // For each product, the stocks that a vehicle could fetch it from after its start.
    private readonly int[][] sources;
    private readonly bool hasSources;
    private readonly bool isTimed;

    public SupplyNetworkBuilder(Distances distances, Geography geography, NumberedTables tables)
    {
        this.distances = distances;
        this.geography = geography;
        this.tables = tables;
        sites = tables.Sites;
        kinds = tables.Kinds;
        closedBase = tables.Bases is [var only] && sites[only].Closes <= sites[only].Earliest ? only : -1;
        sources = ListSources();
        hasSources = Array.Exists(sources, stocks => stocks.Length > 0);
        isTimed = TimeMatters();
    }

    /// <summary>
    /// Where a stop takes nothing and is open to all, the search can count on the shortest way through other sites.
    /// Null where it cannot, or no such way is shorter.
    /// </summary>
    public Shortcuts? FindShortcuts()
    {
        if (isTimed || sites.Length > Shortcuts.MostSites || distances.IsMetric)
            return null;
        return Shortcuts.Find(sites.Length, geography.Ruler(), IsOpenToAll);
    }

    /// <param name="countsOnShortcuts">Whether the metric is that of <see cref="FindShortcuts"/>.</param>
    /// <param name="mustStop">On a large problem, leaves the remaining lists of near stocks and bases empty.</param>
    public SupplyNetwork Build(bool countsOnShortcuts, Func<bool>? mustStop)
    {
        bool IsCutShort() => sites.Length > ManySites && mustStop is not null && mustStop();
        int[][]? nearBases = ListNearBases(IsCutShort);
        int[][] nearSources = ListNearSources(IsCutShort);
        var scales = SupplyScales.Measure(
            geography.Neighbours,
            sites,
            tables.Demands,
            kinds,
            nearBases,
            geography.Ruler(),
            geography.ProhibitiveLeg
        );
        return new(geography.Points, geography.Neighbours, sites, tables.Demands, tables.Stocks, kinds)
        {
            Sources = sources,
            NearSources = nearSources,
            SiteRows = geography.CustomerRows,
            NearBases = nearBases,
            Scales = scales,
            HasShortcuts = EmptyStopMaySaveTime(),
            MayBlock = geography.MayBlock && !countsOnShortcuts,
            HasDurations = isTimed && (distances.Table?.Roads.HasDurations ?? false),
            IsDeliveryOnly = closedBase >= 0 && !hasSources,
            IsTimed = isTimed,
        };
    }

    private int[][] ListSources()
    {
        var stocks = tables.Stocks;
        var open = Enumerable.Range(0, stocks.Length).Where(stock => stocks[stock].Site != closedBase);
        var byProduct = open.ToLookup(stock => stocks[stock].Product);
        return [.. Enumerable.Range(0, tables.ProductCount).Select(product => byProduct[product].ToArray())];
    }

    private bool TimeMatters()
    {
        if (Array.Exists(kinds, kind => kind.PerTime > 0 || double.IsFinite(kind.MaxDuration)))
            return true;

        // The closed base's window counts only if a route might have a reason to call there again.
        bool mayReturn = hasSources || geography.MayBlock || tables.Demands.Any(demand => demand.Site == closedBase);
        var visited = mayReturn ? sites : OpenSites();
        return visited.Any(site => double.IsFinite(Math.Min(site.Latest, site.SoftLatest)));
    }

    private bool EmptyStopMaySaveTime()
    {
        if (!isTimed || distances.IsMetric)
            return false;
        if (distances.Table is not null)
            return true;

        // Rounding saves at most a unit of length, which is of use only where a stop takes less time than that.
        double slowestPace = kinds.Select(kind => kind.Pace).DefaultIfEmpty().Max();
        return OpenSites().Any(site => site.StopTime < slowestPace);
    }

    private IEnumerable<SiteTerms> OpenSites() => sites.Where((_, site) => site != closedBase);

    private bool IsOpenToAll(int site) =>
        site != closedBase && Array.TrueForAll(kinds, kind => kind.MayStop(site, home: -1));

    private int[][]? ListNearBases(Func<bool> isCutShort)
    {
        if (sites.Length <= ManySites || tables.Bases.Length <= NearBases)
            return null;
        var bases = new NearestHolders(geography.Points, tables.Bases, home => home);
        return [.. Enumerable.Range(0, sites.Length).Select(site => isCutShort() ? [] : bases.To(site, NearBases))];
    }

    private int[][] ListNearSources(Func<bool> isCutShort)
    {
        int SiteOf(int stock) => tables.Stocks[stock].Site;
        var holders = Array.ConvertAll(sources, stocks => new NearestHolders(geography.Points, stocks, SiteOf));
        return Array.ConvertAll(tables.Demands, NearestTo);

        int[] NearestTo(Demand demand)
        {
            if (sources[demand.Product].Length <= 1)
                return sources[demand.Product];
            return isCutShort() ? [] : holders[demand.Product].To(demand.Site, NearSources, demand.LocalStock);
        }
    }
}
