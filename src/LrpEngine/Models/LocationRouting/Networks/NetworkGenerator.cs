using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Networks;

/// <summary>
/// Gives a generated problem sizes, new depots and plants. It keeps its plan: the largest size, or a new depot, holds
/// what the depot did, and the plants can supply all demand.
/// </summary>
/// <param name="Sizes">Rows for each site; 1 for plain depots.</param>
/// <param name="KeepsDepots">False if the new depots replace the listed ones, of which there are then as many.</param>
/// <param name="IsTight">Whether the depots are small for their districts, so that sizes should also go up.</param>
internal sealed record NetworkGenerator(int Sizes, int NewDepots, bool KeepsDepots, int Plants, bool IsTight, long Seed)
{
    public const int MostSizes = 10;

    // The largest size holds so many times the smallest. Costs grow by the six-tenths rule of engineering.
    private const double SizeRange = 4;
    private const double CostExponent = 0.6;

    // Listed depots are priced for a third to open. At this part of that price, about all new ones are worth it.
    private const double PriceOfAllOpen = 0.15;

    // Half of several plants can supply everything, and each costs as much as a depot.
    private const double SupplyPerDemand = 2;

    // A truck carries so many vehicles' loads, at so many times a vehicle's costs.
    private const int TruckLoads = 5;
    private const double TruckCost = 2;

    // Sets the plants' draws apart from the customers', so that no plant stands on a customer.
    private const long PlantStream = 1L << 48;

    private static readonly string[] Hours = ["earliest", "latest", "loadTime"];

    /// <param name="tables">With listed depots, and sites in the plane.</param>
    public void AddTo(ProblemTables tables)
    {
        string sizes = Sizes > 1 ? $"-{Sizes}sizes" : "";
        string added = NewDepots > 0 ? $"-{NewDepots}new" : "";
        tables.Set("name", tables.Text("name") + sizes + added + (Plants > 0 ? $"-{Plants}plants" : ""));
        var depots = tables["depots"];
        double usualOpeningCost = depots.Values("openingCost").Average();
        if (Plants > 0)
            AddPlants(tables, usualOpeningCost);
        if (NewDepots > 0)
            AddNewDepots(tables, KeepsDepots ? usualOpeningCost : PriceOfAllOpen * usualOpeningCost);
        if (!KeepsDepots)
            depots.RemoveRows(_ => true);
        if (Sizes > 1)
            AddSizes(depots);
    }

    private void AddPlants(ProblemTables tables, double openingCost)
    {
        var customers = tables["customers"];
        double side = customers.Values("x").Concat(customers.Values("y")).DefaultIfEmpty().Max();
        double capacity = Math.Ceiling(SupplyPerDemand * customers.Values("demand").Sum() / Plants);

        var random = Rng.FromSeed(Seed ^ PlantStream);
        for (int plant = 1; plant <= Plants; plant++)
        {
            var row = tables["plants"].AddRandomSite($"P{plant}", 0, side, ref random);
            if (Plants > 1)
                row.With("openingCost", Math.Round(openingCost)).With("capacity", capacity);
        }
        tables.Set("trunk.capacity", TruckLoads * LocationRoutingGenerator.VehicleCapacity);
        tables.Set("trunk.fixedCost", TruckCost * LocationRoutingGenerator.FixedCost);
        tables.Set("trunk.costPerDistance", TruckCost);
    }

    private void AddNewDepots(ProblemTables tables, double openingCost)
    {
        var depots = tables["depots"];
        tables.Set("newDepots.max", NewDepots);
        tables.Set("newDepots.openingCost", Math.Round(openingCost));
        tables.Set("newDepots.capacity", depots.Values("capacity").Max());
        foreach (string field in Hours)
        {
            if (depots.Numbers(field)[0] is { } time)
                tables.Set($"newDepots.{field}", time);
        }
    }

    private void AddSizes(Table depots)
    {
        int sites = depots.Rows;
        for (int site = 0; site < sites; site++)
        {
            for (int size = 0; size < Sizes; size++)
                AddSize(depots, site, size);
        }
        depots.RemoveRows(row => row < sites);
    }

    private void AddSize(Table depots, int site, int size)
    {
        string name = depots.Texts("id").At(site);
        var row = depots.Add().With("id", $"{name}-{size + 1}").With("site", name);
        foreach (string field in (string[])["x", "y", .. Hours])
        {
            if (depots.Numbers(field)[site] is { } value)
                row.With(field, value);
        }
        double ofMiddle = Math.Pow(SizeRange, size / (Sizes - 1.0) - 0.5);
        double ofDepot = IsTight ? ofMiddle : ofMiddle / Math.Sqrt(SizeRange);
        row.With("capacity", Math.Ceiling(ofDepot * depots.Numbers("capacity")[site] ?? 0));
        row.With(
            "openingCost",
            Math.Round(Math.Pow(ofMiddle, CostExponent) * depots.Numbers("openingCost")[site] ?? 0)
        );
    }
}
