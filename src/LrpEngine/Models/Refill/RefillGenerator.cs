using LrpEngine.Modelling;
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
    private const int MostDemand = 30;
    private const int CustomersPerFacility = 10;
    private const int FewestFacilities = 2;

    /// <summary>Null for a number that suits the customers.</summary>
    public int? Facilities { get; init; }

    public RefillInstance Generate() => RefillTables.Bind(Draw());

    public ProblemTables Draw()
    {
        var tables = ProblemTables.Named(RefillTables.Schema, $"refill-{Customers}-{Seed}");
        var random = Rng.FromSeed(Seed);
        tables.Set("vehicle.capacity", Capacity);
        AddSite("depots", "D1");
        int facilities = Facilities ?? Math.Max(FewestFacilities, Customers / CustomersPerFacility);
        for (int i = 1; i <= facilities; i++)
            AddSite("facilities", $"F{i}").With("useCost", random.Between(10, 50, 2));
        for (int i = 1; i <= Customers; i++)
            AddSite("customers", $"C{i}").With("demand", 1 + random.Below(MostDemand));
        return tables;

        NewRow AddSite(string table, string id) => tables[table].AddRandomSite(id, 0, Side, ref random);
    }
}
