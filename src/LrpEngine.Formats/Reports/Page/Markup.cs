using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>Writes HTML. Only an interpolated string's literal parts are markup, so text stays text.</summary>
internal sealed class Markup(Stream stream) : IDisposable
{
    private readonly StreamWriter writer = new(stream, new UTF8Encoding(), leaveOpen: true);

    public void Write(Escaped html) => writer.Write(html.Text);

    /// <summary>A script or a style sheet of the page's own.</summary>
    public void WriteCode(string code) => writer.Write(code);

    /// <summary>An object for the script to read.</summary>
    /// <param name="name">The class of its element.</param>
    public void WriteData(string name, Action<Utf8JsonWriter> writeFields)
    {
        Write($"<script type=\"application/json\" class=\"{name}\">");
        writer.Flush();

        // The default encoder escapes <, > and &, so no text can end the element.
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }
        Write($"</script>\n");
    }

    public void Dispose() => writer.Dispose();

    [InterpolatedStringHandler]
    internal readonly struct Escaped(int literalLength, int formattedCount)
    {
        private readonly StringBuilder built = new(literalLength + formattedCount);

        public StringBuilder Text => built;

        public void AppendLiteral(string markup) => built.Append(markup);

        public void AppendFormatted(string? text) => built.Append(WebUtility.HtmlEncode(text));
    }
}
