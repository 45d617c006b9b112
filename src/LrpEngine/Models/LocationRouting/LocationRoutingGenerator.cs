using LrpEngine.Modelling;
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
    public const int VehicleCapacity = 150;
    public const double FixedCost = 2 * Spacing;

    private const int LeastDemand = 11;
    private const int MostDemand = 20;

    private const int CustomersPerTown = 50;
    private const int FewestTowns = 3;
    private const double CountrysideShare = 0.1;

    // A town's standard deviation is from this to one more, in spacings.
    private const double LeastTownSpread = 0.3;

    // The side of the square for each customer, so that density does not change with size.
    private const double Spacing = 10;

    // About this part of the candidates is worth opening.
    private const double OpenShare = 0.3;

    // The mean way from the middle of a square to a point in it and back, in sides.
    private const double RoundTripPerSide = 0.77;

    // A district's trips grow with the cube of its side, so the best districts are those whose depot costs half as much
    // as their trips.
    private const double OpeningPerTripCost = 0.5;

    // Depots differ: opening costs run from 80% to 120% of the usual one, and capacities from 100% to 130%.
    private const double LeastOpeningFactor = 0.8;
    private const double OpeningFactorRange = 0.4;
    private const double CapacityFactorRange = 0.3;

    // Tight depots are dear, so that few open, and hold less than a district's load.
    private double OpeningCostScale => IsTight ? 3 : 1;

    private double CapacityPerDistrictLoad => IsTight ? 0.8 : 4;

    private double Side => Spacing * Math.Sqrt(Math.Max(Customers, 1));

    public LocationRoutingInstance Generate() => LocationRoutingTables.Bind(Draw());

    public ProblemTables Draw()
    {
        string layout = IsClustered ? "clustered" : "uniform";
        string capacity = IsTight ? "tight" : "loose";
        var tables = ProblemTables.Named(
            LocationRoutingTables.Schema,
            $"{Customers}-{Depots}-{layout}-{capacity}-{Seed}"
        );
        tables.Set("vehicle.capacity", VehicleCapacity);
        tables.Set("vehicle.fixedCost", FixedCost);
        var random = Rng.FromSeed(Seed);
        Town[] towns = IsClustered ? DrawTowns(ref random) : [];
        double demand = AddCustomers(tables["customers"], towns, ref random);
        AddDepots(tables["depots"], towns, demand, ref random);
        return tables;
    }

    private Town[] DrawTowns(ref Rng random)
    {
        var towns = new Town[Math.Max(FewestTowns, Customers / CustomersPerTown)];
        for (int i = 0; i < towns.Length; i++)
        {
            double x = Side * random.NextDouble();
            double y = Side * random.NextDouble();
            towns[i] = new(x, y, Spacing * (LeastTownSpread + random.NextDouble()));
        }
        return towns;
    }

    /// <summary>Returns their demand.</summary>
    private double AddCustomers(Table table, Town[] towns, ref Rng random)
    {
        double total = 0;
        for (int i = 1; i <= Customers; i++)
        {
            var position = DrawPosition(towns, ref random);
            int demand = LeastDemand + random.Below(MostDemand - LeastDemand + 1);
            table.AddSite($"C{i}", position).With("demand", demand);
            total += demand;
        }
        return total;
    }

    private void AddDepots(Table table, Town[] towns, double demand, ref Rng random)
    {
        double districts = Math.Max(1, OpenShare * Depots);
        double load = demand / districts;
        double trips = Math.Max(1, load / VehicleCapacity);
        double usualOpeningCost = OpeningPerTripCost * trips * RoundTripPerSide * Side / Math.Sqrt(districts);
        for (int i = 1; i <= Depots; i++)
        {
            var position = DrawPosition(towns, ref random);
            double openingFactor = LeastOpeningFactor + OpeningFactorRange * random.NextDouble();
            double capacity = load * CapacityPerDistrictLoad * (1 + CapacityFactorRange * random.NextDouble());

            // A lone depot must hold everything.
            if (Depots == 1)
                capacity += load;
            table
                .AddSite($"D{i}", position)
                .With("openingCost", Math.Round(usualOpeningCost * OpeningCostScale * openingFactor))
                .With("capacity", Math.Ceiling(capacity) + MostDemand);
        }
    }

    private (double X, double Y) DrawPosition(Town[] towns, ref Rng random)
    {
        if (towns.Length == 0 || random.Chance(CountrysideShare))
            return (Math.Round(Side * random.NextDouble(), 2), Math.Round(Side * random.NextDouble(), 2));
        var (x, y, spread) = towns[random.Below(towns.Length)];
        return (Math.Round(x + spread * random.NextGaussian(), 2), Math.Round(y + spread * random.NextGaussian(), 2));
    }

    private readonly record struct Town(double X, double Y, double Spread);
}
