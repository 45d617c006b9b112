using LrpEngine.Models.MultiPeriod;

namespace LrpEngine.Studies;

/// <summary>
/// Tables 3 and 4 of Guerrero et al. 2013: up to five problems of each of its sizes, by its hybrid, its H1 and the
/// engine.
/// </summary>
/// <param name="suffix">Of the methods' names.</param>
/// <param name="perSize">How many of each size's problems it solves.</param>
internal sealed class GuerreroStudy(string suffix, int perSize)
{
    public const int Seeds = 5;

    private const int Depots = 5;
    private const int Steps = 200_000;

    private static readonly (int Customers, int Periods)[] Sizes = [(5, 5), (5, 7), (7, 5), (15, 5)];

    private static readonly string[] Headers =
    [
        "customers",
        "periods",
        "hybrid",
        "H1 above it",
        "engine above it",
        "hybrid's seconds",
        "H1's",
        "engine's",
    ];

    public void Run(StudyFolder folder)
    {
        Case[] runs = [.. Problems().Select(Solve)];
        var bySize = runs.GroupBy(run => (run.Drawn.Customers, run.Drawn.Periods));
        var rows = bySize.Select(size => Row($"{size.Key.Customers}", $"{size.Key.Periods}", [.. size]));
        folder.AddTable("Mean costs and CPU seconds", Headers, [.. rows, Row("all", "", runs)]);
        folder.Save(
            "depots,customers,periods,seed,hybrid,hybridSeconds,H1,H1Seconds,engine,engineSeconds",
            runs.Select(CsvRow)
        );
    }

    /// <summary>No two share a seed.</summary>
    private IEnumerable<MultiPeriodGenerator> Problems() =>
        from size in Sizes.Index()
        from seed in Enumerable.Range(Seeds * size.Index + 1, perSize)
        select new MultiPeriodGenerator(size.Item.Customers, Depots, size.Item.Periods, seed);

    private Case Solve(MultiPeriodGenerator drawn) =>
        new(
            drawn,
            Trial.Of($"guerrero{suffix}", drawn.Generate()),
            Trial.Of($"sequential{suffix}", drawn.Generate()),
            Trial.Of(Trial.Engine, drawn.Generate(), Steps)
        );

    private static string[] CsvRow(Case run) =>
        [
            $"{Depots}",
            $"{run.Drawn.Customers}",
            $"{run.Drawn.Periods}",
            $"{run.Drawn.Seed}",
            .. Cells(run.Hybrid),
            .. Cells(run.Sequential),
            .. Cells(run.Engine),
        ];

    private static string[] Cells(Trial trial) => [$"{trial.Cost:F2}", $"{trial.Seconds:F1}"];

    private static string[] Row(string customers, string periods, Case[] runs) =>
        [
            customers,
            periods,
            $"{runs.Average(run => run.Hybrid.Cost):N0}",
            Trial.Above(runs.Average(run => run.Sequential.Cost / run.Hybrid.Cost)),
            Trial.Above(runs.Average(run => run.Engine.Cost / run.Hybrid.Cost)),
            $"{runs.Average(run => run.Hybrid.Seconds):F1}",
            $"{runs.Average(run => run.Sequential.Seconds):F1}",
            $"{runs.Average(run => run.Engine.Seconds):F1}",
        ];

    private sealed record Case(MultiPeriodGenerator Drawn, Trial Hybrid, Trial Sequential, Trial Engine);
}
