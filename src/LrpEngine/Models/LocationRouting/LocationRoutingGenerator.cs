using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting;

/// <summary>
/// Draws a problem in the style of Prins, Prodhon and Wolfler Calvo 2006, at any size. A seed gives the same one every
/// time.
/// </summary>
/// <param name="IsTight">
/// Whether the depots that are worth opening will be full. Loose ones hold far more than they will serve.
/// </param>
internal sealed record LocationRoutingGenerator(int Customers, int Depots, bool IsClustered, bool IsTight, long Seed)
{
    private const int LeastDemand = 11;
    private const int MostDemand = 20;
    private const int VehicleCapacity = 150;
    private const int CustomersPerTown = 50;

    // The side of the square for each customer, so that density does not change with size.
    private const double Spacing = 10;

    // About this part of the candidates is worth opening.
    private const double OpenShare = 0.3;

    public LocationRoutingInstance Generate() => LocationRoutingTables.Bind(Draw());

    public ProblemTables Draw()
    {
        var tables = ProblemTables.Named(
            LocationRoutingTables.Schema,
            $"{Customers}-{Depots}-{(IsClustered ? "clustered" : "uniform")}-{(IsTight ? "tight" : "loose")}-{Seed}"
        );
        tables.Set("vehicle.capacity", VehicleCapacity);
        tables.Set("vehicle.fixedCost", 2 * Spacing);
        var random = Rng.FromSeed(Seed);
        double side = Spacing * Math.Sqrt(Math.Max(Customers, 1));
        double demand = 0;
        var towns = new (double X, double Y, double Spread)[
            IsClustered ? Math.Max(3, Customers / CustomersPerTown) : 0
        ];
        for (int i = 0; i < towns.Length; i++)
            towns[i] = (side * random.NextDouble(), side * random.NextDouble(), Spacing * (0.3 + random.NextDouble()));

        Table customers = tables["customers"];
        Table depots = tables["depots"];
        for (int i = 0; i < Customers; i++)
        {
            var (x, y) = Position(towns, side, ref random);
            int own = LeastDemand + random.Below(MostDemand - LeastDemand + 1);
            customers.Add().With("id", $"C{i + 1}").With("x", x).With("y", y).With("demand", own);
            demand += own;
        }

        // A district's trips grow with the cube of its side, and the best districts are those whose depot costs half as
        // much as their trips.
        double districts = Math.Max(1, OpenShare * Depots);
        double load = demand / districts;
        double opening = 0.5 * Math.Max(1, load / VehicleCapacity) * 0.77 * side / Math.Sqrt(districts);
        for (int i = 0; i < Depots; i++)
        {
            var (x, y) = Position(towns, side, ref random);
            depots
                .Add()
                .With("id", $"D{i + 1}")
                .With("x", x)
                .With("y", y)
                .With("openingCost", Math.Round(opening * (IsTight ? 3 : 1) * (0.8 + 0.4 * random.NextDouble())))
                .With(
                    "capacity",
                    Math.Ceiling(
                        load * (IsTight ? 0.8 : 4) * (1 + 0.3 * random.NextDouble()) + (Depots == 1 ? load : 0)
                    ) + MostDemand
                );
        }
        return tables;
    }

    private static (double X, double Y) Position(
        (double X, double Y, double Spread)[] towns,
        double side,
        ref Rng random
    )
    {
        // One site in ten lies in the countryside.
        if (towns.Length == 0 || random.Chance(0.1))
            return (Math.Round(side * random.NextDouble(), 2), Math.Round(side * random.NextDouble(), 2));
        var (x, y, spread) = towns[random.Below(towns.Length)];
        return (Math.Round(x + spread * random.NextGaussian(), 2), Math.Round(y + spread * random.NextGaussian(), 2));
    }
}
