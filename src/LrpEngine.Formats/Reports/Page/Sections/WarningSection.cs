namespace LrpEngine.Formats.Reports.Page;

/// <summary>A list of what is wrong, such as the rules that a plan breaks.</summary>
internal sealed class WarningSection(string title, IReadOnlyList<string> lines) : Section(title)
{
    // A plan of the wrong problem breaks a rule for every customer.
    private const int MostLines = 2000;

    protected override string Kind => "warning";

    protected override bool IsEmpty => lines.Count == 0;

    protected override void WriteBody(Markup html)
    {
        html.Write($"<ul class=\"scroll\" tabindex=\"0\">\n");
        foreach (string line in lines.Take(MostLines))
            html.Write($"<li>{line}</li>\n");
        if (lines.Count > MostLines)
            html.Write($"<li>and {Wording.Exact(lines.Count - MostLines)} more, which lrp check lists</li>\n");
        html.Write($"</ul>\n");
    }
}
