using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.ReorderPoint;

/// <summary>Draws a problem with the settings of Liu and Lin 2005. A seed gives the same one every time.</summary>
internal sealed record ReorderPointGenerator(int Customers, int Depots, long Seed)
{
    private const double Side = 100;

    // Those of a lead-time demand that is uniform from 0 to 10.
    private const double LeadTimeMean = 5;
    private const double LeadTimeSd = 2.887;

    /// <summary>The paper gives none.</summary>
    public double OpeningCost { get; init; } = 1000;

    public double VehicleCapacity { get; init; } = 300;

    public double ServiceCapacity { get; init; } = 4000;

    public ReorderPointInstance Generate() => ReorderPointTables.Bind(Draw());

    public ProblemTables Draw()
    {
        var tables = ProblemTables.Named(ReorderPointTables.Schema, $"{Customers}-{Depots}-{Seed}");
        tables.Set("vehicle.capacity", VehicleCapacity);
        tables.Set("vehicle.serviceCapacity", ServiceCapacity);
        tables.Set("vehicle.fixedCost", 25);
        tables.Set("vehicle.costPerDistance", 1);
        tables.Set("inventory.orderCost", 20);
        tables.Set("inventory.holdingCost", 0.5);
        tables.Set("inventory.shortageCost", 2);
        var random = Rng.FromSeed(Seed);
        Table customers = tables["customers"];
        Table depots = tables["depots"];
        for (int i = 1; i <= Customers; i++)
        {
            customers
                .AddRandomSite($"C{i}", 0, Side, ref random)
                .With("demand", random.Between(450, 600, 0))
                .With("leadTimeDemandMean", LeadTimeMean)
                .With("leadTimeDemandSd", LeadTimeSd);
        }
        for (int i = 1; i <= Depots; i++)
            depots.AddRandomSite($"D{i}", 0, Side, ref random).With("openingCost", OpeningCost);
        return tables;
    }
}
