using LrpEngine.Models.MultiProduct;

namespace LrpEngine.Studies;

/// <summary>
/// The 378 problems of Sajjadi and Cheraghi 2011, each solved five times by their method and once by the engine.
/// </summary>
internal static class SajjadiStudy
{
    private const int Repeats = 5;
    private const int StepsPerCustomer = 200;
    private const int SmallVehicle = 1900;
    private const int LargeVehicle = 4500;

    private static readonly int[] Plants = [1, 3, 5];
    private static readonly int[] Depots = [10, 20, 30];
    private static readonly int[] Products = [10, 20, 40];
    private static readonly int[] Customers = [50, 100, 150, 200, 250, 300, 350];

    public static void Run(StudyFolder folder)
    {
        var runs = Trial.ForAll(Problems(), Solve);
        AddTable(folder, "Figure 4: what the larger vehicle saves, by the paper's method", runs, PapersSaving);
        AddTable(folder, "The same, by the engine", runs, EnginesSaving);
        AddTable(folder, "The paper's method above the engine", runs, Gap);
        AddTable(folder, "Figures 5 and 7: milliseconds for a run of the paper's method", runs, Milliseconds);
        folder.Save(
            "plants,depots,products,customers,vehicleCapacity,seed,sajjadi,sajjadiSeconds,engine",
            runs.Select(CsvRow)
        );
    }

    /// <summary>Each network has a seed of its own, and comes once with each vehicle.</summary>
    private static IEnumerable<MultiProductGenerator> Problems()
    {
        var networks =
            from plants in Plants
            from depots in Depots
            from products in Products
            from customers in Customers
            select new MultiProductGenerator(customers, depots, plants, products, 0);
        foreach (var (i, network) in networks.Index())
        {
            var seeded = network with { Seed = i + 1 };
            yield return seeded with
            {
                VehicleCapacity = SmallVehicle,
            };
            yield return seeded with
            {
                VehicleCapacity = LargeVehicle,
            };
        }
    }

    private static Case Solve(MultiProductGenerator drawn)
    {
        var instance = drawn.Generate();
        Trial[] repeats = [.. Enumerable.Range(1, Repeats).Select(seed => Trial.Of("sajjadi", instance, 0, seed))];
        var mean = new Trial(repeats.Average(trial => trial.Cost), repeats.Average(trial => trial.Seconds));
        return new(drawn, mean, Trial.Of(Trial.Engine, instance, StepsPerCustomer * drawn.Customers));
    }

    /// <summary>A row for each number of products, and a column for each number of customers.</summary>
    private static void AddTable(StudyFolder folder, string title, Case[] runs, Func<Case[], string> cell)
    {
        var bySize = runs.ToLookup(run => (run.Drawn.Products, run.Drawn.Customers));
        string[] Row(int products) =>
            [$"{products}", .. Customers.Select(count => cell([.. bySize[(products, count)]]))];
        folder.AddTable(title, ["products", .. Customers.Select(count => $"{count} customers")], Products.Select(Row));
    }

    private static string Gap(Case[] runs) =>
        Trial.Above(runs.Sum(run => run.Paper.Cost), runs.Sum(run => run.Engine.Cost));

    private static string Milliseconds(Case[] runs) => $"{1000 * runs.Average(run => run.Paper.Seconds):F0}";

    private static string PapersSaving(Case[] runs) => Saving(runs, run => run.Paper);

    private static string EnginesSaving(Case[] runs) => Saving(runs, run => run.Engine);

    private static string Saving(Case[] runs, Func<Case, Trial> method)
    {
        double CostWith(int vehicle) =>
            runs.Where(run => run.Drawn.VehicleCapacity == vehicle).Sum(run => method(run).Cost);
        return $"{100 * (1 - CostWith(LargeVehicle) / CostWith(SmallVehicle)):F1}%";
    }

    private static string[] CsvRow(Case run) =>
        [
            $"{run.Drawn.Plants}",
            $"{run.Drawn.Depots}",
            $"{run.Drawn.Products}",
            $"{run.Drawn.Customers}",
            $"{run.Drawn.VehicleCapacity}",
            $"{run.Drawn.Seed}",
            $"{run.Paper.Cost:F0}",
            $"{run.Paper.Seconds:F3}",
            $"{run.Engine.Cost:F0}",
        ];

    private sealed record Case(MultiProductGenerator Drawn, Trial Paper, Trial Engine);
}
