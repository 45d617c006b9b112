using LrpEngine.Geometry;
using LrpEngine.Tables;

namespace LrpEngine.Models.SupplyChain;

/// <summary>
/// Draws a problem that scales example V of Dondo, Méndez and Cerdá. A seed gives the same one every time.
/// </summary>
internal sealed record SupplyChainGenerator(int Sites, long Seed)
{
    private const double Side = 1000;
    private const double StockMargin = 1.3;

    // A small problem can lack the time or the stock for a plan. It is drawn again until a short search finds one.
    private const int MostSitesTried = 60;
    private const int MostDraws = 50;
    private const int TrialSteps = 3000;

    // Floats name so many near sources, and doubles choose among them.
    private const int Candidates = 8;

    private static readonly (double Weight, double Volume)[] Products = [(3, 0.005), (6, 0.015), (5, 0.01), (5, 0.005)];
    private static readonly (double Weight, double Volume, double Fixed, double PerKm)[] Trucks =
    [
        (15_000, 25, 5000, 3),
        (10_000, 20, 4000, 2.5),
    ];

    /// <summary>Null for one to 7 sites.</summary>
    public int? Vehicles { get; init; }

    public SupplyChainInstance Generate() => SupplyChainTables.Bind(Draw());

    public ProblemTables Draw()
    {
        var random = Rng.FromSeed(Seed);
        for (int draws = 1; ; draws++)
        {
            var tables = Draw(ref random);
            if (
                Sites > MostSitesTried
                || draws == MostDraws
                || SupplyChainTables.Bind(tables).Solve(new() { Iterations = TrialSteps, Threads = 1 }).Plan is not null
            )
                return tables;
        }
    }

    private ProblemTables Draw(ref Rng random)
    {
        var tables = ProblemTables.Named(SupplyChainTables.Schema, $"supply-chain-{Sites}-{Seed}");
        foreach (var (i, product) in Products.Index())
            tables["products"]
                .Add()
                .With("id", $"P{i + 1}")
                .With("weight", product.Weight)
                .With("volume", product.Volume);
        int factories = Math.Max(1, Sites / 25);
        int sources = factories + Sites / 10;
        string Id(int site) =>
            site < factories ? $"F{site + 1}"
            : site < sources ? $"W{site - factories + 1}"
            : $"C{site - sources + 1}";
        var places = new (double X, double Y)[Sites];
        var stocks = new double[sources, Products.Length];
        for (int site = 0; site < Sites; site++)
        {
            var (x, y) = places[site] = (random.Between(0, Side, 1), random.Between(0, Side, 1));
            tables["sites"]
                .Add()
                .With("id", Id(site))
                .With("x", x)
                .With("y", y)
                .With("stopTime", 1)
                .With("loadTime", 0.004)
                .With("unloadTime", 0.004);
        }
        var points = Array.ConvertAll(places, place => new Point((float)place.X, (float)place.Y, 0));
        var ofFactories = new NearestHolders(points, [.. Enumerable.Range(0, factories)], source => source);
        var ofSources = new NearestHolders(points, [.. Enumerable.Range(0, sources)], source => source);
        for (int site = factories; site < Sites; site++)
        {
            // A warehouse is restocked from a factory, and a customer's stock is at the nearest of either.
            int nearest = (site < sources ? ofFactories : ofSources)
                .To(site, Candidates)
                .Order()
                .MinBy(source => double.Hypot(places[source].X - places[site].X, places[source].Y - places[site].Y));
            for (int product = 0; product < Products.Length; product++)
            {
                if (random.Chance(0.5))
                    continue;
                int quantity = 50 + random.Below(401);
                tables["demands"]
                    .Add()
                    .With("site", Id(site))
                    .With("product", $"P{product + 1}")
                    .With("quantity", quantity);
                stocks[nearest, product] += quantity;
            }
        }
        var held = new double[sources];
        for (int cell = 0; cell < stocks.Length; cell++)
        {
            var (source, product) = Math.DivRem(cell, Products.Length);
            double quantity = Math.Ceiling(StockMargin * stocks[source, product]);
            if (quantity > 0)
                tables["stocks"]
                    .Add()
                    .With("site", Id(source))
                    .With("product", $"P{product + 1}")
                    .With("quantity", quantity);
            held[source] += quantity;
        }
        AddVehicles(tables, held, Id);
        return tables;
    }

    /// <summary>
    /// Each goes to the base with the most stock for each vehicle. One in three is large, as in the example.
    /// </summary>
    private void AddVehicles(ProblemTables tables, double[] held, Func<int, string> id)
    {
        var based = new int[held.Length];
        (double, int) Rank(int source) => (-held[source] / (based[source] + 0.5), source);
        var queue = new PriorityQueue<int, (double, int)>(
            Enumerable.Range(0, held.Length).Select(source => (source, Rank(source)))
        );
        for (int vehicle = 0; vehicle < (Vehicles ?? (Sites + 6) / 7); vehicle++)
        {
            int home = queue.Dequeue();
            based[home]++;
            queue.Enqueue(home, Rank(home));
            var truck = Trucks[vehicle % 3 == 0 ? 0 : 1];
            tables["vehicles"]
                .Add()
                .With("id", $"V{vehicle + 1}")
                .With("weightCapacity", truck.Weight)
                .With("volumeCapacity", truck.Volume)
                .With("fixedCost", truck.Fixed)
                .With("costPerDistance", truck.PerKm)
                .With("speed", 70)
                .With("maxDuration", 72);
            tables["bases"].Add().With("vehicle", $"V{vehicle + 1}").With("site", id(home));
        }
    }
}
