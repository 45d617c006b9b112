using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>The days or periods of a plan, of which a reader may choose one. Most plans have none.</summary>
internal sealed class Timeline
{
    private readonly Dictionary<string, int> days = [];

    public Timeline(Report report)
    {
        if (report.Problem is MultiPeriodInstance problem)
        {
            Noun = problem.Presentation.Period ?? "period";
            Names = [.. Enumerable.Range(1, problem.Periods).Select(period => $"{Title} {period}")];
            return;
        }
        Names = [.. report.Plan.Days.Select(day => day.Id)];
        days = Names.Index().ToDictionary(day => day.Item, day => day.Index);
        Busiest = IndexOf(report.Plan.Days.MaxBy(day => day.Load)?.Id);
    }

    public string Noun { get; } = "day";

    public string Title => char.ToUpperInvariant(Noun[0]) + Noun[1..];

    public string[] Names { get; }

    /// <summary>The day that a map opens on. Null if it opens on all.</summary>
    public int? Busiest { get; }

    public int? IndexOf(string? day) => day is not null && days.TryGetValue(day, out int index) ? index : null;

    public int? IndexOf(StatedRoute route) =>
        route.Period is { } period && double.IsInteger(period) && period >= 1 && period <= Names.Length
            ? (int)period - 1
            : IndexOf(route.Day);

    public string? NameOf(int? day) => day is { } index ? Names[index] : null;
}
