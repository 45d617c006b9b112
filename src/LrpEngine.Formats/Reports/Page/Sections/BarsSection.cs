namespace LrpEngine.Formats.Reports.Page;

/// <param name="Share">How much of its track it fills.</param>
internal sealed record Bar(string Name, double Share, params string[] Figures)
{
    public string Colour { get; init; } = Palette.Of(0);
}

/// <summary>A few rows of a name, a bar and some figures.</summary>
internal sealed class BarsSection(string title, IReadOnlyList<Bar> bars) : Section(title)
{
    protected override string Kind => "bars";

    protected override bool IsEmpty => bars.Count == 0;

    protected override void WriteBody(Markup html)
    {
        html.Write($"<table>\n");
        foreach (var bar in bars)
        {
            string width = $"{(bar.Share > 0 ? 100 * Math.Min(1, bar.Share) : 0):0.#}%";
            html.Write($"<tr><th scope=\"row\">{bar.Name}</th><td class=\"track\">");
            html.Write($"<div style=\"width:{width};background:{bar.Colour}\"></div></td>");
            foreach (string figure in bar.Figures)
                html.Write($"<td class=\"number\">{figure}</td>");
            html.Write($"</tr>\n");
        }
        html.Write($"</table>\n");
    }
}
