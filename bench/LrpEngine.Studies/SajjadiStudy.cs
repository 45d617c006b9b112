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

    private static readonly int[] Products = [10, 20, 40];
    private static readonly int[] Customers = [50, 100, 150, 200, 250, 300, 350];

    public static void Run(StudyFolder folder)
    {
        var networks =
            from plants in (int[])[1, 3, 5]
            from depots in (int[])[10, 20, 30]
            from products in Products
            from customers in Customers
            select new MultiProductGenerator(customers, depots, plants, products, 0);
        var runs = Trial.ForAll(
            networks.SelectMany(
                (network, i) =>
                    ((int[])[SmallVehicle, LargeVehicle]).Select(size =>
                        network with
                        {
                            Seed = i + 1,
                            VehicleCapacity = size,
                        }
                    )
            ),
            Solve
        );

        AddTable("Figure 4: what the larger vehicle saves, by the paper's method", some =>
            Saving(some, run => run.Paper)
        );
        AddTable("The same, by the engine", some => Saving(some, run => run.Engine));
        AddTable("The paper's method above the engine", some =>
            Trial.Above(some.Sum(run => run.Paper.Cost), some.Sum(run => run.Engine.Cost))
        );
        AddTable("Figures 5 and 7: milliseconds for a run of the paper's method", some =>
            $"{1000 * some.Average(run => run.Paper.Seconds):F0}"
        );
        folder.Save(
            "plants,depots,products,customers,vehicleCapacity,seed,sajjadi,sajjadiSeconds,engine",
            runs.Select(run =>
                $"{run.Drawn.Plants},{run.Drawn.Depots},{run.Drawn.Products},{run.Drawn.Customers},{run.Drawn.VehicleCapacity},{run.Drawn.Seed},"
                + $"{run.Paper.Cost:F0},{run.Paper.Seconds:F3},{run.Engine.Cost:F0}"
            )
        );

        void AddTable(string title, Func<Case[], string> cell) =>
            folder.AddTable(
                title,
                ["products", .. Customers.Select(count => $"{count} customers")],
                Products.Select(products =>
                    (string[])
                        [
                            $"{products}",
                            .. Customers.Select(count =>
                                cell(
                                    Array.FindAll(runs, run =>
                                        (run.Drawn.Products, run.Drawn.Customers) == (products, count)
                                    )
                                )
                            ),
                        ]
                )
            );
    }

    private static Case Solve(MultiProductGenerator drawn)
    {
        var problem = drawn.Generate();
        Trial[] repeats = [.. Enumerable.Range(1, Repeats).Select(seed => Trial.Of("sajjadi", problem, 0, seed))];
        return new(
            drawn,
            new(repeats.Average(trial => trial.Cost), repeats.Average(trial => trial.Seconds)),
            Trial.Of(Trial.Engine, problem, StepsPerCustomer * drawn.Customers)
        );
    }

    private static string Saving(Case[] runs, Func<Case, Trial> method)
    {
        double CostWith(int vehicle) =>
            runs.Where(run => run.Drawn.VehicleCapacity == vehicle).Sum(run => method(run).Cost);
        return $"{100 * (1 - CostWith(LargeVehicle) / CostWith(SmallVehicle)):F1}%";
    }

    private sealed record Case(MultiProductGenerator Drawn, Trial Paper, Trial Engine);
}
