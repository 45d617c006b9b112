using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace LrpEngine.Formats.Sheets;

/// <summary>Text as a workbook saves it: in formatted runs, with <c>_x000D_</c> for what XML cannot hold.</summary>
internal static partial class WorkbookText
{
    /// <summary>
    /// The text of a string item, without its phonetic guides. It leaves the reader on the item's end.
    /// </summary>
    public static string Read(XmlReader xml)
    {
        if (xml.IsEmptyElement)
            return "";
        var text = new StringBuilder();
        int depth = xml.Depth;
        bool isInText = false;
        bool isInGuide = false;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                if (xml.Depth == depth + 1)
                    isInGuide = xml.LocalName == "rPh";
                isInText = xml.LocalName == "t" && !xml.IsEmptyElement;
            }
            else if (xml.NodeType == XmlNodeType.EndElement)
                isInText = false;
            else if (isInText && !isInGuide)
                text.Append(xml.Value);
        }
        return Unescape(text.ToString());
    }

    public static string Unescape(string text) =>
        text.Contains("_x", StringComparison.Ordinal) ? EscapedCharacter().Replace(text, CharacterOf) : text;

    public static string Escape(string text)
    {
        // The user's own "_x" must not pass for an escape, so its underscore is escaped.
        text = text.Replace("_x", "_x005F_x", StringComparison.Ordinal);
        if (!text.Any(IsUnwritable))
            return text;
        return string.Concat(text.Select(each => IsUnwritable(each) ? $"_x{(int)each:X4}_" : $"{each}"));
    }

    private static bool IsUnwritable(char each) => each is (< ' ' and not ('\n' or '\t')) or '\ufffe' or '\uffff';

    private static string CharacterOf(Match escape) => $"{(char)Convert.ToInt32(escape.Groups[1].Value, 16)}";

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex EscapedCharacter();
}
