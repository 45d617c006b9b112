using LrpEngine.Models.Refill;

namespace LrpEngine.Studies;

/// <summary>
/// Tables 6 and 7 of Setak et al. 2014 by its methods as printed, on five problems of each of its sizes and on larger
/// ones. At equal evaluations, the method that prices more orders is stopped at the other's count.
/// </summary>
internal static class SetakStudy
{
    private const int Seeds = 5;
    private const int Repeats = 5;
    private const int Steps = 150_000;

    // The larger problems have 20, 40, ... 200 customers.
    private const int LargeSizes = 10;
    private const int LargeSizeStep = 20;
    private const int LargeSeeds = 2;

    // Costs nearer than this are a tie.
    private const double Tie = 1e-6;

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

    private static readonly string[] Results =
    [
        "GA, mean",
        "GA, worst",
        "TS, mean",
        "TS, worst",
        "TS's evaluations",
        "GA at equal evaluations",
        "TS at equal evaluations",
    ];

    public static void Run(StudyFolder folder)
    {
        Case[] small = [.. SmallProblems().SelectMany(SolveSmall)];
        Case[] large = [.. LargeProblems().Select(SolveLarge)];
        var smallBySize = small.GroupBy(run => run.Drawn with { Seed = 0 });
        folder.AddTable(
            $"Above the proven optimum, with {Seeds} problems to a row and {Repeats} runs on each",
            ["customers", "facilities", .. Results, "our TS, mean", "engine, worst"],
            [
                .. smallBySize.Select(size => SmallRow($"{size.Key.Customers}", $"{size.Key.Facilities}", [.. size])),
                SmallRow("all", "", small),
            ]
        );
        folder.AddTable(
            "Which is cheaper in those runs",
            ["stopped", "GA", "neither", "TS"],
            [
                ["by their own rules", .. Wins(small, run => run.Genetic.Cost - run.Tabu.Cost)],
                ["at equal evaluations", .. Wins(small, run => run.GeneticAtEqual - run.TabuAtEqual)],
            ]
        );
        folder.AddTable(
            $"Above the engine after {Steps:N0} steps, with {LargeSeeds} problems to a row",
            ["customers", .. Results, "GA's CPU seconds", "TS's"],
            large.GroupBy(run => run.Drawn.Customers).Select(size => LargeRow([.. size]))
        );
        folder.Save(
            "customers,facilities,seed,searchSeed,optimum,GA,GAEvaluations,TS,TSEvaluations,GAAtEqual,TSAtEqual,"
                + "ourTS,engine",
            small.Concat(large).Select(CsvRow)
        );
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

    private static IEnumerable<Case> SolveSmall(RefillGenerator drawn)
    {
        var instance = drawn.Generate();
        double optimum = RefillOptimum.Of(instance);
        double engine = Trial.Of(Trial.Engine, instance, Steps).Cost;
        for (int seed = 1; seed <= Repeats; seed++)
        {
            double ourTabu = Trial.Of("setak-ts", instance, seed: seed).Cost;
            yield return Solve(drawn, seed, engine) with
            {
                Optimum = optimum,
                OurTabu = ourTabu,
            };
        }
    }

    private static Case SolveLarge(RefillGenerator drawn) =>
        Solve(drawn, seed: 1, Trial.Of(Trial.Engine, drawn.Generate(), Steps).Cost);

    private static Case Solve(RefillGenerator drawn, int seed, double engine) =>
        new(
            drawn,
            seed,
            Trial.Of("setak-ga-printed", drawn.Generate(), seed: seed),
            Trial.Of("setak-ts-printed", drawn.Generate(), seed: seed),
            engine
        );

    private static string[] SmallRow(string customers, string facilities, Case[] runs) =>
        [
            customers,
            facilities,
            .. ResultsOf(runs),
            Trial.Above(runs.Average(run => run.OurTabu / run.Reference).GetValueOrDefault()),
            Trial.Above(runs.Max(run => run.Engine / run.Reference)),
        ];

    private static string[] LargeRow(Case[] runs) =>
        [
            $"{runs[0].Drawn.Customers}",
            .. ResultsOf(runs),
            $"{runs.Average(run => run.Genetic.Seconds):F1}",
            $"{runs.Average(run => run.Tabu.Seconds):F1}",
        ];

    private static string[] ResultsOf(Case[] runs) =>
        [
            Trial.Above(runs.Average(run => run.Genetic.Cost / run.Reference)),
            Trial.Above(runs.Max(run => run.Genetic.Cost / run.Reference)),
            Trial.Above(runs.Average(run => run.Tabu.Cost / run.Reference)),
            Trial.Above(runs.Max(run => run.Tabu.Cost / run.Reference)),
            $"{runs.Average(run => run.Tabu.Steps):N0}",
            Trial.Above(runs.Average(run => run.GeneticAtEqual / run.Reference)),
            Trial.Above(runs.Average(run => run.TabuAtEqual / run.Reference)),
        ];

    /// <param name="excess">By how much the genetic algorithm is the dearer.</param>
    private static string[] Wins(Case[] runs, Func<Case, double> excess) =>
        [
            $"{runs.Count(run => excess(run) < -Tie)}",
            $"{runs.Count(run => Math.Abs(excess(run)) <= Tie)}",
            $"{runs.Count(run => excess(run) > Tie)}",
        ];

    private static string[] CsvRow(Case run) =>
        [
            $"{run.Drawn.Customers}",
            $"{run.Drawn.Facilities}",
            $"{run.Drawn.Seed}",
            $"{run.Seed}",
            $"{run.Optimum:F2}",
            $"{run.Genetic.Cost:F2}",
            $"{run.Genetic.Steps}",
            $"{run.Tabu.Cost:F2}",
            $"{run.Tabu.Steps}",
            $"{run.GeneticAtEqual:F2}",
            $"{run.TabuAtEqual:F2}",
            $"{run.OurTabu:F2}",
            $"{run.Engine:F2}",
        ];

    private sealed record Case(RefillGenerator Drawn, int Seed, Trial Genetic, Trial Tabu, double Engine)
    {
        /// <summary>Null for a large problem, as is the cost of our tabu search.</summary>
        public double? Optimum { get; init; }

        public double? OurTabu { get; init; }

        public double Reference => Optimum ?? Engine;

        public double GeneticAtEqual => Genetic.CostAfter(Tabu.Steps);

        public double TabuAtEqual => Tabu.CostAfter(Genetic.Steps);
    }
}
