using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace LrpEngine.Tests.Formats.Page;

/// <summary>A page as a reader without scripts has it, and the data that its script would get.</summary>
internal sealed partial class PlainPage(string html)
{
    public string Html => html;

    public string Headline => TextOf(Between(html, "<header>", "<nav"));

    public JsonElement Atlas => JsonDocument.Parse(Between(html, "class=\"atlas\">", "</script>")).RootElement;

    /// <summary>The titles of its sections, in order.</summary>
    public string[] Titles => [.. Heading().Matches(html).Select(match => TextOf(match.Value))];

    /// <summary>A table's rows, each by its headers: a column's name and then its unit.</summary>
    public Dictionary<string, string>[] Table(string title)
    {
        string table = Between(html, $"<h2>{WebUtility.HtmlEncode(title)}</h2>", "</table>");
        string[][] lines = [.. table.Split("<tr").Skip(1).Select(CellsOf)];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public string[] Column(string title, string header) => [.. Table(title).Select(row => row[header])];

    private static string[] CellsOf(string row) => [.. Cell().Matches(row).Select(match => TextOf(match.Value))];

    private static string Between(string text, string start, string end)
    {
        Assert.Contains(start, text);
        return text.Split(start, 2)[1].Split(end, 2)[0];
    }

    private static string TextOf(string markup) => WebUtility.HtmlDecode(Tag().Replace(markup, "")).Trim();

    [GeneratedRegex("<t[dh] .*?</t[dh]>")]
    private static partial Regex Cell();

    [GeneratedRegex("<h2>.*?</h2>")]
    private static partial Regex Heading();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();
}
