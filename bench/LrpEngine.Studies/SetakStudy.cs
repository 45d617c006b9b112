using LrpEngine.Models.Refill;

namespace LrpEngine.Studies;

/// <summary>
/// Tables 6 and 7 of Setak et al. 2014, on five problems of each of its sizes, and the same methods on larger ones.
/// </summary>
internal static class SetakStudy
{
    private const int Seeds = 5;
    private const int Steps = 150_000;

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
        var small = Trial.ForAll(
            from size in Sizes
            from seed in Enumerable.Range(1, Seeds)
            select new RefillGenerator(size.Customers, seed) { Facilities = size.Facilities },
            drawn => Solve(drawn) with { Optimum = RefillTour.Optimum(drawn.Generate()) }
        );
        var large = Trial.ForAll(
            Enumerable.Range(1, 20).Select(seed => new RefillGenerator(20 * ((seed + 1) / 2), seed)),
            Solve
        );
        string[] methods = ["GA, mean", "GA, worst", "TS, mean", "TS, worst"];
        folder.AddTable(
            "Above the proven optimum",
            ["customers", "facilities", .. methods, "engine, worst"],
            small
                .GroupBy(run => (run.Drawn.Customers, run.Drawn.Facilities))
                .Select(runs =>
                    (string[])
                        [
                            $"{runs.Key.Customers}",
                            $"{runs.Key.Facilities}",
                            .. Gaps(runs, run => run.Optimum),
                            Trial.Above(runs.Max(run => run.Engine.Cost / run.Optimum), 1),
                        ]
                )
        );
        folder.AddTable(
            $"Above the engine after {Steps:N0} steps",
            ["customers", .. methods, "GA's seconds", "TS's"],
            large
                .GroupBy(run => run.Drawn.Customers)
                .Select(runs =>
                    (string[])
                        [
                            $"{runs.Key}",
                            .. Gaps(runs, run => run.Engine.Cost),
                            $"{runs.Average(run => run.Genetic.Seconds):F1}",
                            $"{runs.Average(run => run.Tabu.Seconds):F1}",
                        ]
                )
        );
        folder.Save(
            "customers,facilities,seed,optimum,GA,TS,engine",
            small
                .Concat(large)
                .Select(run =>
                    $"{run.Drawn.Customers},{run.Drawn.Facilities},"
                    + $"{run.Drawn.Seed},{(run.Optimum > 0 ? $"{run.Optimum:F2}" : "")},{run.Genetic.Cost:F2},{run.Tabu.Cost:F2},{run.Engine.Cost:F2}"
                )
        );
    }

    private static Case Solve(RefillGenerator drawn) =>
        new(
            drawn,
            Trial.Of("setak-ga", drawn.Generate(), 0),
            Trial.Of("setak-ts", drawn.Generate(), 0),
            Trial.Of(Trial.Engine, drawn.Generate(), Steps)
        );

    private static string[] Gaps(IEnumerable<Case> runs, Func<Case, double> reference) =>
        [
            Trial.Above(runs.Average(run => run.Genetic.Cost / reference(run)), 1),
            Trial.Above(runs.Max(run => run.Genetic.Cost / reference(run)), 1),
            Trial.Above(runs.Average(run => run.Tabu.Cost / reference(run)), 1),
            Trial.Above(runs.Max(run => run.Tabu.Cost / reference(run)), 1),
        ];

    private sealed record Case(RefillGenerator Drawn, Trial Genetic, Trial Tabu, Trial Engine, double Optimum = 0);
}
