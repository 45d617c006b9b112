using System.Buffers;
using System.Text;

namespace LrpEngine.Formats.Sheets;

/// <summary>Writes CSV with commas and decimal points.</summary>
internal static class CsvWriter
{
    private static readonly SearchValues<char> Quoted = SearchValues.Create(",;\t\"\r\n");

    /// <summary>In UTF-8 with a byte order mark, without which Excel would misread letters outside ASCII.</summary>
    public static void Write(Stream stream, Grid grid)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(true), 1 << 16, leaveOpen: true);
        foreach (object?[] row in grid.Rows.Prepend([.. grid.Headers]))
        {
            for (int column = 0; column < row.Length; column++)
            {
                if (column > 0)
                    text.Write(',');
                text.Write(
                    row[column] switch
                    {
                        string words => Text(words),
                        double number when double.IsFinite(number) => $"{number:R}",
                        _ => "",
                    }
                );
            }
            text.Write('\n');
        }
    }

    /// <summary>A cell for users' text.</summary>
    public static string Text(string value)
    {
        value = TextGuard.Guard(value, isCsv: true);
        return value.AsSpan().ContainsAny(Quoted) ? $"\"{value.Replace("\"", "\"\"")}\"" : value;
    }
}
