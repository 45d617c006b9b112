namespace LrpEngine.Formats.Reports.Page;

/// <summary>
/// The top of a plan's page: controls that choose from the first plan of the atlas, its map, and beside that a summary
/// or the details of what is chosen. The script ties the page's tables and charts to that choice.
/// </summary>
/// <param name="map">Null for a problem without positions.</param>
internal sealed class ExplorerSection(Section? map, IEnumerable<Section?> summary) : Section("Overview")
{
    protected override string Kind => "explorer";

    public override void Write(Markup html)
    {
        html.Write($"<div class=\"toolbar scripted\"></div>\n<div class=\"{Kind}\">\n");
        WriteBody(html);
        html.Write($"</div>\n");
    }

    protected override void WriteBody(Markup html)
    {
        map?.Write(html);
        html.Write($"<aside>\n<section class=\"details\" aria-label=\"Details\" tabindex=\"-1\" hidden></section>\n");
        foreach (var section in Shown(summary))
            section.Write(html);
        html.Write($"</aside>\n");
    }
}
