using LrpEngine.Models.MultiProduct;

namespace LrpEngine.Studies;

/// <summary>
/// The 378 problems of Sajjadi and Cheraghi 2011, each solved five times by their method as printed and once by the
/// engine. Those of the size for which the paper gives figures are also solved with our rule of acceptance.
/// </summary>
internal static class SajjadiStudy
{
    private const string Printed = "sajjadi-printed";
    private const string Ours = "sajjadi";
    private const int Repeats = 5;
    private const int StepsPerCustomer = 200;
    private const int SmallVehicle = 1900;
    private const int LargeVehicle = 4500;

    // Section 5.1 gives savings for so many customers, and two costs for so many products.
    private const int QuotedCustomers = 100;
    private const int QuotedProducts = 10;

    private static readonly (int Vehicle, int Cost)[] QuotedCosts = [(SmallVehicle, 741_322), (LargeVehicle, 650_250)];
    private static readonly string[] Methods = [Printed, Ours, Trial.Engine];
    private static readonly int[] Plants = [1, 3, 5];
    private static readonly int[] Depots = [10, 20, 30];
    private static readonly int[] Products = [10, 20, 40];
    private static readonly int[] Customers = [50, 100, 150, 200, 250, 300, 350];

    public static void Run(StudyFolder folder)
    {
        SajjadiRun[] runs = [.. Problems().SelectMany(Solve)];
        AddTable(folder, "Figure 4: what the larger vehicle saves, as printed", runs, size => Saving(size, Printed));
        AddTable(folder, "The same, by the engine", runs, size => Saving(size, Trial.Engine));
        AddTable(folder, "The printed method above the engine", runs, Gap);
        AddTable(folder, "Figures 5 and 7: CPU milliseconds for a run of the printed method", runs, Milliseconds);

        var quoted = runs.Where(run => run.Drawn.Customers == QuotedCustomers).ToLookup(run => run.Drawn.Products);
        folder.AddTable(
            $"What the larger vehicle saves with {QuotedCustomers} customers",
            ["products", .. Methods],
            quoted.Select(size => (string[])[$"{size.Key}", .. Methods.Select(method => Saving([.. size], method))])
        );
        folder.AddTable(
            $"Mean costs with {QuotedCustomers} customers and {QuotedProducts} products",
            ["vehicle", "method", "cost", "first plan", "open depots", "opening", "overflow", "shipping", "routes"],
            QuotedCosts.SelectMany(paper => CostRows([.. quoted[QuotedProducts]], paper.Vehicle, paper.Cost))
        );
        double[] floors = [.. quoted[QuotedProducts].Select(run => run.Drawn).Distinct().Select(FloorOfEquation1)];
        folder.AddTable(
            "The least that any plan for those problems could cost by the paper's equation (1)",
            ["mean", "lowest"],
            [
                [$"{floors.Average():N0}", $"{floors.Min():N0}"],
            ]
        );
        folder.Save(SajjadiRun.Columns, runs.Select(run => run.Cells));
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

    private static IEnumerable<SajjadiRun> Solve(MultiProductGenerator drawn)
    {
        var instance = drawn.Generate();
        int steps = StepsPerCustomer * drawn.Customers;
        foreach (string method in Methods.Where(method => method != Ours || drawn.Customers == QuotedCustomers))
        {
            var seeds = Enumerable.Range(1, method == Trial.Engine ? 1 : Repeats);
            yield return SajjadiRun.Of(
                drawn,
                method,
                [.. seeds.Select(seed => Trial.Of(method, instance, steps, seed))]
            );
        }
    }

    /// <summary>
    /// Equation (1) gives every stop its own economic order, with a dispatch for each product. This is that term
    /// without distances and shortages, and the cheapest depot.
    /// </summary>
    private static double FloorOfEquation1(MultiProductGenerator drawn)
    {
        var instance = drawn.Generate();
        double perOrder = instance.Products.Sum(product => product.OrderCost + instance.Vehicle.FixedCost);
        double stops = instance.Customers.Cast<ProductCustomer>().Sum(stop => Math.Sqrt(2 * Holding(stop) * perOrder));
        return stops + instance.Depots.Min(depot => depot.OpeningCost);

        double Holding(ProductCustomer stop) =>
            stop.Demands.Sum(demand => instance.Products[demand.Product].HoldingCost * demand.Annual);
    }

    /// <summary>A row for each number of products, and a column for each number of customers.</summary>
    private static void AddTable(StudyFolder folder, string title, SajjadiRun[] runs, Func<SajjadiRun[], string> cell)
    {
        var bySize = runs.ToLookup(run => (run.Drawn.Products, run.Drawn.Customers));
        string[] Row(int products) =>
            [$"{products}", .. Customers.Select(count => cell([.. bySize[(products, count)]]))];
        folder.AddTable(title, ["products", .. Customers.Select(count => $"{count} customers")], Products.Select(Row));
    }

    private static IEnumerable<string[]> CostRows(SajjadiRun[] runs, int vehicle, int papersCost)
    {
        yield return [$"{vehicle:N0}", "the paper", $"{papersCost:N0}", "", "", "", "", "", ""];
        foreach (var own in runs.Where(run => run.Drawn.VehicleCapacity == vehicle).GroupBy(run => run.Method))
        {
            yield return
            [
                "",
                own.Key,
                $"{own.Average(run => run.Cost):N0}",
                $"{own.Average(run => run.FirstCost):N0}",
                $"{own.Average(run => run.Depots):F1}",
                $"{own.Average(run => run.Opening):N0}",
                $"{own.Average(run => run.Overflow):N0}",
                $"{own.Average(run => run.Shipping):N0}",
                $"{own.Average(run => run.Routes):N0}",
            ];
        }
    }

    private static IEnumerable<SajjadiRun> By(SajjadiRun[] runs, string method) =>
        runs.Where(run => run.Method == method);

    private static string Gap(SajjadiRun[] runs) =>
        Trial.Above(By(runs, Printed).Sum(run => run.Cost), By(runs, Trial.Engine).Sum(run => run.Cost));

    private static string Milliseconds(SajjadiRun[] runs) =>
        $"{1000 * By(runs, Printed).Average(run => run.Seconds):F0}";

    private static string Saving(SajjadiRun[] runs, string method)
    {
        double CostWith(int vehicle) =>
            By(runs, method).Where(run => run.Drawn.VehicleCapacity == vehicle).Sum(run => run.Cost);
        return $"{100 * (1 - CostWith(LargeVehicle) / CostWith(SmallVehicle)):F1}%";
    }
}
