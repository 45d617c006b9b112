using LrpEngine.Geometry;
using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>A profile's page: time by phase and operator, the search over time, and the threads' loads.</summary>
internal sealed class ProfilePage(ProfileReport report)
{
    private const string Seconds = "Seconds";
    private const string CompilationColour = "#98a1ac";

    private readonly SolveProfile profile = report.Profile;
    private readonly Measures measures = Measures.Of(report.Problem);

    public static void Write(Stream stream, ProfileReport report) => new ProfilePage(report).Build().Write(stream);

    private static string InSeconds(double seconds) => $"{Rounded(seconds, decimals: 3)} s";

    /// <summary>Compilation has a bar of its own.</summary>
    private static List<Bar> TimeBars(IReadOnlyList<ProfileEntry> entries)
    {
        double compilation = entries.Sum(entry => entry.CompilationTime.TotalSeconds);
        double whole = entries.Sum(entry => entry.Time.TotalSeconds) + compilation;
        var bars = entries.Select(entry => BarOf(entry.Name, entry.Time.TotalSeconds)).ToList();
        if (compilation > 0)
            bars.Add(BarOf("compilation", compilation) with { Colour = CompilationColour });
        return bars;

        Bar BarOf(string name, double seconds) =>
            new(name, seconds / whole, InSeconds(seconds), Percent(seconds / whole));
    }

    private static TableSection<ProfileEntry> Timings(string kind, string work, IReadOnlyList<ProfileEntry> entries) =>
        new TableSection<ProfileEntry>($"{kind}s", kind.ToLowerInvariant(), entries) { Id = $"{kind}s" }
            .Text(kind, entry => entry.Name)
            .Exact(work, "", entry => entry.Evaluations)
            .Figure("Each", "ns", entry => entry.Evaluations > 0 ? Rounded(entry.NanosecondsEach, 0) : null)
            .Figure("Time", "s", entry => Rounded(entry.Time.TotalSeconds, decimals: 3))
            .Figure("Compilation", "s", entry => Rounded(entry.CompilationTime.TotalSeconds, decimals: 3));

    private static Series SeriesOf(string name, string measure, IEnumerable<(TimeSpan Time, double Value)> points)
    {
        var all = points.ToList();
        return new(name, measure, all.Select(point => point.Value))
        {
            Xs = all.Select(point => point.Time.TotalSeconds),
        };
    }

    private static ChartSection Chart(string title, ChartShape shape, bool startsAtZero, params Series[] series) =>
        new(title, Seconds, series.Where(line => line.Ys.Any()))
        {
            Shape = shape,
            StartsAtZero = startsAtZero,
            IsHalf = true,
        };

    private HtmlPage Build()
    {
        var problem = report.Problem;
        Section?[] sections =
        [
            Reasons(),
            report.Ablation is { } ablation ? AblationSection.Of(ablation) : null,
            new BarsSection("Time by phase", TimeBars(profile.Phases)) { IsHalf = true, Note = "By the wall clock." },
            new BarsSection("Time by operator", TimeBars(profile.Operators))
            {
                IsHalf = true,
                Note = "Summed over the threads.",
            },
            Costs(),
            Temperatures(),
            Threads(),
            Chart("Threads at work", ChartShape.Line, startsAtZero: true, Over("Threads", slice => slice.BusyThreads)),
            Operators(),
            Phases(),
        ];
        return new($"Profile of {problem.Name ?? problem.Model}", sections)
        {
            Subtitle = Describe(problem.Scenario),
            Figures =
            [
                report.Cost is { } cost ? new(measures.Money(cost), measures.Whole) : new("No plan", "was found"),
                new(Exact(report.Result.Iterations), "steps"),
                new(InSeconds(report.Seconds), $"on {Count(report.Threads, "thread")}"),
                new(InSeconds(report.CompilationSeconds), "of that compiling"),
            ],
            Note =
                $"Vectors of {InsertionKernel.VectorBits} bits. Bytes allocated: {Exact(report.BytesAllocated)} in "
                + $"all, {Exact(profile.BytesAllocatedInChains)} in running chains.",
        };
    }

    private WarningSection Reasons() =>
        new(
            report.Result.Status == SolveStatus.Infeasible ? "Why there can be none" : "What the nearest plan breaks",
            [.. report.Result.Reasons.Select(reason => $"{reason}")]
        );

    private ChartSection Costs()
    {
        string cost = Labelled("Cost", measures.Cost);
        var best = profile.BestPlans.Select(point => (point.Time, point.Cost)).ToList();
        var nearest = profile.NearestPlans;
        var halfWay = TimeSpan.FromSeconds(report.Seconds / 2);
        var late = best.Where((_, index) => index == best.Count - 1 || best[index + 1].Time > halfWay);
        return Chart(
            "Cost over time",
            ChartShape.Steps,
            startsAtZero: false,
            SeriesOf("Best plan", cost, ToTheEnd(best)),
            SeriesOf("Best plan, towards the end", cost, ToTheEnd(late)),
            SeriesOf(
                "Broken limits of the nearest plan",
                "Broken limits, at fixed prices",
                Nearest(point => point.Excess)
            ),
            SeriesOf("Cost of the nearest plan", cost, Nearest(point => point.Cost))
        );

        IEnumerable<(TimeSpan, double)> Nearest(Func<ProfilePoint, double> value)
        {
            var points = nearest.Select(point => (point.Time, value(point)));
            return best.Count == 0 ? ToTheEnd(points) : points;
        }
    }

    /// <summary>The last value holds until the solve ends.</summary>
    private List<(TimeSpan Time, double Value)> ToTheEnd(IEnumerable<(TimeSpan Time, double Value)> points)
    {
        var all = points.ToList();
        if (all is [.., var last] && profile.Timeline is [.., var end] && end.Time > last.Time)
            all.Add((end.Time, last.Value));
        return all;
    }

    private ChartSection Temperatures() =>
        Chart(
            "Temperature over time",
            ChartShape.Line,
            startsAtZero: true,
            Over(Labelled("Mean temperature", measures.Currency), slice => slice.Temperature),
            Over("Chains on a feasible plan (%)", slice => 100 * slice.FeasibleShare)
        );

    private Series Over(string measure, Func<ProfileSlice, double?> value)
    {
        var points = profile.Timeline.Select(slice => (slice.Time, Value: value(slice) ?? double.NaN));
        return SeriesOf(measure, measure, points.Where(point => double.IsFinite(point.Value)));
    }

    private BarsSection Threads() =>
        new(
            "How busy each thread was",
            [.. profile.BusyShares.Select((share, index) => new Bar($"Thread {index + 1}", share, Percent(share)))]
        )
        {
            IsHalf = true,
            Note = "For the rest of the time it waited for the others. Thread 1 also does what cannot be shared.",
        };

    private TableSection<ProfileEntry> Operators() =>
        Timings("Operator", "Evaluations", profile.Operators)
            .Exact("Accepted", "", entry => entry.Accepted)
            .Exact("New bests", "of a chain", entry => entry.NewBests)
            .Money("Gained", "by those", entry => entry.Gain)
            .Money("Net change", "while feasible", entry => entry.FeasibleChange, isChange: true)
            .Money("Net change", "otherwise", entry => entry.InfeasibleChange, isChange: true)
            .Exact("Repairs", "", entry => entry.Repairs);

    private TableSection<ProfileEntry> Phases() =>
        Timings("Phase", "Steps", profile.Phases)
            .Exact("New bests", "of the solve", entry => entry.NewBests)
            .Money("Gained", "by those", entry => entry.Gain);
}
