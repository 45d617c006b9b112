using System.Buffers;
using System.Text;

namespace LrpEngine.Formats.Sheets;

/// <summary>Writes CSV with commas and decimal points.</summary>
internal static class CsvWriter
{
    private const int BufferSize = 1 << 16;

    // Semicolons and tabs too, so that no reader takes them for the separator.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <summary>In UTF-8 with a byte order mark, without which Excel would misread letters outside ASCII.</summary>
    public static void Write(Stream stream, Grid grid)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(true), BufferSize, leaveOpen: true);
        foreach (object?[] row in grid.Rows.Prepend([.. grid.Headers]))
        {
            for (int column = 0; column < row.Length; column++)
            {
                if (column > 0)
                    text.Write(',');
                text.Write(CellOf(row[column]));
            }
            text.Write('\n');
        }
    }

    /// <summary>A cell for users' text.</summary>
    public static string Text(string value)
    {
        value = TextGuard.Guard(value, isCsv: true);
        return value.AsSpan().ContainsAny(NeedQuotes) ? InQuotes(value) : value;
    }

    public static string InQuotes(string value) => $"\"{value.Replace("\"", "\"\"")}\"";

    private static string CellOf(object? value) =>
        value switch
        {
            string words => Text(words),
            ClockCell clock => clock.Text,
            double number when double.IsFinite(number) => $"{number:R}",
            _ => "",
        };
}
