using LrpEngine.Tables;

namespace LrpEngine.Models.Refill;

/// <summary>
/// Draws a problem for one vehicle, in the style of Setak, Jalili Bolhassani and Karimi. A seed gives the same one
/// every time.
/// </summary>
internal sealed record RefillGenerator(int Customers, long Seed)
{
    private const double Side = 100;
    private const double Capacity = 100;

    /// <summary>Null for one to 10 customers, and at least 2.</summary>
    public int? Facilities { get; init; }

    public RefillInstance Generate() => RefillTables.Bind(Draw());

    public ProblemTables Draw()
    {
        var tables = ProblemTables.Named(RefillTables.Schema, $"refill-{Customers}-{Seed}");
        var random = Rng.FromSeed(Seed);
        tables.Set("vehicle.capacity", Capacity);
        NewRow Site(string table, string id) =>
            tables[table]
                .Add()
                .With("id", id)
                .With("x", random.Between(0, Side, 2))
                .With("y", random.Between(0, Side, 2));
        Site("depots", "D1");
        for (int i = 1; i <= (Facilities ?? Math.Max(2, Customers / 10)); i++)
            Site("facilities", $"F{i}").With("useCost", random.Between(10, 50, 2));
        for (int i = 1; i <= Customers; i++)
            Site("customers", $"C{i}").With("demand", 1 + random.Below(30));
        return tables;
    }
}
