using LrpEngine.Models.Refill;

namespace LrpEngine.Studies;

/// <summary>
/// Tables 6 and 7 of Setak et al. 2014, on five problems of each of its sizes, and the same methods on larger ones.
/// </summary>
internal static class SetakStudy
{
    private const int Seeds = 5;
    private const int Steps = 150_000;

    // The larger problems have 20, 40, ... 200 customers.
    private const int LargeSizes = 10;
    private const int LargeSizeStep = 20;
    private const int LargeSeeds = 2;

    private static readonly (int Customers, int Facilities)[] Sizes =
    [
        (5, 1),
        (5, 4),
        (6, 1),
        (6, 4),
        (8, 2),
        (8, 4),
        (9, 2),
        (9, 4),
        (10, 2),
        (10, 4),
        (11, 4),
        (12, 4),
    ];

    public static void Run(StudyFolder folder)
    {
        var small = Trial.ForAll(SmallProblems(), SolveWithOptimum);
        var large = Trial.ForAll(LargeProblems(), Solve);
        var smallBySize = small.GroupBy(run => (run.Drawn.Customers, run.Drawn.Facilities));
        var largeBySize = large.GroupBy(run => run.Drawn.Customers);
        string[] methods = ["GA, mean", "GA, worst", "TS, mean", "TS, worst"];
        folder.AddTable(
            "Above the proven optimum",
            ["customers", "facilities", .. methods, "engine, worst"],
            smallBySize.Select(runs => SmallRow([.. runs]))
        );
        folder.AddTable(
            $"Above the engine after {Steps:N0} steps",
            ["customers", .. methods, "GA's seconds", "TS's"],
            largeBySize.Select(runs => LargeRow([.. runs]))
        );
        folder.Save("customers,facilities,seed,optimum,GA,TS,engine", small.Concat(large).Select(CsvRow));
    }

    private static IEnumerable<RefillGenerator> SmallProblems() =>
        from size in Sizes
        from seed in Enumerable.Range(1, Seeds)
        select new RefillGenerator(size.Customers, seed) { Facilities = size.Facilities };

    /// <summary>No two share a seed.</summary>
    private static IEnumerable<RefillGenerator> LargeProblems() =>
        from size in Enumerable.Range(0, LargeSizes)
        from seed in Enumerable.Range(LargeSeeds * size + 1, LargeSeeds)
        select new RefillGenerator(LargeSizeStep * (size + 1), seed);

    private static Case SolveWithOptimum(RefillGenerator drawn) =>
        Solve(drawn) with
        {
            Optimum = RefillOptimum.Of(drawn.Generate()),
        };

    private static Case Solve(RefillGenerator drawn) =>
        new(
            drawn,
            Trial.Of("setak-ga", drawn.Generate(), 0),
            Trial.Of("setak-ts", drawn.Generate(), 0),
            Trial.Of(Trial.Engine, drawn.Generate(), Steps)
        );

    private static string[] SmallRow(Case[] runs) =>
        [
            $"{runs[0].Drawn.Customers}",
            $"{runs[0].Drawn.Facilities}",
            .. Gaps(runs, run => run.Optimum),
            Trial.Above(runs.Max(run => run.Engine.Cost / run.Optimum)),
        ];

    private static string[] LargeRow(Case[] runs) =>
        [
            $"{runs[0].Drawn.Customers}",
            .. Gaps(runs, run => run.Engine.Cost),
            $"{runs.Average(run => run.Genetic.Seconds):F1}",
            $"{runs.Average(run => run.Tabu.Seconds):F1}",
        ];

    private static string[] CsvRow(Case run) =>
        [
            $"{run.Drawn.Customers}",
            $"{run.Drawn.Facilities}",
            $"{run.Drawn.Seed}",
            run.Optimum > 0 ? $"{run.Optimum:F2}" : "",
            $"{run.Genetic.Cost:F2}",
            $"{run.Tabu.Cost:F2}",
            $"{run.Engine.Cost:F2}",
        ];

    private static string[] Gaps(Case[] runs, Func<Case, double> reference) =>
        [
            Trial.Above(runs.Average(run => run.Genetic.Cost / reference(run))),
            Trial.Above(runs.Max(run => run.Genetic.Cost / reference(run))),
            Trial.Above(runs.Average(run => run.Tabu.Cost / reference(run))),
            Trial.Above(runs.Max(run => run.Tabu.Cost / reference(run))),
        ];

    /// <param name="Optimum">0 where it is not known.</param>
    private sealed record Case(RefillGenerator Drawn, Trial Genetic, Trial Tabu, Trial Engine, double Optimum = 0);
}
