using LrpEngine.Models.ReorderPoint;

namespace LrpEngine.Studies;

/// <summary>
/// The three tables of Liu and Lin 2005, five problems to a row, with the sequential method and the engine beside their
/// four.
/// </summary>
internal static class LiuLinStudy
{
    private const int Seeds = 5;
    private const int StepsPerCustomer = 500;
    private const int FewestSteps = 20_000;

    private static readonly string[] Methods =
    [
        "liu-lin-h1",
        "liu-lin-h2",
        "liu-lin-h3",
        "liu-lin-h4",
        "sequential",
        Trial.Engine,
    ];
    private static readonly string[] Names = ["H1", "H2", "H3", "H4", "sequential", "engine"];

    // The tables' rows: generators with seed 0.
    private static readonly ReorderPointGenerator[] Tiny = Sizes(depots: [2, 3, 4], customers: [4, 6, 8]);
    private static readonly ReorderPointGenerator[] Large = Sizes(depots: [10, 15, 20], customers: [100, 150, 200]);
    private static readonly ReorderPointGenerator[] Vehicles = Capacities(
        Large[^1],
        services: [2000, 3000, 4000],
        vehicles: [100, 200, 300]
    );

    public static void Run(StudyFolder folder)
    {
        var problems =
            from row in Tiny.Concat(Large).Union(Vehicles)
            from seed in Enumerable.Range(1, Seeds)
            select row with
            {
                Seed = seed,
            };
        var runs = Trial.ForAll(problems, Solve);
        string[] results = ["its mean cost", .. Names];
        folder.AddTable(
            "Table 1: above the optimum",
            ["depots", "customers", .. results],
            Table(runs, Tiny, SizeCells)
        );
        folder.AddTable("Table 2: above H1", ["depots", "customers", .. results], Table(runs, Large, SizeCells));
        folder.AddTable(
            "Table 3: above H1, with 20 depots and 200 customers",
            ["service capacity", "vehicle capacity", .. results],
            Table(runs, Vehicles, CapacityCells)
        );
        folder.Save(
            $"depots,customers,serviceCapacity,vehicleCapacity,seed,optimum,{string.Join(',', Names)}",
            runs.Select(CsvRow)
        );
    }

    private static ReorderPointGenerator[] Sizes(int[] depots, int[] customers) =>
        [.. from candidates in depots from count in customers select new ReorderPointGenerator(count, candidates, 0)];

    private static ReorderPointGenerator[] Capacities(ReorderPointGenerator size, int[] services, int[] vehicles) =>
        [
            .. from service in services
            from vehicle in vehicles
            select size with
            {
                ServiceCapacity = service,
                VehicleCapacity = vehicle,
            },
        ];

    private static ReorderPointGenerator RowOf(ReorderPointGenerator drawn) => drawn with { Seed = 0 };

    private static Case Solve(ReorderPointGenerator drawn)
    {
        double? optimum = Tiny.Contains(RowOf(drawn)) ? DepotOptimum.Of(drawn.Generate()) : null;
        int steps = Math.Max(FewestSteps, StepsPerCustomer * drawn.Customers);
        return new(drawn, optimum, Array.ConvertAll(Methods, method => Trial.Of(method, drawn.Generate(), steps)));
    }

    private static IEnumerable<string[]> Table(
        Case[] runs,
        ReorderPointGenerator[] rows,
        Func<ReorderPointGenerator, string[]> label
    )
    {
        foreach (var row in rows)
            yield return [.. label(row), .. Gaps(Array.FindAll(runs, run => RowOf(run.Drawn) == row))];
        var all = Array.FindAll(runs, run => rows.Contains(RowOf(run.Drawn)));
        yield return ["all", "", .. Gaps(all)];
        var seconds = Names.Select((_, i) => $"{all.Average(run => run.Trials[i].Seconds):F2}");
        yield return ["seconds for a run", "", "", .. seconds];
    }

    /// <summary>The mean cost of the optimum, or else of H1, and each method's gap to it.</summary>
    private static string[] Gaps(Case[] runs)
    {
        double reference = runs.Average(run => run.Optimum ?? run.Trials[0].Cost);
        var gaps = Names.Select((_, i) => Trial.Above(runs.Average(run => run.Trials[i].Cost), reference));
        return [$"{reference:N0}", .. gaps];
    }

    private static string[] SizeCells(ReorderPointGenerator row) => [$"{row.Depots}", $"{row.Customers}"];

    private static string[] CapacityCells(ReorderPointGenerator row) =>
        [$"{row.ServiceCapacity}", $"{row.VehicleCapacity}"];

    private static string[] CsvRow(Case run) =>
        [
            .. SizeCells(run.Drawn),
            .. CapacityCells(run.Drawn),
            $"{run.Drawn.Seed}",
            $"{run.Optimum:F3}",
            .. run.Trials.Select(trial => $"{trial.Cost:F3}"),
        ];

    private sealed record Case(ReorderPointGenerator Drawn, double? Optimum, Trial[] Trials);
}
