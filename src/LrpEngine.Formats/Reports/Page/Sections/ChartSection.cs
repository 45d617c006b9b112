using System.Text.Json;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>One line of a chart. The reader sees one at a time.</summary>
/// <param name="Measure">What its values are, with their unit.</param>
internal sealed record Series(string Name, string Measure, IEnumerable<double> Ys)
{
    /// <summary>Null for 0, 1, 2 and so on.</summary>
    public IEnumerable<double>? Xs { get; init; }

    /// <summary>Lines across the chart, such as a capacity.</summary>
    public IEnumerable<(string Name, double Value)> Levels { get; init; } = [];

    /// <summary>The chart turns to it when this site or route is chosen.</summary>
    public Links Links { get; init; }
}

internal enum ChartShape
{
    Line,
    Steps,
    Bars,
}

/// <summary>A chart, which the script draws for the width that it has.</summary>
internal sealed class ChartSection(string title, string xLabel, IEnumerable<Series> allSeries) : Section(title)
{
    private const int MostSeries = 100_000;

    private readonly List<Series> series = [.. allSeries.Take(MostSeries + 1)];

    public ChartShape Shape { get; init; }

    /// <summary>The names of 0, 1, 2 and so on, for an axis that has no numbers.</summary>
    public IReadOnlyList<string> XNames { get; init; } = [];

    public bool StartsAtZero { get; init; } = true;

    /// <summary>Whether its points are the plan's days, so that a click on one chooses it.</summary>
    public bool IsByDay { get; init; }

    protected override string Kind => "chart";

    protected override bool NeedsScript => true;

    protected override bool IsEmpty => series.Count == 0;

    protected override void WriteBody(Markup html)
    {
        html.Write($"<div class=\"plot\"></div>\n");
        if (series.Count > MostSeries)
            html.Write($"<p class=\"note\">Only the first {Wording.Exact(MostSeries)} have a chart.</p>\n");
        html.WriteData("data", WriteData);
    }

    private static void WriteSeries(Utf8JsonWriter json, Series line)
    {
        json.WriteString("name", line.Name);
        json.WriteString("measure", line.Measure);
        json.WriteNumbers("ys", line.Ys.Select(Short));
        if (line.Xs is { } xs)
            json.WriteNumbers("xs", xs);
        if (line.Links.Site is { } site)
            json.WriteNumber("site", site);
        if (line.Links.Route is { } route)
            json.WriteNumber("route", route);
        json.WriteObjects("levels", line.Levels.Where(level => double.IsFinite(level.Value)), level =>
        {
            json.WriteString("name", level.Name);
            json.WriteNumber("value", Short(level.Value));
        });
    }

    /// <summary>Without the digits that no chart shows.</summary>
    private static double Short(double value) => Math.Abs(value) < 1 ? value : Math.Round(value, 3);

    private void WriteData(Utf8JsonWriter json)
    {
        json.WriteString("xLabel", xLabel);
        json.WriteString("shape", $"{Shape}");
        json.WriteTexts("xNames", XNames);
        json.WriteBoolean("startsAtZero", StartsAtZero);
        json.WriteBoolean("isByDay", IsByDay);
        json.WriteObjects("series", series.Take(MostSeries), line => WriteSeries(json, line));
    }
}
