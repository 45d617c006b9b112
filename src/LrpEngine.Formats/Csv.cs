using System.Text;
using LrpEngine.Formats.Sheets;

namespace LrpEngine.Formats;

/// <summary>Small CSV files, read whole.</summary>
internal static class Csv
{
    /// <summary>The rows that are not empty, each with its line.</summary>
    public static List<(int Line, string[] Cells)> Read(string text, string file) =>
        [
            .. new CsvSheet(file, () => Encoding.UTF8.GetBytes(text))
                .Rows(header => header.Trim('"', ' ').ToLowerInvariant() is "file" or "cost", int.MaxValue / 4)
                .Select(row => (row.Number, row.Cells.Select(cell => cell.AsText).ToArray())),
        ];
}
