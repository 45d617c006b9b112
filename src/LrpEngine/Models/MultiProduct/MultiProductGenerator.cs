using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiProduct;

/// <summary>
/// Draws a problem with the settings of Sajjadi and Cheraghi 2011. A seed gives the same one every time, whatever the
/// vehicle.
/// </summary>
internal sealed record MultiProductGenerator(int Customers, int Depots, int Plants, int Products, long Seed)
{
    private const double HalfSide = 100;

    // The paper's plants suit its largest problems, and grow in proportion beyond them.
    private const double PaperPlantCapacity = 160_001;
    private const double PaperCustomers = 350;

    public double VehicleCapacity { get; init; } = 1900;

    /// <summary>For each product, in place of the paper's.</summary>
    public double? PlantCapacity { get; init; }

    public bool HasNominalLoads { get; init; } = true;

    public MultiProductInstance Generate() => MultiProductTables.Bind(Draw());

    public ProblemTables Draw()
    {
        var tables = ProblemTables.Named(MultiProductTables.Schema, $"{Plants}-{Depots}-{Customers}-{Products}-{Seed}");
        MultiProductTables.RequireRoom(tables.Diagnostics, Customers, Depots, Plants, Products);
        var random = Rng.FromSeed(Seed);
        tables.Set("vehicle.capacity", VehicleCapacity);
        tables.Set("vehicle.fixedCost", 300);
        tables.Set("vehicle.costPerDistance", 2);
        tables.Set("inventory.overflowCost", random.Between(2, 3, 2));
        tables.Set("inventory.loadRule", HasNominalLoads ? "nominal" : "interval");
        string[] products = [.. Enumerable.Range(1, Products).Select(i => $"P{i}")];
        foreach (string id in products)
        {
            tables["products"]
                .Add()
                .With("id", id)
                .With("orderCost", random.Between(400, 410, 2))
                .With("holdingCost", random.Between(1, 1.5, 3))
                .With("shortageCost", random.Between(40, 45, 2));
        }
        double supply = PlantCapacity ?? Math.Ceiling(PaperPlantCapacity * Math.Max(1, Customers / PaperCustomers));
        for (int i = 1; i <= Plants; i++)
        {
            AddSite("plants", $"F{i}").With("costPerUnitDistance", random.Between(0.005, 0.01, 5));
            foreach (var row in AddProductRows("plantProducts", $"F{i}"))
                row.With("capacity", supply);
        }
        for (int i = 1; i <= Depots; i++)
        {
            AddSite("depots", $"D{i}").With("openingCost", random.Between(125_000, 135_000, 0));
            foreach (var row in AddProductRows("depotProducts", $"D{i}"))
                row.With("capacity", random.Between(14_000, 15_000, 0));
        }
        for (int i = 1; i <= Customers; i++)
        {
            AddSite("customers", $"C{i}");
            foreach (var row in AddProductRows("demands", $"C{i}"))
                row.With("annualDemand", random.Between(350, 450, 0)).With("deliverySize", random.Between(10, 20, 0));
        }
        return tables;

        NewRow AddSite(string table, string id) => tables[table].AddRandomSite(id, -HalfSide, HalfSide, ref random);

        // Each row is added as the caller comes to it.
        IEnumerable<NewRow> AddProductRows(string name, string site)
        {
            var table = tables[name];
            foreach (string product in products)
                yield return table.Add().With(table.Schema.Keys[0], site).With("product", product);
        }
    }
}
