using System.Text;
using LrpEngine.Formats.Sheets;

namespace LrpEngine.Formats;

/// <summary>A benchmark's small CSV files, its log and its best-known costs, read whole.</summary>
internal static class Csv
{
    /// <summary>The rows that are not empty, each with its line.</summary>
    public static List<(int Line, string[] Cells)> Read(string text, string file)
    {
        var sheet = new CsvSheet(file, () => Encoding.UTF8.GetBytes(text));
        var rows = sheet.Rows(IsHeader, most: int.MaxValue);
        return [.. rows.Select(row => (row.Number, row.Cells.Select(cell => cell.AsText).ToArray()))];
    }

    private static bool IsHeader(string text) => text.Trim('"', ' ').ToLowerInvariant() is "file" or "cost";
}
