namespace LrpEngine.Formats.Reports.Page;

/// <summary>A titled box on a page.</summary>
internal abstract class Section(string title)
{
    /// <summary>Of one table. More would make a file that a browser cannot open.</summary>
    public const int MostRows = 500_000;

    public string Title => title;

    /// <summary>With one, the page's contents link to it.</summary>
    public string? Id { get; init; }

    /// <summary>Whether it shares its row with another, on a wide screen.</summary>
    public bool IsHalf { get; init; }

    public string? Note { get; init; }

    /// <summary>The class that hides it until the script has run, if it would be blank without.</summary>
    public string Visibility => NeedsScript ? "scripted" : "";

    /// <summary>Its class, by which the styles and the script know it.</summary>
    protected abstract string Kind { get; }

    protected virtual bool NeedsScript => false;

    protected virtual bool IsEmpty => false;

    /// <summary>Those that have something to show.</summary>
    public static Section[] Shown(IEnumerable<Section?> sections) =>
        [.. sections.OfType<Section>().Where(section => !section.IsEmpty)];

    public virtual void Write(Markup html)
    {
        string classes = Wording.Phrase(Kind, IsHalf ? "half" : "", Visibility);
        html.Write($"<section class=\"{classes}\"");
        if (Id is not null)
            html.Write($" id=\"{Id}\"");
        html.Write($">\n<div class=\"controls\"><h2>{title}</h2></div>\n");
        WriteBody(html);
        if (Note is not null)
            html.Write($"<p class=\"note\">{Note}</p>\n");
        html.Write($"</section>\n");
    }

    protected abstract void WriteBody(Markup html);
}
