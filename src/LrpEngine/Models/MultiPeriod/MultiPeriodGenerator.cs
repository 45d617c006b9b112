using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>
/// Draws a problem with the settings of Guerrero, Prodhon, Velasco and Amaya 2013. A seed gives the same one every
/// time.
/// </summary>
internal sealed record MultiPeriodGenerator(int Customers, int Depots, int Periods, long Seed)
{
    private static readonly (double Mean, double Deviation)[] OpeningCosts = [(1000, 20), (5000, 100), (8000, 300)];
    private static readonly double[] OrderCosts = [100, 500];
    private static readonly double[] VehicleCosts = [350, 1000, 5000];

    public bool OrdersUpTo { get; init; }

    public MultiPeriodInstance Generate() => MultiPeriodTables.Bind(Draw());

    public ProblemTables Draw()
    {
        var tables = ProblemTables.Named(MultiPeriodTables.Schema, $"{Depots}-{Customers}-{Periods}-{Seed}");
        MultiPeriodTables.RequireRoom(tables.Diagnostics, Customers, Depots, Periods);
        var random = Rng.FromSeed(Seed);
        double vehicle = 5 * (3 + random.Below(13));
        tables.Set("periods", Periods);
        tables.Set("distance.scale", 100);
        tables.Set("distance.rounding", "nearest");
        tables.Set("vehicle.capacity", vehicle);
        tables.Set("vehicle.fixedCost", VehicleCosts[random.Below(VehicleCosts.Length)]);
        tables.Set("inventory.obsolescenceCost", random.Between(0.01, 0.02, 4));
        tables.Set("inventory.minDelivery", 1);
        if (OrdersUpTo)
            tables.Set("inventory.policy", "order-up-to");

        var byPeriod = new double[Periods];
        var bounds = new DeliveryBounds(1, Periods);
        double total = 0.0;
        for (int i = 1; i <= Customers; i++)
        {
            var (demands, capacity, initial) = DrawCustomer(bounds, new(1, vehicle, OrdersUpTo), ref random);
            Site("customers", $"C{i}").With("capacity", capacity).With("initialStock", initial);
            for (int t = 0; t < Periods; t++)
            {
                tables["demands"].Add().With("customer", $"C{i}").With("period", t + 1).With("quantity", demands[t]);
                byPeriod[t] += bounds.Latest[0][t] - (t > 0 ? bounds.Latest[0][t - 1] : 0);
            }
            total += demands.Sum();
        }
        for (int i = 1; i <= Depots; i++)
        {
            // The first depot can always ship what the busiest period needs, so the problem is feasible.
            double capacity = Math.Max(random.Between(total / 3, total, 0), i == 1 ? byPeriod.Max() : 0);
            var (mean, deviation) = OpeningCosts[random.Below(OpeningCosts.Length)];
            Site("depots", $"D{i}")
                .With("openingCost", Math.Round(mean + deviation * random.NextGaussian()))
                .With("orderCost", OrderCosts[random.Below(OrderCosts.Length)])
                .With("capacity", capacity)
                .With(
                    "initialStock",
                    random.Chance(0.5) ? 0 : Math.Min(capacity, Math.Round(10 * total / Math.Max(1, Customers)))
                );
        }
        return tables;

        NewRow Site(string table, string id)
        {
            for (int t = 0; t <= Periods; t++)
                tables["holdingCosts"]
                    .Add()
                    .With("site", id)
                    .With("period", t)
                    .With("cost", random.Between(0.03, 0.5, 2));
            return tables[table]
                .Add()
                .With("id", id)
                .With("x", random.Between(0, 100, 2))
                .With("y", random.Between(0, 100, 2));
        }
    }

    /// <summary>Draws again until the customer can be supplied, and leaves its bounds set.</summary>
    private (double[] Demands, double Capacity, double InitialStock) DrawCustomer(
        DeliveryBounds bounds,
        DeliveryRule rule,
        ref Rng random
    )
    {
        var demands = new double[Periods];
        while (true)
        {
            double mean = random.Between(5, 15, 6);
            double deviation = random.Between(0, 5, 6);
            for (int t = 0; t < Periods; t++)
                demands[t] = Math.Max(0, Math.Round(mean + deviation * random.NextGaussian()));
            double capacity = random.Between(demands.Max(), 3 * demands.Max(), 0);
            double initial = random.Chance(0.5) ? 0 : demands[0];
            if (bounds.Set(0, demands, initial, capacity, rule) is null)
                return (demands, capacity, initial);
        }
    }
}
