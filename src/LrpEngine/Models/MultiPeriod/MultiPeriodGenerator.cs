using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>
/// Draws a problem with the settings of Guerrero, Prodhon, Velasco and Amaya 2013. A seed gives the same one every
/// time.
/// </summary>
internal sealed record MultiPeriodGenerator(int Customers, int Depots, int Periods, long Seed)
{
    private const double Side = 100;
    private const double MinDelivery = 1;

    // Half of the sites start empty. A depot that does not has the demand of so many customers.
    private const double EmptyShare = 0.5;
    private const double CustomersStockedFor = 10;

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

        // From 15 to 75, in fives.
        double vehicle = 5 * (3 + random.Below(13));
        tables.Set("periods", Periods);
        tables.Set("distance.scale", 100);
        tables.Set("distance.rounding", "nearest");
        tables.Set("vehicle.capacity", vehicle);
        tables.Set("vehicle.fixedCost", VehicleCosts[random.Below(VehicleCosts.Length)]);
        tables.Set("inventory.obsolescenceCost", random.Between(0.01, 0.02, 4));
        tables.Set("inventory.minDelivery", MinDelivery);
        if (OrdersUpTo)
            tables.Set("inventory.policy", "order-up-to");

        var (total, busiestPeriod) = AddCustomers(tables, new(MinDelivery, vehicle, OrdersUpTo), ref random);
        AddDepots(tables, total, busiestPeriod, ref random);
        return tables;
    }

    /// <summary>Returns their demand, and the most shipped in a period if all are supplied as late as may be.</summary>
    private (double Total, double BusiestPeriod) AddCustomers(ProblemTables tables, DeliveryRule rule, ref Rng random)
    {
        var shipped = new double[Periods];
        var bounds = new DeliveryBounds(1, Periods);
        Table demandRows = tables["demands"];
        double total = 0;
        for (int i = 1; i <= Customers; i++)
        {
            string id = $"C{i}";
            var (demands, capacity, initial) = DrawCustomer(bounds, rule, ref random);
            AddSite(tables, "customers", id, ref random).With("capacity", capacity).With("initialStock", initial);
            double deliveredBefore = 0;
            for (int period = 0; period < Periods; period++)
            {
                demandRows.Add().With("customer", id).With("period", period + 1).With("quantity", demands[period]);
                double delivered = bounds.Latest[0][period];
                shipped[period] += delivered - deliveredBefore;
                deliveredBefore = delivered;
            }
            total += demands.Sum();
        }
        return (total, shipped.Max());
    }

    private void AddDepots(ProblemTables tables, double demand, double busiestPeriod, ref Rng random)
    {
        double usualStock = Math.Round(CustomersStockedFor * demand / Math.Max(1, Customers));
        for (int i = 1; i <= Depots; i++)
        {
            // The first depot can always ship what the busiest period needs, so the problem is feasible.
            double capacity = Math.Max(random.Between(demand / 3, demand, 0), i == 1 ? busiestPeriod : 0);
            var (mean, deviation) = OpeningCosts[random.Below(OpeningCosts.Length)];
            AddSite(tables, "depots", $"D{i}", ref random)
                .With("openingCost", Math.Round(mean + deviation * random.NextGaussian()))
                .With("orderCost", OrderCosts[random.Below(OrderCosts.Length)])
                .With("capacity", capacity)
                .With("initialStock", random.Chance(EmptyShare) ? 0 : Math.Min(capacity, usualStock));
        }
    }

    /// <summary>Adds a site, with its holding costs.</summary>
    private NewRow AddSite(ProblemTables tables, string table, string id, ref Rng random)
    {
        Table costs = tables["holdingCosts"];
        for (int period = 0; period <= Periods; period++)
            costs.Add().With("site", id).With("period", period).With("cost", random.Between(0.03, 0.5, 2));
        return tables[table].AddRandomSite(id, 0, Side, ref random);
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
            for (int period = 0; period < Periods; period++)
                demands[period] = Math.Max(0, Math.Round(mean + deviation * random.NextGaussian()));
            double capacity = random.Between(demands.Max(), 3 * demands.Max(), 0);
            double initial = random.Chance(EmptyShare) ? 0 : demands[0];
            if (bounds.Set(0, demands, initial, capacity, rule) is null)
                return (demands, capacity, initial);
        }
    }
}
