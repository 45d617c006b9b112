using LrpEngine.Baselines;
using LrpEngine.Baselines.LiuLin;
using LrpEngine.Models.ReorderPoint;

namespace LrpEngine.Studies;

/// <summary>
/// The three tables of Liu and Lin 2005 by their four methods as printed, with the sequential method and the engine
/// beside them; and what each printed rule does to the order of H1, H3 and H4.
/// </summary>
internal sealed class LiuLinStudy
{
    // Problems to a row. The paper has five in every table.
    private const int Seeds = 5;
    private const int LargeSeeds = 2;

    private const int StepsPerCustomer = 500;
    private const int FewestSteps = 20_000;
    private const string H1 = "liu-lin-h1-printed";

    private static readonly string[] Methods =
    [
        H1,
        "liu-lin-h2-printed",
        "liu-lin-h3-printed",
        "liu-lin-h4-printed",
        "sequential",
        Trial.Engine,
    ];
    private static readonly string[] Results = ["its mean cost", "H1", "H2", "H3", "H4", "sequential", "engine"];

    // The tables' rows: generators with seed 0.
    private static readonly ReorderPointGenerator[] Tiny = Sizes(depots: [2, 3, 4], customers: [4, 6, 8]);
    private static readonly ReorderPointGenerator[] Large = Sizes(depots: [10, 15, 20], customers: [100, 150, 200]);
    private static readonly ReorderPointGenerator[] Vehicles = Capacities(
        Large[^1],
        services: [2000, 3000, 4000],
        vehicles: [100, 200, 300]
    );

    private static readonly (string Name, StageRules Rules)[] Searches =
    [
        ("liu-lin-h1", StageRules.H1),
        ("liu-lin-h3", StageRules.H3),
        ("liu-lin-h4", StageRules.H4),
    ];

    // From our rules to the printed ones. Each has the rules of those before it.
    private static readonly Reading[] Readings =
    [
        new("ours", "", rules => rules),
        new("a tabu step takes the first move", "-first", rules => rules with { TakesFirstMove = true }),
        new("and a stage continues the last", "-first-continued", rules =>
            rules with
            {
                TakesFirstMove = true,
                ContinuesLastStage = true,
            }
        ),
        new("and H1 alternates moves, H3 has a tabu list: as printed", "-printed", rules => rules.AsPrinted()),
    ];

    private readonly OrderedDictionary<(ReorderPointGenerator Drawn, string Method), Trial> trials = [];
    private readonly Dictionary<ReorderPointGenerator, double> optima = Problems(Tiny, Seeds)
        .ToDictionary(drawn => drawn, drawn => DepotOptimum.Of(drawn.Generate()));

    public void Run(StudyFolder folder)
    {
        folder.AddTable(
            $"Table 1: above the optimum, with {Seeds} problems to a row",
            ["depots", "customers", .. Results],
            Table(Tiny, Seeds, SizeCells)
        );
        folder.AddTable(
            $"Table 2: above H1, with {LargeSeeds} problems to a row",
            ["depots", "customers", .. Results],
            Table(Large, LargeSeeds, SizeCells)
        );
        folder.AddTable(
            $"Table 3: above H1, with 20 depots, 200 customers and {LargeSeeds} problems to a row",
            ["service capacity", "vehicle capacity", .. Results],
            Table(Vehicles, LargeSeeds, CapacityCells)
        );
        AddReadings(folder, "Rule by rule: above the optimum, on the problems of table 1", Problems(Tiny, Seeds));
        AddReadings(
            folder,
            $"Rule by rule: above the printed H1, on {Seeds} problems with 10 depots and 100 customers",
            Problems([Large[0]], Seeds)
        );
        folder.Save(
            $"depots,customers,serviceCapacity,vehicleCapacity,seed,optimum,method,{Trial.Columns}",
            trials.Select(run => CsvRow(run.Key.Drawn, run.Key.Method, run.Value))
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

    private static ReorderPointGenerator[] Problems(ReorderPointGenerator[] rows, int seeds) =>
        [.. rows.SelectMany(row => Enumerable.Range(1, seeds).Select(seed => row with { Seed = seed }))];

    private static string[] SizeCells(ReorderPointGenerator row) => [$"{row.Depots}", $"{row.Customers}"];

    private static string[] CapacityCells(ReorderPointGenerator row) =>
        [$"{row.ServiceCapacity}", $"{row.VehicleCapacity}"];

    /// <summary>Each method solves a problem once, whatever the tables that show it.</summary>
    private Trial Solve(ReorderPointGenerator drawn, string method, StageRules? rules = null)
    {
        if (trials.TryGetValue((drawn, method), out var known))
            return known;
        int steps = Math.Max(FewestSteps, StepsPerCustomer * drawn.Customers);
        var trial = rules is null
            ? Trial.Of(method, drawn.Generate(), steps)
            : Trial.Of(Method.OfLiuAndLin(method, rules), drawn.Generate());
        trials.Add((drawn, method), trial);
        return trial;
    }

    private IEnumerable<string[]> Table(
        ReorderPointGenerator[] rows,
        int seeds,
        Func<ReorderPointGenerator, string[]> label
    )
    {
        foreach (var row in rows)
            yield return [.. label(row), .. Gaps(Problems([row], seeds))];
        var all = Problems(rows, seeds);
        yield return ["all", "", .. Gaps(all)];
        var seconds = Methods.Select(method => $"{all.Average(drawn => Solve(drawn, method).Seconds):F2}");
        yield return ["CPU seconds for a run", "", "", .. seconds];
    }

    private void AddReadings(StudyFolder folder, string title, ReorderPointGenerator[] problems)
    {
        folder.AddTable(title, ["rules", "H1", "H3", "H4"], Readings.Select(Row));

        string[] Row(Reading reading) =>
            [
                reading.Title,
                .. Searches.Select(search => Gap(problems, search.Name + reading.Suffix, reading.Of(search.Rules))),
            ];
    }

    private string[] Gaps(ReorderPointGenerator[] problems) =>
        [$"{problems.Average(Reference):N0}", .. Methods.Select(method => Gap(problems, method))];

    private string Gap(ReorderPointGenerator[] problems, string method, StageRules? rules = null) =>
        Trial.Above(problems.Average(drawn => Solve(drawn, method, rules).Cost), problems.Average(Reference));

    /// <summary>The optimum, or else the cost of H1.</summary>
    private double Reference(ReorderPointGenerator drawn) =>
        optima.TryGetValue(drawn, out double optimum) ? optimum : Solve(drawn, H1).Cost;

    private string[] CsvRow(ReorderPointGenerator drawn, string method, Trial trial) =>
        [
            .. SizeCells(drawn),
            .. CapacityCells(drawn),
            $"{drawn.Seed}",
            optima.TryGetValue(drawn, out double optimum) ? $"{optimum:F2}" : "",
            method,
            .. trial.Cells,
        ];

    /// <param name="Suffix">What it adds to a method's name in the runs.</param>
    private sealed record Reading(string Title, string Suffix, Func<StageRules, StageRules> Of);
}
