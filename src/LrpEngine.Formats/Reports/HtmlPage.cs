using System.Text;
using System.Text.Json;

namespace LrpEngine.Formats.Reports;

/// <summary>
/// Writes one page that needs nothing else. Users' text reaches it only as JSON data, which its script sets as text.
/// </summary>
internal static class HtmlPage
{
    /// <param name="ownScripts">The resources that draw this kind of page.</param>
    /// <param name="writeData">Writes the fields of the object that the scripts read.</param>
    public static void Write(Stream stream, string[] ownScripts, Action<Utf8JsonWriter> writeData)
    {
        string[] scripts = ["elements.js", "charts.js", .. ownScripts];
        string script = string.Concat(scripts.Select(Resources.Text));
        string style = Resources.Text("page.css");
        string page = Resources.Text("page.html").Replace("/*style*/", style).Replace("/*script*/", script);
        string[] halves = page.Split("/*data*/");
        stream.Write(Encoding.UTF8.GetBytes(halves[0]));

        // The default encoder escapes <, > and &, so no text can end the element that holds the data.
        using (var writer = new Utf8JsonWriter(stream))
        {
            writer.WriteStartObject();
            writeData(writer);
            writer.WriteEndObject();
        }
        stream.Write(Encoding.UTF8.GetBytes(halves[1]));
    }
}
