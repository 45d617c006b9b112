using System.Collections;
using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain;

/// <summary>A supply chain numbered for the search, and the way back to the user's ids.</summary>
internal sealed class SupplySearchProblem
{
    private const int NearSources = 12;

    // With more sites than this, and more bases, a new route is sought from the nearest bases first.
    private const int ManySites = 1500;
    private const int NearBases = 16;

    // Under half of the slack that the checker gives a point in time, so that the search may add in any order.
    private const double SlackShare = 0.4;

    private readonly SupplyChainInstance problem;
    private readonly int[] rowOf;
    private readonly int[] numberOf;
    private Dictionary<string, int>? products;
    private readonly Shortcuts? shortcuts;

    /// <param name="mustStop">Cuts short the lists of near stocks and bases, when no time is left to use them.</param>
    public SupplySearchProblem(SupplyChainInstance problem, WorkerPool workers, Func<bool>? mustStop = null)
    {
        this.problem = problem;

        // Vehicles differ in speed, so a leg's time is left unknown unless the table gives it.
        var geography = new Geography(problem.Sites, [], problem.Distances, double.NaN, workers);
        rowOf = geography.CustomerRows;
        numberOf = new int[problem.Sites.Length];
        for (int site = 0; site < rowOf.Length; site++)
            numberOf[rowOf[site]] = site;
        Fleets =
        [
            .. problem
                .Vehicles.Where(vehicle => vehicle.Bases.Length > 0)
                .GroupBy(Likeness)
                .Select(fleet => fleet.ToArray()),
        ];
        Demands = InOrder(problem.Demands);
        var holdings = InOrder(problem.Stocks);
        Dictionary<(int, int), int> demandAt = RowsOf(Demands);
        Dictionary<(int, int), int> stockAt = RowsOf(holdings);
        Stock[] stocks = Array.ConvertAll(holdings, each => new Stock(
            numberOf[each.Site],
            each.Product,
            each.Quantity,
            demandAt.GetValueOrDefault((each.Site, each.Product), -1)
        ));
        Demand[] demands = Array.ConvertAll(Demands, each => new Demand(
            numberOf[each.Site],
            each.Product,
            each.Quantity,
            problem.Products[each.Product].Weight,
            problem.Products[each.Product].Volume,
            each.ShortageCost ?? double.PositiveInfinity,
            stockAt.GetValueOrDefault((each.Site, each.Product), -1)
        ));
        var kinds = Kinds();
        var points = geography.Points;
        int[] homes = [.. kinds.SelectMany(kind => kind.Bases).Distinct()];

        // The search's clock starts when the first base opens, as the floats of a scan cannot hold a calendar date.
        double origin = homes.Select(home => problem.Sites[rowOf[home]].Earliest).DefaultIfEmpty().Min();
        var sites = Array.ConvertAll(rowOf, row => Terms(problem.Sites[row], origin));

        // A base that closes as it opens, and that every vehicle starts from, can only be loaded at then.
        int closed = homes is [var only] && sites[only].Closes <= sites[only].Earliest ? only : -1;
        var byProduct = Enumerable
            .Range(0, stocks.Length)
            .Where(stock => stocks[stock].Site != closed)
            .ToLookup(stock => stocks[stock].Product);
        int[][] sources =
        [
            .. Enumerable.Range(0, problem.Products.Length).Select(product => byProduct[product].ToArray()),
        ];
        bool hasDurations = problem.Distances.Table?.Roads.HasDurations ?? false;
        bool returnsToClosed =
            byProduct.Count > 0 || geography.MayBlock || demands.Any(demand => demand.Site == closed);
        bool isTimed =
            Array.Exists(kinds, kind => kind.PerTime > 0 || double.IsFinite(kind.MaxDuration))
            || sites
                .Where((_, site) => site != closed || returnsToClosed)
                .Any(site => double.IsFinite(Math.Min(site.Latest, site.Wanted)));

        // Where a stop takes nothing and is open to all, the search can count on the shortest way through other sites.
        if (!isTimed && sites.Length <= Shortcuts.MostSites && !problem.Distances.IsMetric)
            shortcuts = Shortcuts.Find(sites.Length, geography.Ruler(), site =>
                site != closed && Array.TrueForAll(kinds, kind => kind.MayStop(site, -1))
            );

        // Rounding saves at most a unit of length, which is of use only where a stop takes less time than that.
        double slowest = kinds.Select(kind => kind.Pace).DefaultIfEmpty().Max();
        bool hasQuickStop = sites.Where((_, site) => site != closed).Any(site => site.StopTime < slowest);
        bool hasShortcuts =
            isTimed && !problem.Distances.IsMetric && (problem.Distances.Table is not null || hasQuickStop);
        var holders = Array.ConvertAll(sources, some => new NearestHolders(points, some, stock => stocks[stock].Site));
        var bases = new NearestHolders(points, homes, home => home);
        int[][]? nearBases =
            sites.Length <= ManySites || homes.Length <= NearBases
                ? null
                : [.. Enumerable.Range(0, sites.Length).Select(site => IsCut() ? [] : bases.To(site, NearBases))];
        Network = new(points, geography.Neighbours, sites, demands, stocks, kinds)
        {
            Sources = sources,
            NearSources = Array.ConvertAll(demands, Nearest),
            NearBases = nearBases,
            Scales = SupplyScales.Measure(
                geography.Neighbours,
                sites,
                demands,
                kinds,
                nearBases,
                geography.Ruler(),
                geography.ProhibitiveLeg
            ),
            HasShortcuts = hasShortcuts,
            MayBlock = geography.MayBlock && shortcuts is null,
            HasDurations = hasDurations && isTimed,
            IsDeliveryOnly = closed >= 0 && byProduct.Count == 0,
            IsTimed = isTimed,
        };
        var maker = new SupplyWorkspace.Maker(Network);
        NewWorkspace = shortcuts is null
            ? geography.WithMetric(maker, Network.HasDurations)
            : maker.Use(shortcuts.ToMetric());

        bool IsCut() => sites.Length > ManySites && mustStop is not null && mustStop();

        int[] Nearest(Demand demand) =>
            sources[demand.Product] is { Length: <= 1 } few ? few
            : IsCut() ? []
            : holders[demand.Product].To(demand.Site, NearSources, demand.Twin);
    }

    public SupplyNetwork Network { get; }

    /// <summary>The vehicles of each kind.</summary>
    public Truck[][] Fleets { get; }

    /// <summary>By the search's numbers.</summary>
    public Holding[] Demands { get; }

    public Func<Profile?, SupplyWorkspace> NewWorkspace { get; }

    /// <summary>The routes come in the order of their vehicles.</summary>
    public StatedPlan ToPlan(SupplyPlan plan)
    {
        var taken = new int[Fleets.Length];
        var routes = plan.Routes.ToDictionary(route => Fleets[route.Kind][taken[route.Kind]++].Id);
        return new([
            .. problem
                .Vehicles.Where(vehicle => routes.ContainsKey(vehicle.Id))
                .Select(vehicle => ToRoute(routes[vehicle.Id], vehicle.Id)),
        ]);
    }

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

    private static Dictionary<(int, int), int> RowsOf(Holding[] holdings) =>
        holdings.Index().ToDictionary(each => (each.Item.Site, each.Item.Product), each => each.Index);

    private static SiteTerms Terms(SupplyNode site, double origin)
    {
        double closes = site.LateCost is null ? site.Latest - origin : double.PositiveInfinity;
        double wanted = site.LateCost is null ? double.PositiveInfinity : site.Latest - origin;
        return new(
            site.StopTime,
            site.LoadTime,
            site.UnloadTime,
            Math.Max(0, site.Earliest - origin),
            closes,
            closes + SlackShare * PointInTime.Slack(site.Latest),
            wanted,
            site.LateCost ?? 0
        );
    }

    private Holding[] InOrder(Holding[] holdings) =>
        [.. holdings.Where(each => each.Quantity > 0).OrderBy(each => numberOf[each.Site])];

    private VehicleKind[] Kinds()
    {
        // Kinds with the same allowed sites share one array, which tells the search that they may trade routes.
        Dictionary<string, BitArray> masks = [];
        return Array.ConvertAll(Fleets, fleet =>
        {
            var truck = fleet[0];
            var mask = (BitArray?)null;
            if (
                truck.AllowedSites is { } allowed
                && string.Join(',', allowed) is var key
                && !masks.TryGetValue(key, out mask)
            )
            {
                mask = masks[key] = new BitArray(rowOf.Length);
                foreach (int row in allowed)
                    mask[numberOf[row]] = true;
            }
            return new VehicleKind(
                truck.WeightCapacity,
                truck.VolumeCapacity,
                truck.FixedCost,
                truck.CostPerDistance,
                truck.CostPerTime,
                1 / truck.Speed,
                truck.MaxDuration,
                truck.OvertimeCost ?? double.PositiveInfinity,
                Array.ConvertAll(truck.Bases, row => numberOf[row]),
                mask,
                fleet.Length
            );
        });
    }

    private StatedRoute ToRoute(Itinerary route, string vehicle)
    {
        int[] sites = [route.Home, .. route.Stops];
        var cargo = Array.ConvertAll(sites, _ => new Dictionary<string, double>());
        foreach (
            var (stop, demand, stock, quantity) in route.Deliveries.OrderBy(delivery =>
                Network.Demands[delivery.Demand].Product
            )
        )
        {
            string product = problem.Products[Network.Demands[demand].Product].Id;
            var source = cargo[Array.LastIndexOf(sites, Network.Stocks[stock].Site, stop)];
            var drop = cargo[stop + 1];
            source[product] = source.GetValueOrDefault(product) + quantity;
            drop[product] = drop.GetValueOrDefault(product) - quantity;
        }
        var stops = sites
            .SelectMany(
                (site, i) =>
                    (shortcuts?.Between(site, sites[(i + 1) % sites.Length]) ?? [])
                        .Select(passed => (Site: passed, Cargo: new Dictionary<string, double>()))
                        .Prepend((Site: site, Cargo: cargo[i]))
            )
            .Skip(1)
            .ToList();
        return new(IdOf(route.Home), stops.ConvertAll(stop => IdOf(stop.Site)))
        {
            Vehicle = vehicle,
            StartCargo = cargo[0],
            Cargo = stops.ConvertAll(stop => stop.Cargo),
        };
    }

    /// <summary>-1 for an id that is no product's.</summary>
    public int NumberOf(string product) => (products ??= problem.Products.IndexById()).GetValueOrDefault(product, -1);

    public string IdOf(int site) => problem.Sites[rowOf[site]].Id;
}
