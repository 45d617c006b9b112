using System.Text.RegularExpressions;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>The page's script and styles, each joined from its files so that the build needs no bundler.</summary>
internal static partial class PageCode
{
    private const string Start = "main.js";

    // Later ones overrule earlier ones.
    private static readonly string[] StyleSheets = ["page.css", "tables.css", "map.css", "phone.css", "print.css"];

    public static string Style() => string.Concat(StyleSheets.Select(Resources.Text));

    /// <summary>
    /// The modules become one. So no two may declare the same name, and only the last may use another as it loads.
    /// </summary>
    public static string Script()
    {
        var others = Resources.EndingIn(".js").Where(name => name != Start).Order(StringComparer.Ordinal);
        return ImportOrExport().Replace(string.Concat(others.Append(Start).Select(Resources.Text)), "");
    }

    [GeneratedRegex(@"^(import [^;]*;\s|export )", RegexOptions.Multiline)]
    private static partial Regex ImportOrExport();
}
