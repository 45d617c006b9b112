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

    public static void Run(StudyFolder folder)
    {
        ReorderPointGenerator[] tiny = Sizes([2, 3, 4], [4, 6, 8]);
        ReorderPointGenerator[] large = Sizes([10, 15, 20], [100, 150, 200]);
        ReorderPointGenerator[] vehicles =
        [
            .. from service in (int[])[2000, 3000, 4000]
            from vehicle in (int[])[100, 200, 300]
            select large[^1] with
            {
                ServiceCapacity = service,
                VehicleCapacity = vehicle,
            },
        ];
        var runs = Trial.ForAll(
            from row in tiny.Concat(large).Union(vehicles)
            from seed in Enumerable.Range(1, Seeds)
            select row with
            {
                Seed = seed,
            },
            drawn => new Case(
                drawn,
                tiny.Contains(drawn with { Seed = 0 }) ? Enumeration.Optimum(drawn.Generate()) : null,
                Array.ConvertAll(Methods, method =>
                    Trial.Of(method, drawn.Generate(), Math.Max(FewestSteps, StepsPerCustomer * drawn.Customers))
                )
            )
        );

        AddTable("Table 1: above the optimum", tiny, ["depots", "customers"], row =>
            [$"{row.Depots}", $"{row.Customers}"]
        );
        AddTable("Table 2: above H1", large, ["depots", "customers"], row => [$"{row.Depots}", $"{row.Customers}"]);
        AddTable(
            "Table 3: above H1, with 20 depots and 200 customers",
            vehicles,
            ["service capacity", "vehicle capacity"],
            row => [$"{row.ServiceCapacity}", $"{row.VehicleCapacity}"]
        );
        folder.Save(
            $"depots,customers,serviceCapacity,vehicleCapacity,seed,optimum,{string.Join(',', Names)}",
            runs.Select(run =>
                $"{run.Drawn.Depots},{run.Drawn.Customers},{run.Drawn.ServiceCapacity},{run.Drawn.VehicleCapacity},{run.Drawn.Seed},{run.Optimum:F3},"
                + string.Join(',', run.Trials.Select(trial => $"{trial.Cost:F3}"))
            )
        );

        void AddTable(
            string title,
            ReorderPointGenerator[] rows,
            string[] headers,
            Func<ReorderPointGenerator, string[]> label
        )
        {
            Case[] Of(params ReorderPointGenerator[] some) =>
                Array.FindAll(runs, run => some.Contains(run.Drawn with { Seed = 0 }));
            folder.AddTable(
                title,
                [.. headers, "its mean cost", .. Names],
                [
                    .. rows.Select(row => (string[])[.. label(row), .. Gaps(Of(row))]),
                    ["all", "", .. Gaps(Of(rows))],
                    [
                        "seconds for a run",
                        "",
                        "",
                        .. Names.Select((_, i) => $"{Of(rows).Average(run => run.Trials[i].Seconds):F2}"),
                    ],
                ]
            );
        }
    }

    private static ReorderPointGenerator[] Sizes(int[] depots, int[] customers) =>
        [.. from candidates in depots from count in customers select new ReorderPointGenerator(count, candidates, 0)];

    private static string[] Gaps(Case[] runs)
    {
        double reference = runs.Average(run => run.Optimum ?? run.Trials[0].Cost);
        return
        [
            $"{reference:N0}",
            .. Names.Select((_, i) => Trial.Above(runs.Average(run => run.Trials[i].Cost), reference)),
        ];
    }

    private sealed record Case(ReorderPointGenerator Drawn, double? Optimum, Trial[] Trials);
}
