namespace LrpEngine.Formats.Reports.Page;

/// <summary>One of the figures at the top of a page.</summary>
internal sealed record KeyFigure(string Value, string Meaning);

/// <summary>
/// One file that needs nothing else. Its headline and tables are plain HTML, and its script adds maps and charts.
/// </summary>
internal sealed record HtmlPage(string Title, IEnumerable<Section?> Sections)
{
    /// <summary>Under the title, such as the scenario.</summary>
    public string? Subtitle { get; init; }

    public IReadOnlyList<KeyFigure> Figures { get; init; } = [];

    /// <summary>Under the figures, such as what time they are for.</summary>
    public string? Note { get; init; }

    /// <summary>The plans that its maps show.</summary>
    public Atlas? Atlas { get; init; }

    public void Write(Stream stream)
    {
        var sections = Section.Shown(Sections);
        using var html = new Markup(stream);
        WriteHead(html);
        WriteHeadline(html, sections);
        html.Write($"<main>\n");
        foreach (var section in sections)
            section.Write(html);
        html.Write($"</main>\n<div id=\"sheets\" hidden></div>\n<div id=\"tip\" role=\"status\" hidden></div>\n");
        if (Atlas is not null)
            html.WriteData("atlas", Atlas.Write);
        html.Write($"<script type=\"module\">\n");
        html.WriteCode(PageCode.Script());
        html.Write($"</script>\n</body>\n</html>\n");
    }

    private void WriteHead(Markup html)
    {
        string images = $"data: {Atlas?.Streets?.Origin}";
        html.Write(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src {images}">
            <link rel="icon" href="data:,">
            <title>{Title}</title>
            <style>
            """
        );
        html.WriteCode(PageCode.Style());
        html.Write($"</style>\n</head>\n<body>\n");
    }

    private void WriteHeadline(Markup html, Section[] sections)
    {
        html.Write($"<header>\n<h1>{Title}</h1>\n");
        if (Subtitle is not null)
            html.Write($"<p class=\"subtitle\">{Subtitle}</p>\n");
        html.Write($"<div class=\"figures\">\n");
        foreach (var (value, meaning) in Figures)
            html.Write($"<div><b>{value}</b> {meaning}</div>\n");
        html.Write($"</div>\n");
        if (Note is not null)
            html.Write($"<p class=\"note\">{Note}</p>\n");
        html.Write($"<p class=\"note unscripted\">For maps, charts and search, open this file in a browser.</p>\n");
        html.Write($"<nav aria-label=\"Contents\">\n");
        foreach (var section in sections.Where(each => each.Id is not null))
            html.Write($"<a href=\"#{section.Id}\" class=\"{section.Visibility}\">{section.Title}</a>\n");
        html.Write($"</nav>\n</header>\n");
    }
}
