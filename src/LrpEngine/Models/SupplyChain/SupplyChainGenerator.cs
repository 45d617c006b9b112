using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.SupplyChain;

/// <summary>
/// Draws a problem that scales example V of Dondo, Méndez and Cerdá. A seed gives the same one every time.
/// </summary>
internal sealed record SupplyChainGenerator(int Sites, long Seed)
{
    private const double Side = 1000;
    private const int SitesPerFactory = 25;
    private const int SitesPerWarehouse = 10;
    private const int SitesPerVehicle = 7;

    // As in the example, one vehicle in so many is large.
    private const int VehiclesPerLargeTruck = 3;

    // Hours and km, as in the example.
    private const double StopTime = 1;
    private const double TimePerUnit = 0.004;
    private const double Speed = 70;
    private const double MaxDuration = 72;

    // A site wants about half of the products.
    private const double NoDemandChance = 0.5;
    private const int LeastDemand = 50;
    private const int MostDemand = 450;

    // A source holds this many times what the sites nearest to it want.
    private const double StockMargin = 1.3;

    // A small problem can lack the time or the stock for a plan. It is drawn again until a short search finds one.
    private const int MostSitesTried = 60;
    private const int MostDraws = 50;
    private const int TrialSteps = 3000;

    // Floats name so many near sources, and doubles choose among them.
    private const int Candidates = 8;

    private static readonly (double Weight, double Volume)[] Products = [(3, 0.005), (6, 0.015), (5, 0.01), (5, 0.005)];
    private static readonly TruckKind LargeTruck = new(Weight: 15_000, Volume: 25, FixedCost: 5000, CostPerKm: 3);
    private static readonly TruckKind SmallTruck = new(Weight: 10_000, Volume: 20, FixedCost: 4000, CostPerKm: 2.5);

    /// <summary>Null for a number that suits the sites.</summary>
    public int? Vehicles { get; init; }

    // The sites are numbered factories first, then warehouses, then customers. The first two are the sources.
    private int Factories => Math.Max(1, Sites / SitesPerFactory);

    private int Sources => Factories + Sites / SitesPerWarehouse;

    public SupplyChainInstance Generate() => SupplyChainTables.Bind(Draw());

    public ProblemTables Draw()
    {
        var random = Rng.FromSeed(Seed);
        var tables = Draw(ref random);
        if (Sites > MostSitesTried)
            return tables;
        for (int draws = 1; draws < MostDraws && !HasPlan(tables); draws++)
            tables = Draw(ref random);
        return tables;
    }

    private static bool HasPlan(ProblemTables tables) =>
        SupplyChainTables.Bind(tables).Solve(new() { Iterations = TrialSteps, Threads = 1 }).Plan is not null;

    private static string ProductId(int product) => $"P{product + 1}";

    private string SiteId(int site)
    {
        if (site < Factories)
            return $"F{site + 1}";
        return site < Sources ? $"W{site - Factories + 1}" : $"C{site - Sources + 1}";
    }

    private ProblemTables Draw(ref Rng random)
    {
        var tables = ProblemTables.Named(SupplyChainTables.Schema, $"supply-chain-{Sites}-{Seed}");
        foreach (var (product, (weight, volume)) in Products.Index())
            tables["products"].Add().With("id", ProductId(product)).With("weight", weight).With("volume", volume);
        var positions = AddSites(tables["sites"], ref random);
        double[,] wantedFrom = AddDemands(tables["demands"], positions, ref random);
        double[] held = AddStocks(tables["stocks"], wantedFrom);
        AddVehicles(tables, held);
        return tables;
    }

    private (double X, double Y)[] AddSites(Table table, ref Rng random)
    {
        var positions = new (double X, double Y)[Sites];
        for (int site = 0; site < Sites; site++)
        {
            positions[site] = (random.Between(0, Side, 1), random.Between(0, Side, 1));
            table
                .AddSite(SiteId(site), positions[site])
                .With("stopTime", StopTime)
                .With("loadTime", TimePerUnit)
                .With("unloadTime", TimePerUnit);
        }
        return positions;
    }

    /// <summary>Returns, by source and product, the demand of the sites to which that source is nearest.</summary>
    private double[,] AddDemands(Table table, (double X, double Y)[] positions, ref Rng random)
    {
        var points = Array.ConvertAll(positions, position => new Point((float)position.X, (float)position.Y, 0));
        var factories = new NearestHolders(points, [.. Enumerable.Range(0, Factories)], source => source);
        var sources = new NearestHolders(points, [.. Enumerable.Range(0, Sources)], source => source);
        var wantedFrom = new double[Sources, Products.Length];
        for (int site = Factories; site < Sites; site++)
        {
            // A warehouse is restocked from a factory, and a customer's stock is at the nearest of either.
            int[] near = (site < Sources ? factories : sources).To(site, Candidates);
            var (x, y) = positions[site];
            int nearest = near.Order().MinBy(source => double.Hypot(positions[source].X - x, positions[source].Y - y));
            for (int product = 0; product < Products.Length; product++)
            {
                if (random.Chance(NoDemandChance))
                    continue;
                int quantity = LeastDemand + random.Below(MostDemand - LeastDemand + 1);
                AddHolding(table, site, product, quantity);
                wantedFrom[nearest, product] += quantity;
            }
        }
        return wantedFrom;
    }

    /// <summary>Returns what each source holds in all.</summary>
    private double[] AddStocks(Table table, double[,] wantedFrom)
    {
        var held = new double[Sources];
        for (int source = 0; source < Sources; source++)
        {
            for (int product = 0; product < Products.Length; product++)
            {
                double quantity = Math.Ceiling(StockMargin * wantedFrom[source, product]);
                if (quantity > 0)
                    AddHolding(table, source, product, quantity);
                held[source] += quantity;
            }
        }
        return held;
    }

    private void AddHolding(Table table, int site, int product, double quantity) =>
        table.Add().With("site", SiteId(site)).With("product", ProductId(product)).With("quantity", quantity);

    /// <summary>
    /// Shares the vehicles among the sources in proportion to their stocks, by Sainte-Laguë's method.
    /// </summary>
    private void AddVehicles(ProblemTables tables, double[] held)
    {
        var based = new int[held.Length];
        (double, int) Rank(int source) => (-held[source] / (based[source] + 0.5), source);
        var queue = new PriorityQueue<int, (double, int)>();
        for (int source = 0; source < held.Length; source++)
            queue.Enqueue(source, Rank(source));

        int vehicles = Vehicles ?? (Sites + SitesPerVehicle - 1) / SitesPerVehicle;
        for (int vehicle = 0; vehicle < vehicles; vehicle++)
        {
            int home = queue.Dequeue();
            based[home]++;
            queue.Enqueue(home, Rank(home));
            string id = $"V{vehicle + 1}";
            var truck = vehicle % VehiclesPerLargeTruck == 0 ? LargeTruck : SmallTruck;
            tables["vehicles"]
                .Add()
                .With("id", id)
                .With("weightCapacity", truck.Weight)
                .With("volumeCapacity", truck.Volume)
                .With("fixedCost", truck.FixedCost)
                .With("costPerDistance", truck.CostPerKm)
                .With("speed", Speed)
                .With("maxDuration", MaxDuration);
            tables["bases"].Add().With("vehicle", id).With("site", SiteId(home));
        }
    }

    private sealed record TruckKind(double Weight, double Volume, double FixedCost, double CostPerKm);
}
